#pragma once

#include <padi/detail/unfused.hpp>
#include <padi/random/poisson.hpp>
#include <padi/random/stream.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdint>

namespace padi::detail {

/// The chances of Binomial(`trials`, `chance`) as fractions of the greatest; 0 < chance ≤ ½.
class BinomialShape {
public:
    BinomialShape(double trials, double chance)
        : trials_{trials}, chance_{chance}, mode_{std::floor((trials + 1) * chance)} {}

    /// Whether `height` ≤ P(`count`) / P(mode), by the cheapest test that settles it.
    bool reaches(double count, double height) const {
        const double distance = std::abs(count - mode_);
        if (distance <= 15) return reaches_nearby(count, height);

        const double variance = trials_ * chance_ * (1 - chance_);
        const double cubic = unfused_product(distance / 3 + 0.625, distance) + 1.0 / 6;
        const double doubt = unfused_product(distance / variance, cubic / variance + 0.5);
        const double normal = -distance * distance / (2 * variance);
        const double log_height = std::log(height);
        if (std::abs(log_height - normal) > doubt) return log_height < normal;
        return log_height <= log_weight(count) - log_weight(mode_);
    }

private:
    /// Multiplies the ratios of neighbouring chances. Fifteen factors below 2⁵³ cannot overflow.
    bool reaches_nearby(double count, double height) const {
        const double low = std::min(count, mode_);
        const auto steps = static_cast<int>(std::abs(count - mode_));
        double upper = 1;
        double lower = 1;
        for (int step = 0; step < steps; ++step) {
            upper *= (trials_ - low - step) * chance_;
            lower *= (low + step + 1) * (1 - chance_);
        }
        return count > mode_ ? height * lower <= upper : height * upper <= lower;
    }

    /// A binomial is two Poisson counts, of successes and of failures, given their sum.
    double log_weight(double count) const {
        const double mean = unfused_product(trials_, chance_);
        return log_poisson_chance(count, mean) +
               log_poisson_chance(trials_ - count, trials_ - mean);
    }

    double trials_;
    double chance_;
    double mode_;
};

inline std::int64_t binomial_by_inversion(Stream& stream, double trials, double chance) {
    for (;;) {
        double rest = stream.uniform();
        // P(0) ≥ 1 − mean, which spares most draws with a small mean their exp and log.
        if (rest <= 1 - unfused_product(trials, chance)) return 0;
        const double odds = chance / (1 - chance);
        double exactly = std::exp(trials * std::log1p(-chance));
        for (std::int64_t count = 0; exactly > 0; ++count) {
            if (rest <= exactly) return count;
            rest -= exactly;
            const auto done = static_cast<double>(count);
            exactly = unfused_product(exactly, odds * (trials - done) / (done + 1));
        }
        // Rounding left the chances' sum just short of this uniform: take another.
    }
}

inline std::int64_t binomial_by_rejection(Stream& stream, double trials, double chance) {
    const double mean = unfused_product(trials, chance);
    // The whole part is added last, so that a large mean does not round the fraction away.
    const double whole = std::floor(mean);
    const double deviation = std::sqrt(mean * (1 - chance));
    const double width = 1.15 + unfused_product(2.53, deviation);
    const double tails = unfused_product(0.0248, width) + unfused_product(0.01, chance) - 0.0873;
    const RejectionHat hat{tails, width, mean - whole + 0.5};
    const double surely_below = 0.92 - 4.2 / width;
    for (;;) {
        const double u = stream.uniform() - 0.5;
        const double v = stream.uniform();
        const double count = whole + hat.candidate(u);
        if (RejectionHat::margin(u) >= 0.07 && v <= surely_below) {
            return static_cast<std::int64_t>(count);
        }
        if (count < 0 || count > trials) continue;
        const double height = v * (2.83 + 5.1 / width) * deviation / hat.slope(u);
        if (BinomialShape{trials, chance}.reaches(count, height)) {
            return static_cast<std::int64_t>(count);
        }
    }
}

/// The successes in 0 to 2⁵³ `trials`, at a cost that does not grow with their number. A `chance`
/// of 0 or 1 is exact, and takes nothing from the stream.
///
/// Counts the rarer outcome: by inversion while its mean is below 10, and from there by transformed
/// rejection (Hörmann 1993, "The generation of binomial random variates": BTRS, with the squeezes
/// of BTRD). Both are exact up to rounding; outcomes rarer than 2⁻⁵² may never come. Unlike
/// Boost.Random's, this arithmetic cannot be fused, so `-march` changes no draw.
inline std::int64_t binomial(Stream& stream, std::int64_t trials, double chance) {
    assert(trials >= 0 && trials <= std::int64_t{1} << 53);
    assert(chance >= 0 && chance <= 1);
    const double rarer = std::min(chance, 1 - chance);
    const auto size = static_cast<double>(trials);
    std::int64_t count = 0;
    if (size * rarer >= least_mean_for_rejection) {
        count = binomial_by_rejection(stream, size, rarer);
    } else if (size * rarer > 0) {
        count = binomial_by_inversion(stream, size, rarer);
    }
    return chance > 0.5 ? trials - count : count;
}

}  // namespace padi::detail
