#pragma once

#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/ageing.hpp>
#include <padi/engine/day/births.hpp>
#include <padi/engine/vector/word_batches.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::detail {

/// Counts the aphids on each plant, if that can change a litter or its wings today.
inline void count_crowds(CohortPass& pass, const Ageing& ageing) {
    const auto breeds = [&](Cohort cohort) {
        AphidRecord aphid = cohort.member(0, 0);
        return ageing.advance(aphid) && aphid.stage != Stage::nymph;
    };
    Births& births = pass.scratch.births;
    const Array<Cohort>& cohorts = pass.store.cohorts;
    if (!births.needs_count() || std::none_of(cohorts.begin(), cohorts.end(), breeds)) return;
    Crowds& crowds = births.start_count(pass.shape.plants(), pass.size());
    pass.aphids().specialised([&](CohortView aphids) {
        crowds.add_each(pass.size(), [aphids](std::size_t i) { return aphids.plant(i); });
    });
}

/// Calls `work(first, litters)` for each cohort of adults, with the index of its first aphid and
/// its part of the array of `litters`.
template <class Work>
void for_each_adult_cohort(const CohortStore& store, std::uint32_t* litters, const Work& work) {
    std::size_t first = 0;
    for (const Cohort cohort : store.cohorts) {
        if (cohort.stage() != Stage::nymph) {
            work(first, std::span{litters, cohort.size()});
            litters += cohort.size();
        }
        first += cohort.size();
    }
}

/// Draws a litter size for each of the tile's `adults` into `litters`, and returns their sum.
inline std::size_t draw_litters(CohortPass& pass, std::size_t adults, std::uint32_t* litters) {
    Births& births = pass.scratch.births;
    WordBatches stream{pass.today.key(Purpose::births, pass.shape.index()), pass.today.fill};
    std::size_t born = 0;
    for_each_block(adults, [&](std::size_t first, std::size_t count) {
        const std::uint32_t* words = stream.take(count, pass.words);
        if (births.varies()) {
            std::copy_n(words, count, litters + first);
        } else {
            born += pass.kernels.choose(births.usual_litters(), words, count, litters + first);
        }
    });
    if (births.varies()) {
        for_each_adult_cohort(pass.store, litters, [&](std::size_t first, auto words) {
            const CohortView parents = pass.aphids() + first;
            const auto narrow = [low = parents.low](std::size_t i) { return low[i]; };
            const auto wide = [parents](std::size_t i) { return parents.plant(i); };
            born += parents.high ? births.size_litters(words, wide)
                                 : births.size_litters(words, narrow);
        });
    }
    return born;
}

/// Writes each parent's young at `newborns`, on the parent's plant, and returns their number.
inline std::size_t bear(const CohortKernels& kernels, CohortView parents,
                        std::span<const std::uint32_t> litters, CohortView newborns) {
    if (parents.high) {
        write_litters(litters, [&](std::size_t parent, std::size_t at) {
            std::fill_n(newborns.high + at, 8, StateByte{parents.high[parent]});
        });
    }
    return kernels.bear(parents, litters, newborns);
}

/// Decides which of the `born` aphids at `newborns` have wings.
inline void give_wings(CohortPass& pass, CohortView newborns, std::size_t born) {
    WordBatches stream{pass.today.key(Purpose::wings, pass.shape.index()), pass.today.fill};
    for_each_block(born, [&](std::size_t first, std::size_t count) {
        const std::uint32_t* const words = stream.take(count, pass.words);
        (newborns + first)
            .specialised([=, has_wings = pass.scratch.births.wings()](CohortView nymphs) {
                for (std::size_t i = 0; i < count; ++i)
                    nymphs.set_state(
                        i, nymphs.state(i) | has_wings(nymphs.plant(i), words[i]) * State::wings);
            });
    });
}

/// Adds the adults' litters after all the other aphids, as one cohort.
inline void give_birth(CohortPass& pass, const Ageing& ageing) {
    if (!pass.scratch.births.any()) return;
    std::size_t adults = 0;
    for (const Cohort cohort : pass.store.cohorts) {
        adults += cohort.stage() != Stage::nymph ? cohort.size() : 0;
    }
    if (adults == 0) return;
    std::vector<std::uint32_t>& litters = pass.scratch.litters;
    if (litters.size() < adults + max_lanes) litters.resize(adults + max_lanes);
    const std::size_t born = draw_litters(pass, adults, litters.data());
    pass.census.births = static_cast<std::int64_t>(born);
    pass.today.headcount.admit(pass.census.births);

    std::size_t next = pass.size();
    pass.store.columns.resize(next + born);
    const CohortView aphids = pass.aphids();
    for_each_adult_cohort(pass.store, litters.data(), [&](std::size_t first, auto sizes) {
        next += bear(pass.kernels, aphids + first, sizes, aphids + next);
    });
    if (pass.scratch.births.winged()) give_wings(pass, aphids + (next - born), born);
    const AphidRecord nymph = ageing.newborn(0);
    pass.store.append(nymph.age, nymph.stage, born);
}

}  // namespace padi::detail
