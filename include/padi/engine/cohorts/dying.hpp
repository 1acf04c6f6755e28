#pragma once

#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/ageing.hpp>
#include <padi/engine/day/mortality.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace padi::detail {

/// Lists and counts those of the aphids `at_risk` that die. They are counted from `aphids`.
inline std::span<const std::uint32_t> pick_dead(CohortView aphids, std::span<std::uint32_t> at_risk,
                                                const Mortality& mortality, Trials& fates,
                                                Census& census) {
    if (const std::optional<Mortality::Risk> risk = mortality.even_risk()) {
        std::int64_t killed = risk->sprayed.never() ? 0 : std::ssize(at_risk);
        if (mortality.graded()) {
            for (const std::uint32_t i : at_risk)
                killed -= !risk->sprayed.hit_by(fates.word_of_hit(i));
        }
        census.killed += killed;
        census.deaths += std::ssize(at_risk);
        return at_risk;
    }
    std::size_t dead = 0;
    for (const std::uint32_t i : at_risk) {
        if (mortality.strikes(aphids.plant(i), fates.word_of_hit(i), census)) at_risk[dead++] = i;
    }
    return at_risk.first(dead);
}

/// Removes the aphids that a spray or the weather kills.
inline void strike(CohortPass& pass, const Mortality& mortality) {
    if (mortality.at_most().never()) return;
    Trials fates = mortality.trials(pass.today, pass.scratch.mortality_gaps);
    const CohortView aphids = pass.aphids();
    CohortCursor cohorts{pass.store};
    ColumnCloser closer;
    pass.for_each_batch(fates, [&](std::size_t first, std::span<std::uint32_t> at_risk) {
        const auto dead = pick_dead(aphids + first, at_risk, mortality, fates, pass.census);
        cohorts.lose(first, dead);
        pass.kernels.drop_each(closer, aphids, first, dead);
    });
    pass.store.columns.resize(closer.finish(aphids, pass.size()));
}

/// Ages each cohort as one aphid, and removes those that die of it. Cohorts that are empty go too,
/// and neighbours that have become alike are joined.
inline void age(CohortPass& pass, const Ageing ageing) {
    Array<Cohort>& cohorts = pass.store.cohorts;
    ColumnCloser dead;
    auto kept = cohorts.begin();
    std::size_t first = 0;
    for (const Cohort cohort : cohorts) {
        if (cohort.size() == 0) continue;
        AphidRecord aphid = cohort.member(0, 0);
        if (ageing.advance(aphid)) {
            const Cohort aged{aphid.age, aphid.stage, cohort.size()};
            if (kept == cohorts.begin() || !kept[-1].absorb(aged)) *kept++ = aged;
        } else {
            dead.drop(pass.aphids(), first, cohort.size());
        }
        first += cohort.size();
    }
    cohorts.erase(kept, cohorts.end());
    const std::size_t survivors = dead.finish(pass.aphids(), first);
    pass.census.deaths += static_cast<std::int64_t>(first - survivors);
    pass.store.columns.resize(survivors);
}

}  // namespace padi::detail
