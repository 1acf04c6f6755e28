#pragma once

#include <support/statistics.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>

namespace padi::test {

/// How often each count was drawn.
using Frequencies = std::map<std::int64_t, double>;

/// A distribution of counts, from the textbook formula in extended precision.
struct Law {
    double mean = 0;
    double trials = 0;  ///< 0 for a Poisson law

    static Law poisson(double mean) { return {mean, 0}; }
    static Law binomial(double trials, double chance) { return {trials * chance, trials}; }

    double variance() const { return trials == 0 ? mean : mean * (1 - mean / trials); }

    double chance_of(std::int64_t count) const {
        const auto k = static_cast<long double>(count);
        const long double n = trials;
        const long double poisson_part = k * std::log(static_cast<long double>(mean));
        const long double rest = trials == 0
                                     ? -mean
                                     : std::lgamma(n + 1) - std::lgamma(n - k + 1) -
                                           k * std::log(n) + (n - k) * std::log1p(-mean / n);
        return static_cast<double>(std::exp(poisson_part + rest - std::lgamma(k + 1)));
    }
};

/// Pearson's test, over classes that each expect at least 30 draws; there are at most about 500.
inline bool fits(const Frequencies& seen, const Law& law) {
    const double reach = 8 * std::sqrt(law.variance()) + 8;
    const auto low = static_cast<std::int64_t>(std::max(0.0, law.mean - reach));
    const auto high = static_cast<std::int64_t>(
        law.trials == 0 ? law.mean + reach : std::min(law.trials, law.mean + reach));
    if (seen.begin()->first < low || seen.rbegin()->first > high) return false;

    double draws = 0;
    for (const auto& entry : seen) draws += entry.second;
    const double least = std::max(30.0, draws / 500);

    double chi_square = 0;
    double classes = 0;
    double observed = 0;
    double expected = 0;
    double expected_later = draws;
    for (std::int64_t count = low; count <= high; ++count) {
        const double share = draws * law.chance_of(count);
        expected += share;
        expected_later -= share;
        if (const auto entry = seen.find(count); entry != seen.end()) observed += entry->second;
        if (count == high || (expected >= least && expected_later >= 30)) {
            chi_square += (observed - expected) * (observed - expected) / expected;
            ++classes;
            observed = expected = 0;
        }
    }
    if (classes < 2) return false;  // too few draws to show anything

    // The cube root of a chi-square is close to normal (Wilson and Hilferty 1931).
    const double variance = 2 / (9 * (classes - 1));
    return std::cbrt(chi_square / (classes - 1)) <=
           1 - variance + allowed_errors * std::sqrt(variance);
}

}  // namespace padi::test
