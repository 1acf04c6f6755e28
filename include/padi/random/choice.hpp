#pragma once

#include <padi/random/chance.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace padi::detail {

/// Picks one of the outcomes 0, 1, 2… with a single random word, by inversion: the outcome is the
/// number of cumulative thresholds that the word passes. Chances are rounded to 2⁻³². It suits
/// distributions with a few dozen likely outcomes.
class Choice {
public:
    /// Thresholds are compared this many at a time, without a branch.
    static constexpr std::size_t group = 8;

    /// The weights must be finite, none negative and not all 0.
    [[gnu::noinline]] explicit Choice(std::span<const double> weights) {
        const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
        thresholds_.reserve(weights.size() + group);
        double so_far = 0;
        for (const double weight : weights) {
            so_far += weight;
            const Chance at_most{so_far / total};
            if (at_most.always()) break;
            if (at_most.never()) {
                ++first_;
            } else {
                thresholds_.push_back(at_most.last_hit());
            }
        }
        thresholds_.resize((thresholds_.size() / group + 1) * group, Stream::max());
    }

    /// The Poisson distribution, for a mean from 0 to 700.
    [[gnu::noinline]] static Choice poisson(double mean) {
        std::vector<double> masses;
        masses.reserve(4 * group);
        masses.push_back(std::exp(-mean));
        for (double k = 1; k <= mean || masses.back() > 0x1p-44; ++k) {
            masses.push_back(masses.back() * mean / k);
        }
        return Choice{masses};
    }

    std::uint32_t pick(std::uint32_t word) const {
        std::uint32_t outcome = first_;
        for (const std::uint32_t* next = thresholds_.data();; next += group) {
            std::uint32_t passed = 0;
            // Left as a loop, it becomes two vector comparisons.
#pragma GCC unroll 1
            for (std::size_t i = 0; i < group; ++i) passed += word > next[i];
            outcome += passed;
            if (passed < group) return outcome;
        }
    }

    /// The least outcome that can be picked.
    std::uint32_t first() const {
        return first_;
    }

    /// Whole groups of thresholds. No word passes the last one.
    const std::uint32_t* thresholds() const {
        return thresholds_.data();
    }

private:
    std::uint32_t first_ = 0;
    std::vector<std::uint32_t> thresholds_;
};

}  // namespace padi::detail
