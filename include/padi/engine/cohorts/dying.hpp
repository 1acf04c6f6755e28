#pragma once

#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/ageing.hpp>
#include <padi/engine/day/mortality.hpp>

#include <cstddef>
#include <cstdint>

namespace padi::detail {

/// Removes the aphids that a spray or the weather kills.
inline void strike(CohortPass& pass, const Mortality& mortality) {
    if (mortality.at_most().never()) return;
    Trials fates = mortality.trials(pass.today, pass.scratch.mortality_gaps);
    const CohortView aphids = pass.aphids();
    AphidRemover dead{pass.store};
    for (std::size_t first = 0; first < pass.size(); first += cohort_block) {
        const auto at_risk = pass.hits_among(std::min(cohort_block, pass.size() - first), fates);
        std::size_t struck = 0;
        if (mortality.sprayed()) {
            for (const std::uint32_t i : at_risk) {
                at_risk[struck] = i;
                struck +=
                    mortality.strikes(aphids.plant(first + i), fates.word_of_hit(i), pass.census);
            }
        } else {
            struck = at_risk.size();
            pass.census.deaths += std::ssize(at_risk);
        }
        for (const std::uint32_t i : at_risk.first(struck)) dead.remove(first + i);
    }
    dead.finish();
}

/// Ages each cohort as one aphid, and removes those that die of it. Cohorts that are empty go too,
/// and neighbours that have become alike are joined.
inline void age(CohortPass& pass, const Ageing ageing) {
    Array<Cohort>& cohorts = pass.store.cohorts;
    ColumnCloser dead{pass.aphids()};
    auto kept = cohorts.begin();
    std::size_t first = 0;
    for (const Cohort cohort : cohorts) {
        if (cohort.size() == 0) continue;
        AphidRecord aphid = cohort.member(0, 0);
        if (ageing.advance(aphid)) {
            const Cohort aged{aphid.age, aphid.stage, cohort.size()};
            if (kept == cohorts.begin() || !kept[-1].absorb(aged)) *kept++ = aged;
        } else {
            dead.drop(first, cohort.size());
        }
        first += cohort.size();
    }
    cohorts.erase(kept, cohorts.end());
    const std::size_t survivors = dead.finish(first);
    pass.census.deaths += static_cast<std::int64_t>(first - survivors);
    pass.store.columns.resize(survivors);
}

}  // namespace padi::detail
