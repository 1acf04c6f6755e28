#pragma once

#include <padi/experiment/detail/design.hpp>
#include <padi/experiment/plans.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

// A fit works in the unit cube, where its prior is uniform. These functions map the cube to the
// factors' values.
namespace padi::experiment::detail {

/// The least and the greatest value of a prior.
inline Interval ends_of(const Prior& prior) {
    return given_range({.range = prior.range, .whole = prior.whole});
}

/// The value below which this `share` of the prior lies.
inline double value_at(const Prior& prior, double share) {
    const auto [least, most] = ends_of(prior);
    const double margin = prior.whole ? 0.5 : 0;
    const double low = least - margin;
    const double high = most + margin;
    const double value =
        prior.logarithmic ? low * std::pow(high / low, share) : std::fma(share, high - low, low);
    return std::clamp(prior.whole ? std::round(value) + 0.0 : value, least, most);
}

inline std::vector<double> values_at(const std::vector<Prior>& priors,
                                     std::span<const double> point) {
    std::vector<double> values(priors.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = value_at(priors[i], point[i]);
    return values;
}

inline void check_priors(const std::vector<Prior>& priors) {
    require("the number of priors", priors.size(), {1, 100});
    for (const Prior& prior : priors) {
        check_factor({.name = prior.name, .range = prior.range, .whole = prior.whole});
        if (prior.logarithmic &&
            !(prior.range.low > 0 && ends_of(prior).high / ends_of(prior).low < 1e300)) {
            throw InvalidInput{join(prior.name, " has a logarithmic range from ", prior.range.low,
                                    ", but such a range must lie above 0")};
        }
    }
    require_distinct_names(priors);
}

}  // namespace padi::experiment::detail
