#pragma once

#include <padi/experiment/results.hpp>

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace padi::experiment::detail {

/// The mean. If all values are equal it returns exactly that value, which a sum and a division
/// might not.
inline double mean_of(std::span<const double> values) {
    double sum = 0;
    bool constant = true;
    for (const double value : values) {
        sum += value;
        constant = constant && value == values[0];
    }
    return constant ? values[0] : sum / static_cast<double>(values.size());
}

/// The sample variance, with n − 1 degrees of freedom. It is 0 for a single value.
inline double variance_of(std::span<const double> values) {
    if (values.size() < 2) return 0;
    const double mean = mean_of(values);
    double squares = 0;
    for (const double value : values) squares = std::fma(value - mean, value - mean, squares);
    return squares / static_cast<double>(values.size() - 1);
}

/// The half-width of the mean's 95 % interval, in standard deviations of `count` values.
inline double half_width(std::size_t count) {
    if (count < 2) return 0;
    const auto size = static_cast<double>(count);
    // The quantile's last bits depend on the maths library, so it is rounded to nine decimals.
    const double t = quantile(boost::math::students_t{size - 1}, 0.975);
    return std::round(t * 1e9) / 1e9 / std::sqrt(size);
}

/// A quantile of sorted values. It interpolates linearly, as R and NumPy do by default.
inline double quantile_of(std::span<const double> sorted, std::size_t per_thousand) {
    const std::size_t position = per_thousand * (sorted.size() - 1);
    const std::size_t below = position / 1000;
    const std::size_t above = std::min(below + 1, sorted.size() - 1);
    const double beyond = static_cast<double>(position % 1000) / 1000;
    return std::fma(beyond, sorted[above] - sorted[below], sorted[below]);
}

inline Mean mean_with_interval(std::span<const double> values) {
    const double mean = mean_of(values);
    const double sd = std::sqrt(variance_of(values));
    const double reach = half_width(values.size());
    return {mean, std::fma(-reach, sd, mean), std::fma(reach, sd, mean)};
}

inline Quantiles quantiles_of(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return {mean_of(values), quantile_of(values, 50), quantile_of(values, 500),
            quantile_of(values, 950)};
}

/// The sample covariance, with n − 1 degrees of freedom.
inline double covariance_of(std::span<const double> a, std::span<const double> b) {
    const double mean_a = mean_of(a);
    const double mean_b = mean_of(b);
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) sum = std::fma(a[i] - mean_a, b[i] - mean_b, sum);
    return sum / static_cast<double>(a.size() - 1);
}

/// Pearson's correlation, or 0 if either series is constant.
inline double correlation_of(std::span<const double> a, std::span<const double> b) {
    const double scale = std::sqrt(variance_of(a)) * std::sqrt(variance_of(b));
    return scale > 0 ? covariance_of(a, b) / scale : 0;
}

}  // namespace padi::experiment::detail
