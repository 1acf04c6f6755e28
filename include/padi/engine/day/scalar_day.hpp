#pragma once

#include <padi/census.hpp>
#include <padi/engine/day/ageing.hpp>
#include <padi/engine/day/feeding.hpp>
#include <padi/engine/day/mortality.hpp>
#include <padi/engine/day/movement.hpp>
#include <padi/engine/day/scratch.hpp>
#include <padi/engine/tile.hpp>

#include <cstddef>
#include <cstdint>

namespace padi::detail {

/// A day in the life of each aphid in a tile: step 4 of docs/model.md, as every layout runs it.
template <class Storage, class Kernel, class Plants>
void scalar_day(const Today& today, const Kernel& kernel, Tile<Storage, Plants>& tile,
                Scratch& scratch) {
    const Mortality mortality{today, tile.shape, tile.zones};
    const Ageing ageing{today.rates};
    Movement<Kernel, Plants> movement{today, kernel, tile};
    Feeding<Plants> feeding{today, Purpose::feeding, tile};
    Trials fates = mortality.trials(today, scratch.mortality_gaps);
    Stream litters = today.stream(Purpose::births, tile.shape.index());
    Stream wings = today.stream(Purpose::wings, tile.shape.index());
    Trials urges = movement.trials(scratch.leaving_gaps);
    Census census;
    StateCounts counts;

    // Returns whether the aphid ends the day in this tile. One that goes to another feeds there.
    const auto move_and_feed = [&](AphidRecord & aphid) __attribute__((always_inline)) {
        const bool leaves = movement.leaves(aphid, urges());
        if (leaves && !movement.lands_here(aphid, movement.target_of(aphid))) return false;
        feeding.feed(aphid);
        counts.add(aphid.stage, aphid.virus);
        return true;
    };

    if (scratch.births.needs_count()) {
        Crowds& crowds = scratch.births.start_count(tile.shape.plants(), tile.aphids.size());
        tile.aphids.for_each([&](const AphidRecord& aphid) { crowds.add(aphid.plant); });
    }
    scratch.parents.clear();
    scratch.litters.clear();
    const bool at_risk = !mortality.at_most().never();
    tile.aphids.sweep([&](AphidRecord & aphid) __attribute__((always_inline)) {
        if (at_risk && mortality.strikes(aphid.plant, fates(), census)) return false;
        if (!ageing.advance(aphid)) {
            if (aphid.stage == winged_nymph) {
                count_flown(census, 1);
            } else {
                ++census.deaths;
            }
            return false;
        }
        if (is_adult(aphid.stage)) {
            scratch.parents.push_back(aphid.plant);
            scratch.litters.push_back(scratch.births.litter(aphid.plant, litters()));
            census.births += scratch.litters.back();
        }
        return move_and_feed(aphid);
    });

    today.headcount.admit(census.births);
    const bool winged = scratch.births.winged();
    for (std::size_t parent = 0; parent < scratch.parents.size(); ++parent) {
        for (std::uint32_t left = scratch.litters[parent]; left > 0; --left) {
            AphidRecord nymph = ageing.newborn(scratch.parents[parent]);
            if (winged && scratch.births.wings()(nymph.plant, wings())) nymph.stage = winged_nymph;
            if (move_and_feed(nymph)) tile.aphids.push_back(nymph);
        }
    }
    counts.add_to(census);
    add(tile.census, census);
}

}  // namespace padi::detail
