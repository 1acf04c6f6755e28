#pragma once

#include <padi/engine/day/ageing.hpp>
#include <padi/engine/day/feeding.hpp>
#include <padi/engine/day/infected_bits.hpp>
#include <padi/engine/day/mortality.hpp>
#include <padi/engine/day/movement.hpp>
#include <padi/engine/day/scratch.hpp>
#include <padi/engine/tile.hpp>
#include <padi/engine/vector/columns.hpp>
#include <padi/engine/vector/kernels.hpp>
#include <padi/engine/vector/word_batches.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace padi::detail {

/// The same day as `scalar_day`, for PackedColumns, with the same result.
///
/// It takes a block of aphids that fits the first-level cache through one process after another.
/// Vector kernels do the work that is common to all aphids, and pick out the few to which more may
/// happen. Those few go to the same process objects as in the scalar day.
template <class Kernel, class Plants>
class VectorDay {
public:
    VectorDay(const Today& today, const Kernel& kernel, const VectorKernels& kernels,
              Tile<PackedColumns, Plants>& tile, Scratch& scratch)
        : today_{today},
          kernels_{kernels},
          tile_{tile},
          scratch_{scratch},
          infected_{infected_bits(tile, scratch)},
          mortality_{today, tile.shape, tile.zones},
          ageing_{today.rates},
          movement_{today, kernel, tile},
          feeding_{today, Purpose::feeding, tile},
          fates_{mortality_.trials(today, scratch.mortality_gaps)},
          litters_{today.key(Purpose::births, tile.shape.index()), today.fill},
          wings_{today.key(Purpose::wings, tile.shape.index()), today.fill},
          urges_{movement_.trials(scratch.leaving_gaps)} {}

    void run() {
        const std::size_t at_dawn = tile_.aphids.size();
        Columns aphids = ColumnAccess::open(tile_.aphids, at_dawn);
        if (scratch_.births.needs_count() && kernels_.any_parent(aphids, at_dawn, ageing_.nymph)) {
            scratch_.births.start_count(tile_.shape.plants(), at_dawn)
                .add_each(at_dawn, [aphids](std::size_t i) { return aphids.load(i).plant; });
        }
        std::size_t kept = 0;
        for (std::size_t first = 0; first < at_dawn; first += block) {
            const std::size_t count = std::min(block, at_dawn - first);
            const std::size_t survivors = survive(aphids + first, count, aphids + kept);
            const Columns next = aphids + std::min(first + count, at_dawn - count);
            kept += move_and_feed(aphids + kept, survivors, next);
        }

        const std::size_t born = size_litters();
        aphids = ColumnAccess::open(tile_.aphids, kept + born);
        kernels_.bear(scratch_.parents.data(), scratch_.litters.data(), parents_,
                      aphids.words + kept);
        const std::size_t end = kept + born;
        for (std::size_t first = kept; first < end; first += block) {
            const std::size_t count = std::min(block, end - first);
            if (kept != first) std::copy_n(aphids.words + first, count, aphids.words + kept);
            std::fill_n(aphids.ages + kept, count, ageing_.nymph);
            if (scratch_.births.winged()) give_wings(aphids.words + kept, count);
            kept +=
                move_and_feed(aphids + kept, count, aphids + std::min(first + count, end - count));
        }
        if (today_.wings) count_winged_nymphs({aphids.words, kept});
        ColumnAccess::close(tile_.aphids, kept);
    }

private:
    static constexpr std::size_t block = 2048;

    static void make_room(std::vector<std::uint32_t>& words, std::size_t count) {
        if (words.size() < count + max_lanes) words.resize(count + max_lanes);
    }

    /// The indices of the next `count` trials that hit.
    std::span<std::uint32_t> hits_among(std::size_t count, Trials& trials) {
        return trials.next(count, kernels_, words_, picked_).hits;
    }

    /// Marks the aphids that a spray or the weather kills, and returns how many the sprays killed.
    std::int64_t strike(Columns aphids, std::size_t count) {
        const std::optional<Mortality::Risk> risk = mortality_.even_risk();
        if (risk && !fates_.per_event()) {
            const std::uint32_t* fates = fates_.words(count, words_);
            kernels_.strike(aphids.words, count, fates, risk->dies.last_hit());
            if (risk->sprayed.never()) return 0;
            return static_cast<std::int64_t>(
                kernels_.pick(fates, count, risk->sprayed.last_hit(), picked_.data()));
        }
        Census struck;
        for (const std::uint32_t i : hits_among(count, fates_)) {
            if (mortality_.strikes(aphids.load(i).plant, fates_.word_of_hit(i), struck)) {
                aphids.mark_gone(i);
            }
        }
        return struck.killed;
    }

    /// Applies mortality and ageing, copies the survivors to `to`, and returns their number.
    std::size_t survive(Columns from, std::size_t count, Columns to) {
        if (!mortality_.at_most().never()) tile_.census.killed += strike(from, count);
        make_room(scratch_.parents, parents_ + count);
        const Aged aged = kernels_.age(from, count, to, ageing_.nymph, ageing_.adult, today_.wings,
                                       scratch_.parents.data() + parents_);
        parents_ += aged.adults;
        tile_.census.deaths += static_cast<std::int64_t>(count - aged.survivors - aged.flown);
        count_flown(tile_.census, static_cast<std::int64_t>(aged.flown));
        return aged.survivors;
    }

