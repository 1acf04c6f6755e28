#pragma once

#include <padi/detail/format.hpp>
#include <padi/experiment/detail/design.hpp>
#include <padi/experiment/detail/statistics.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace padi::experiment::detail {

/// The indices of the independent units (replicates, trajectories or base points) that an estimate
/// is to use.
using Picks = std::span<const std::size_t>;

/// The factor by which to widen a percentile interval. With few units such an interval is too
/// narrow, as a normal interval is narrower than Student's. The factor is the ratio of those two
/// widths, corrected for the variance that resampling loses.
inline double stretch_for(std::size_t units) {
    if (units < 2) return 1;
    const auto size = static_cast<double>(units);
    return half_width(units) * size / std::sqrt(size - 1) / 1.959963985;
}

struct IndexKind {
    const char* name;
    bool can_be_negative;
};

/// Adds each factor's indices to the result, with intervals from resampling the units.
/// `estimate(picks)` returns the indices factor by factor, or an empty list if they are undefined.
template <class Estimate>
void bootstrap(const SensitivityPlan& plan, const std::vector<IndexKind>& kinds, std::size_t units,
               const Estimate& estimate, Sensitivity& result) {
    constexpr int resamples = 1000;

    std::vector<std::size_t> picks(units);
    std::iota(picks.begin(), picks.end(), std::size_t{0});
    const std::vector<double> values = estimate(picks);

    std::vector<Index>& indices = result.indices;
    for (const Factor& factor : plan.factors) {
        for (const IndexKind& kind : kinds) {
            indices.push_back(
                {.factor = factor.name, .name = kind.name, .defined = !values.empty()});
        }
    }
    if (values.empty()) return;

    std::vector<std::vector<double>> spreads(values.size());
    Stream stream = stream_for(DesignStream::bootstrap, plan.seed);
    for (int resample = 0; resample < resamples; ++resample) {
        for (std::size_t& pick : picks) pick = stream.below(static_cast<std::uint32_t>(units));
        const std::vector<double> again = estimate(picks);
        for (std::size_t i = 0; i < again.size(); ++i) spreads[i].push_back(again[i]);
    }
    if (const std::size_t defined = spreads[0].size(); defined < resamples * 95 / 100) {
        result.notes.push_back(join("Only ", defined, " of ", resamples,
                                    " resamples gave indices, ",
                                    "so do not trust the intervals. More runs would help."));
    }
    const double stretch = stretch_for(units);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double value = values[i];
        spreads[i].push_back(value);  // so the list is not empty even if no resample was defined
        std::sort(spreads[i].begin(), spreads[i].end());
        // With few units the percentiles can both fall on one side of the estimate.
        const double below = std::max(0.0, value - quantile_of(spreads[i], 25));
        const double above = std::max(0.0, quantile_of(spreads[i], 975) - value);
        const double low = std::fma(-stretch, below, value);
        indices[i].value = value;
        indices[i].ci_low = kinds[i % kinds.size()].can_be_negative ? low : std::max(0.0, low);
        indices[i].ci_high = std::fma(stretch, above, value);
    }
}

/// Estimates the variance of a set's mean that is due to chance, from the spread of its replicates.
inline double noise_in(const std::vector<Set>& sets) {
    double sum = 0;
    for (const Set& set : sets) sum += variance_of(set.outputs);
    return sum / static_cast<double>(sets.size() * sets[0].outputs.size());
}

/// Notes how large an index chance alone can give. A factor with no real effect may still shift the
/// random draws, and so make two sets differ.
inline void note_noise_floor(std::string_view index, double floor, Sensitivity& result) {
    if (!(floor > 0 && std::isfinite(floor))) return;
    result.notes.push_back(join("Chance alone can give a factor a ", index, " of about ",
                                padi::detail::rounded_text(floor, 2),
                                ". More replicates lower that."));
}

/// Warns of too few units, since even a widened bootstrap interval is then unreliable.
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
