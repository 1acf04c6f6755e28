#pragma once

#include <padi/detail/experiment/design.hpp>
#include <padi/detail/experiment/statistics.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace padi::experiment::detail {

/// Which of the independent units (replicates, trajectories or base points) an estimate is to use.
using Picks = std::span<const std::size_t>;

/// Each factor's indices, with percentile intervals from resampling the units.
/// `estimate(picks)` gives their values factor by factor, or none where they are undefined.
template <class Estimate>
std::vector<Index> bootstrap(const SensitivityPlan& plan, const std::vector<std::string>& names,
                             std::size_t units, const Estimate& estimate) {
    constexpr int resamples = 1000;

    std::vector<std::size_t> picks(units);
    std::iota(picks.begin(), picks.end(), std::size_t{0});
    const std::vector<double> values = estimate(picks);

    std::vector<Index> indices;
    for (const Factor& factor : plan.factors) {
        for (const std::string& name : names) {
            indices.push_back({.factor = factor.name, .name = name, .defined = !values.empty()});
        }
    }
    if (values.empty()) return indices;

    std::vector<std::vector<double>> spreads(values.size());
    Stream stream = stream_for(Draws::bootstrap, plan.seed);
    for (int resample = 0; resample < resamples; ++resample) {
        for (std::size_t& pick : picks) pick = stream.below(static_cast<std::uint32_t>(units));
        const std::vector<double> again = estimate(picks);
        for (std::size_t i = 0; i < again.size(); ++i) spreads[i].push_back(again[i]);
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        spreads[i].push_back(values[i]);  // never empty, even if no resample was defined
        std::sort(spreads[i].begin(), spreads[i].end());
        // With few units the percentiles can both fall on one side of the estimate.
        indices[i].value = values[i];
        indices[i].ci_low = std::min(values[i], quantile_of(spreads[i], 25));
        indices[i].ci_high = std::max(values[i], quantile_of(spreads[i], 975));
    }
    return indices;
}

/// A bootstrap of few units gives intervals that are too narrow.
inline void note_if_few(std::size_t units, std::size_t enough, std::string_view unit,
                        Sensitivity& result) {
    if (units == 1) {
        result.notes.push_back(join("One ", unit, " says nothing of the uncertainty, so the ",
                                    "intervals have no width. Use ", enough, " or more."));
    } else if (units < enough) {
        result.notes.push_back(join(units, " ", unit, "s are too few to trust the indices or ",
                                    "their intervals. Use ", enough, " or more."));
    }
}

}  // namespace padi::experiment::detail
