#pragma once

#include <padi/detail/unfused.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace padi::detail::seabass {

/// The probabilities of the counts around a distribution's mode, scaled to sum to 1. Leaving out
/// the far tails shortens a row of S probabilities to the order of √S. No function of the maths
/// library is called, so every machine gets the same values.
class Band {
public:
    /// Counts less likely than `cutoff` times the mode are left out.
    explicit Band(double cutoff) : cutoff_{cutoff} {}

    void set_poisson(double mean) {
        fill(
            static_cast<int>(mean), std::numeric_limits<int>::max(),
            [mean](int count) { return mean / (count + 1); },
            [mean](int count) { return count / mean; });
    }

    void set_binomial(int trials, double chance) {
        // At a chance of 0 or 1 the mode is 0 or `trials`, so the ratio that would divide by 0 is
        // never used.
        const double failure = 1 - chance;
        fill(
            std::min(trials, static_cast<int>((trials + 1) * chance)), trials,
            [=](int count) { return (trials - count) * chance / ((count + 1) * failure); },
            [=](int count) { return count * failure / ((trials - count + 1) * chance); });
    }

    /// The count that `chances()` starts with.
    std::size_t first() const { return first_; }
    std::span<const double> chances() const { return chances_; }

private:
    /// `up(k)` is P(k + 1) / P(k), and `down(k)` is P(k − 1) / P(k).
    template <class Up, class Down>
    void fill(int mode, int greatest, Up up, Down down) {
        chances_.assign(1, 1.0);
        double sum = 1;
        const auto walk = [&](int direction, int end, auto ratio) {
            double weight = 1;
            for (int count = mode; count != end; count += direction) {
                weight = unfused_product(weight, ratio(count));
                if (weight < cutoff_) break;
                chances_.push_back(weight);
                sum += weight;
            }
        };
        walk(-1, 0, down);
        first_ = static_cast<std::size_t>(mode) + 1 - chances_.size();
        std::reverse(chances_.begin(), chances_.end());
        walk(1, greatest, up);
        for (double& chance : chances_) chance /= sum;
    }

    double cutoff_;
    std::size_t first_ = 0;
    std::vector<double> chances_;
};

}  // namespace padi::detail::seabass