    /// Draws the size of each parent's litter, and returns the number of births.
    std::size_t size_litters() {
        make_room(scratch_.litters, parents_);
        std::uint32_t* litters = scratch_.litters.data();
        std::size_t born = 0;
        for (std::size_t first = 0; first < parents_; first += block) {
            const std::size_t count = std::min(block, parents_ - first);
            const std::uint32_t* words = litters_.take(count, words_);
            if (scratch_.births.varies()) {
                std::copy_n(words, count, litters + first);
                born += scratch_.births.size_litters(
                    {litters + first, count},
                    [plants = &scratch_.parents[first]](std::size_t i) { return plants[i]; });
            } else {
                born +=
                    kernels_.choose(scratch_.births.usual_litters(), words, count, litters + first);
            }
        }
        tile_.census.births = static_cast<std::int64_t>(born);
        today_.headcount.admit(tile_.census.births);
        return born;
    }

    /// Decides which newborns have wings. At this point a newborn's packed word holds only its
    /// plant.
    void give_wings(std::uint32_t* newborns, std::size_t count) {
        const std::uint32_t* words = wings_.take(count, words_);
        const auto has_wings = scratch_.births.wings();
        for (std::size_t i = 0; i < count; ++i)
            newborns[i] |= has_wings(newborns[i], words[i]) * PackedAphid::bits(winged_nymph);
    }

    /// Corrects the census, since the feeding kernel counts a nymph with wings as one adult of each
    /// kind and as -1 nymph.
    void count_winged_nymphs(std::span<const std::uint32_t> aphids) {
        const std::int64_t winged = std::ranges::count_if(aphids, [](std::uint32_t word) {
            return (word & PackedAphid::stage_mask) == PackedAphid::bits(winged_nymph);
        });
        Census& census = tile_.census;
        census.nymphs_winged += winged;
        census.nymphs += 2 * winged;
        census.wingless -= winged;
        census.winged -= winged;
    }

    /// Returns how many of the aphids end the day in this tile. It also prefetches `count` aphids
    /// from `next`, for the following block.
    std::size_t move_and_feed(Columns aphids, std::size_t count, Columns next) {
        if (!movement_.at_most().never()) count = move(aphids, count);
        if (tile_.any_infected) {
            kernels_.look_up(aphids.words, count, infected_.words, words_.data(), next);
        } else {
            std::fill_n(words_.data(), count, 0);
        }
        const std::size_t contacts = kernels_.feed(
            aphids.words, count, words_.data(), Packed::store(feeding_.surely_acquired()).word,
            feeding_.days_passing(), tile_.census, picked_.data());
        std::int64_t acquired = 0;
        for (const std::uint32_t i : std::span{picked_.data(), contacts}) {
            AphidRecord aphid = aphids.load(i);
            feeding_.transmit(aphid);
            acquired += aphid.virus == Virus::incubating;
            aphids.words[i] = Packed::store(aphid).word;
        }
        tile_.census.aphids_incubating += acquired;
        return count;
    }

    /// The indices of the aphids that leave their plants.
    std::span<const std::uint32_t> pick_movers(Columns aphids, std::size_t count) {
        const std::span<const std::uint32_t> restless = hits_among(count, urges_);
        if (!movement_.choosy()) return restless;
        std::size_t movers = 0;
        for (const std::uint32_t i : restless) {
            picked_[movers] = i;
            movers += movement_.chance_for(aphids.load(i)).hit_by(urges_.word_of_hit(i));
        }
        return restless.first(movers);
    }

    [[gnu::flatten]] std::size_t move(Columns aphids, std::size_t count) {
        std::size_t first_gone = count;
        for (auto movers = pick_movers(aphids, count); !movers.empty();) {
            const std::span targets{targets_.data(), std::min(movers.size(), targets_.size())};
            for (std::size_t k = 0; k < targets.size(); ++k) {
                targets[k] = tile_.shape.position_of(aphids.load(movers[k]).plant);
            }
            movement_.aim(targets);
            for (std::size_t k = 0; k < targets.size(); ++k) {
                const std::uint32_t i = movers[k];
                AphidRecord aphid = aphids.load(i);
                if (movement_.lands_here(aphid, targets[k])) {
                    aphids.set_plant(i, aphid.plant);
                } else {
                    aphids.mark_gone(i);
                    first_gone = std::min<std::size_t>(first_gone, i);
                }
            }
            movers = movers.subspan(targets.size());
        }
        return first_gone + kernels_.close_up(aphids + first_gone, count - first_gone);
    }

    const Today& today_;
    const VectorKernels& kernels_;
    Tile<PackedColumns, Plants>& tile_;
    Scratch& scratch_;
    InfectedBits infected_;
    Mortality mortality_;
    Ageing ageing_;
    Movement<Kernel, Plants> movement_;
    Feeding<Plants> feeding_;
    Trials fates_;
    WordBatches litters_;
    WordBatches wings_;
    Trials urges_;
    std::size_t parents_ = 0;
    std::array<Position, 64> targets_;
    alignas(64) std::array<std::uint32_t, block + WordBatches::spare> words_;
    alignas(64) std::array<std::uint32_t, block + WordBatches::spare> picked_;
};

}  // namespace padi::detail
