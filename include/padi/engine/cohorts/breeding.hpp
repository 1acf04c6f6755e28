#pragma once

#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/ageing.hpp>
#include <padi/engine/day/births.hpp>
#include <padi/engine/vector/word_batches.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <span>

namespace padi::detail {

/// Counts the aphids on each plant, if that can change a litter today.
inline void count_crowds(CohortPass& pass, const Ageing& ageing) {
    const auto breeds = [&](Cohort cohort) {
        AphidRecord aphid = cohort.member(0, 0);
        return ageing.advance(aphid) && aphid.stage != Stage::nymph;
    };
    Births& births = pass.scratch.births;
    const Array<Cohort>& cohorts = pass.store.cohorts;
    if (!births.crowded() || std::none_of(cohorts.begin(), cohorts.end(), breeds)) return;
    births.start_count(pass.shape.plants(), pass.size())
        .add_each(pass.size(), [aphids = pass.aphids()](std::size_t i) { return aphids.plant(i); });
}

/// Calls `work(parents, litters)` for each cohort of adults, with its share of all the `litters`.
template <class Work>
void for_each_adult_cohort(const CohortPass& pass, std::uint32_t* litters, const Work& work) {
    const CohortView aphids = pass.aphids();
    std::size_t first = 0;
    for (const Cohort cohort : pass.store.cohorts) {
        if (cohort.stage() != Stage::nymph) {
            work(aphids + first, std::span{litters, cohort.size()});
            litters += cohort.size();
        }
        first += cohort.size();
    }
}

/// Draws a litter size for each of so many adults.
inline std::span<std::uint32_t> draw_litters(CohortPass& pass, std::size_t adults) {
    Births& births = pass.scratch.births;
    std::vector<std::uint32_t>& litters = pass.scratch.litters;
    if (litters.size() < adults + max_lanes) litters.resize(adults + max_lanes);
    WordBatches stream{pass.today.key(Purpose::births, pass.shape.index()), pass.today.fill};
    for_each_block(adults, [&](std::size_t first, std::size_t count) {
        const std::uint32_t* words = stream.take(count, pass.words);
        if (births.crowded()) {
            std::copy_n(words, count, litters.data() + first);
        } else {
            pass.kernels.choose(pass.today.litters, words, count, litters.data() + first);
        }
    });
    if (births.crowded()) {
        for_each_adult_cohort(pass, litters.data(), [&](CohortView parents, auto words) {
            for (std::size_t i = 0; i < words.size(); ++i) {
                words[i] = births.litter(parents.plant(i), words[i]);
            }
        });
    }
    return {litters.data(), adults};
}

/// Writes `value` eight times.
template <class Value>
void write_eight(Value* to, Value value) {
    std::array<Value, 8> values;
    values.fill(value);
    std::memcpy(to, values.data(), sizeof(values));
}

/// Writes each parent's litter at `newborns`, on its plant, and returns their number.
inline std::size_t bear(CohortView parents, std::span<const std::uint32_t> litters,
                        CohortView newborns) {
    std::size_t born = 0;
    for (std::size_t i = 0; i < litters.size(); ++i) {
        const std::uint16_t low = parents.low[i];
        const auto state = static_cast<StateByte>(parents.state(i) & State::on_infected);
        const std::size_t end = born + litters[i];
        do {
            // Writes too many rather than branch on the litter; the next litter writes over them.
            write_eight(newborns.low + born, low);
            write_eight(newborns.states + born, state);
            if (parents.high) write_eight(newborns.high + born, parents.high[i]);
        } while ((born += 8) < end);
        born = end;
    }
    return born;
}

/// Adds the adults' litters after all the other aphids, as one cohort.
inline void give_birth(CohortPass& pass, const Ageing& ageing) {
    if (pass.today.rates.fecundity == 0) return;
    std::size_t adults = 0;
    for (const Cohort cohort : pass.store.cohorts) {
        adults += cohort.stage() != Stage::nymph ? cohort.size() : 0;
    }
    if (adults == 0) return;
    const std::span<std::uint32_t> litters = draw_litters(pass, adults);
    const std::size_t born = std::accumulate(litters.begin(), litters.end(), std::size_t{0});
    pass.census.births = static_cast<std::int64_t>(born);
    pass.today.headcount.admit(pass.census.births);

    std::size_t next = pass.size();
    pass.store.columns.resize(next + born);
    for_each_adult_cohort(pass, litters.data(),
                          [&, aphids = pass.aphids()](CohortView parents, auto sizes) {
                              next += bear(parents, sizes, aphids + next);
                          });
    const AphidRecord nymph = ageing.newborn(0);
    pass.store.append(nymph.age, nymph.stage, born);
}

}  // namespace padi::detail
