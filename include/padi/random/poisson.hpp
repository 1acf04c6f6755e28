#pragma once

#include <padi/detail/unfused.hpp>
#include <padi/random/stream.hpp>

#include <cassert>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace padi::detail {

/// From this mean on, the samplers use rejection, whose published constants hold only there.
inline constexpr double least_mean_for_rejection = 10;

/// log P(Poisson(`mean`) = `count`), within about 10⁻¹¹ + 10⁻¹⁶ |count − mean|. The textbook
/// `count log(mean) − mean − log(count!)` cancels: at a mean of 10¹⁵ no digit of it is left.
inline double log_poisson_chance(double count, double mean) {
    if (count < 16) {
        double factorial = 1;
        for (int factor = 2; factor <= count; ++factor) factorial *= factor;
        return unfused_product(count, std::log(mean)) - mean - std::log(factorial);
    }
    const double square = count * count;
    const double stirling_error = (1.0 / 12 - (1.0 / 360 - 1.0 / 1260 / square) / square) / count;
    const double excess = count - mean;
    return unfused_product(count, std::log1p(-excess / count)) + excess -
           std::log(2 * std::numbers::pi * count) / 2 - stirling_error;
}

/// The envelope of Hörmann's transformed rejection, for a uniform `u` on (−½, ½).
struct RejectionHat {
    double tails = 0;   ///< his a
    double width = 0;   ///< his b
    double centre = 0;  ///< his c

    static double margin(double u) { return 0.5 - std::abs(u); }

    /// Not yet an integer type: near the ends of `u` it is beyond any.
    double candidate(double u) const {
        return std::floor(unfused_product(2 * tails / margin(u) + width, u) + centre);
    }
    double slope(double u) const { return tails / (margin(u) * margin(u)) + width; }
};

inline std::int64_t poisson_by_inversion(Stream& stream, double mean) {
    for (;;) {
        double rest = stream.uniform();
        double chance = std::exp(-mean);
        for (std::int64_t count = 0; chance > 0; ++count) {
            if (rest <= chance) return count;
            rest -= chance;
            chance = unfused_product(chance, mean / static_cast<double>(count + 1));
        }
        // Rounding left the chances' sum just short of this uniform: take another.
    }
}

inline std::int64_t poisson_by_rejection(Stream& stream, double mean) {
    // The whole part is added last, so that a large mean does not round the fraction away.
    const double whole = std::floor(mean);
    const double width = 0.931 + unfused_product(2.53, std::sqrt(mean));
    const RejectionHat hat{unfused_product(0.02483, width) - 0.059, width, mean - whole + 0.445};
    const double surely_below = 0.9277 - 3.6224 / (width - 2);
    const double area = 1.1239 + 1.1328 / (width - 3.4);
    for (;;) {
        const double u = stream.uniform() - 0.5;
        const double v = stream.uniform();
        const double count = whole + hat.candidate(u);
        const double margin = RejectionHat::margin(u);
        if (count < 0 || (margin < 0.013 && v > margin)) continue;
        if ((margin >= 0.07 && v <= surely_below) ||
            std::log(v * area / hat.slope(u)) <= log_poisson_chance(count, mean)) {
            return static_cast<std::int64_t>(count);
        }
    }
}

/// A Poisson draw, for a `mean` from 0 to 8 × 10¹⁵, at a cost that does not grow with it.
///
/// Inversion below a mean of 10, and from there transformed rejection (Hörmann 1993, "The
/// transformed rejection method for generating Poisson random variables"). Both are exact up to
/// rounding; outcomes rarer than 2⁻⁵² may never come. Boost.Random 1.74 has the same method, but
/// its variance is 1 % too large at a mean of 10¹⁵, and a compiler may fuse its arithmetic.
inline std::int64_t poisson(Stream& stream, double mean) {
    assert(mean >= 0 && mean <= 8e15);
    if (mean == 0) return 0;
    return mean < least_mean_for_rejection ? poisson_by_inversion(stream, mean)
                                           : poisson_by_rejection(stream, mean);
}

}  // namespace padi::detail
