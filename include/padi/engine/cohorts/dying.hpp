#pragma once

#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/ageing.hpp>
#include <padi/engine/day/mortality.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace padi::detail {

/// Returns the indices of the aphids `at_risk` that die, and adds the deaths to the census. The
/// indices are relative to `aphids`, and the result overwrites `at_risk`.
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

/// Drops the nymphs with wings from a cohort that moults today, and returns their number.
inline std::size_t fly_off(CohortPass& pass, std::size_t start, std::size_t size,
                           ColumnCloser& gone) {
    std::size_t flown = 0;
    for_each_block(size, [&](std::size_t first, std::size_t count) {
        const CohortView nymphs = pass.aphids() + (start + first);
        std::size_t winged = 0;
        for (std::uint32_t i = 0; i < count; ++i) {
            if ((nymphs.state(i) & State::wings) != 0) pass.listed[winged++] = i;
        }
        pass.kernels.drop_each(gone, pass.aphids(), start + first, {pass.listed.data(), winged});
        flown += winged;
    });
    return flown;
}

/// Ages each cohort as if it were one aphid, and removes the aphids that die of old age or fly off.
/// It also removes empty cohorts, and joins neighbours that now have the same age and stage.
inline void age(CohortPass& pass, const Ageing ageing) {
    Array<Cohort>& cohorts = pass.store.cohorts;
    ColumnCloser gone;
    auto kept = cohorts.begin();
    std::size_t first = 0;
    for (const Cohort cohort : cohorts) {
        if (cohort.size() == 0) continue;
        AphidRecord aphid = cohort.member(0, 0);
        if (ageing.advance(aphid)) {
            Cohort aged{aphid.age, aphid.stage, cohort.size()};
            if (aphid.stage != cohort.stage() && pass.today.wings) {
                const std::size_t flown = fly_off(pass, first, cohort.size(), gone);
                count_flown(pass.census, static_cast<std::int64_t>(flown));
                aged.lose(flown);
            }
            if (kept == cohorts.begin() || !kept[-1].absorb(aged)) *kept++ = aged;
        } else {
            gone.drop(pass.aphids(), first, cohort.size());
            pass.census.deaths += static_cast<std::int64_t>(cohort.size());
        }
        first += cohort.size();
    }
    cohorts.erase(kept, cohorts.end());
    pass.store.columns.resize(gone.finish(pass.aphids(), first));
}

}  // namespace padi::detail
