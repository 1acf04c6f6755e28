#pragma once

#include <padi/census.hpp>
#include <padi/engine/calendar.hpp>
#include <padi/engine/tiles.hpp>
#include <padi/parameters.hpp>
#include <padi/plant.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

namespace padi::detail {

/// What a run remembers from day to day, besides its aphids and plants.
struct RunningTotals {
    int day = 0;  ///< days done
    Census census;
    Calendar calendar;
    /// How many primary infections ripen after each coming day of incubation. With these counts, no
    /// plant need remember who bit it.
    std::vector<std::int64_t> primaries_due;
    double plants_lost = 0;  ///< the yield lost so far, in that of whole plants

    /// Adds the loss of so many plants, which were first bitten on the day of the census.
    void add_loss(std::int64_t bitten, const Parameters& parameters) {
        if (!parameters.crop.sown) return;
        plants_lost = std::fma(static_cast<double>(bitten), parameters.crop.damage(census.crop_age),
                               plants_lost);
        census.yield_loss = plants_lost / static_cast<double>(parameters.field.plants());
    }

    /// Whether the processes of a whole season have left anything that a later day needs or shows.
    bool has_season() const {
        return census.nymphs_winged > 0 || census.flown > 0 || census.crop_age > 0 ||
               plants_lost > 0 || calendar.crop_degree_days > 0 || calendar.incubation_clock > 0;
    }
};

/// The whole state of a run.
template <class Storage, class Plants>
struct World {
    explicit World(const Parameters& valid) : parameters{valid}, tiles{valid.field} {
        totals.primaries_due.resize(static_cast<std::size_t>(valid.virus.plant_incubation_days));
    }

    void add(const Aphid& aphid) {
        const Address address = tiles.tiling().address_of(aphid.position);
        tiles[address.tile].aphids.push_back(to_record(aphid, address.plant));
        count(totals.census, stored_stage(aphid), aphid.virus);
    }

    /// Removes the aphids whose flag is set, one flag for each in the order of the tiles.
    std::int64_t remove(const std::vector<bool>& picked) {
        const std::int64_t before = totals.census.aphids;
        auto flag = picked.begin();
        for (auto* tile : tiles.in_order()) {
            tile->aphids.sweep([&](const AphidRecord& aphid) {
                if (*flag) count(totals.census, aphid.stage, aphid.virus, -1);
                return !*flag++;
            });
        }
        return before - totals.census.aphids;
    }

    bool inoculate(Position position) {
        const Address address = tiles.tiling().address_of(position);
        const int period = parameters.virus.plant_incubation_days;
        if (!tiles[address.tile].inoculate(address.plant, period, period, tiles.arena()))
            return false;
        ++totals.census.plants_incubating;
        ++totals.primaries_due.back();
        totals.add_loss(1, parameters);
        return true;
    }

    PlantHealth health(Position position) const {
        const Address address = tiles.tiling().address_of(position);
        const auto* tile = tiles.find(address.tile);
        if (!tile || !tile->bitten(address.plant)) return PlantHealth::healthy;
        return tile->infected(address.plant) ? PlantHealth::infected : PlantHealth::incubating;
    }

    std::vector<Position> newly_infected() const {
        std::vector<Position> positions;
        for (const auto* tile : tiles.in_order()) {
            for (const std::uint32_t plant : tile->newly_infected) {
                positions.push_back(tile->shape.position_of(plant));
            }
        }
        std::sort(positions.begin(), positions.end(),
                  [](Position a, Position b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); });
        return positions;
    }

    Parameters parameters;
    RunningTotals totals;
    Tiles<Storage, Plants> tiles;
};

}  // namespace padi::detail
