#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace padi::test {

/// How many standard errors a statistic may stray. A right model fails one check in 1.7 million.
inline constexpr double allowed_errors = 5;

/// Values from independent trials, with the standard errors of their mean and variance.
class Sample {
public:
    void add(double value) { values_.push_back(value); }
    double size() const { return static_cast<double>(values_.size()); }

    double mean() const {
        double sum = 0;
        for (const double value : values_) sum += value;
        return sum / size();
    }
    double variance() const { return central_moment(2) * size() / (size() - 1); }
    double mean_error() const { return std::sqrt(variance() / size()); }
    double variance_error() const {
        const double second = central_moment(2);
        return std::sqrt((central_moment(4) - second * second * (size() - 3) / (size() - 1)) /
                         size());
    }

    /// Whether the mean is within sampling error of `expected`.
    bool has_mean(double expected) const {
        return std::abs(mean() - expected) <=
               allowed_errors * mean_error() + 1e-12 * std::abs(expected);
    }

private:
    double central_moment(int power) const {
        const double centre = mean();
        double sum = 0;
        for (const double value : values_) sum += std::pow(value - centre, power);
        return sum / size();
    }

    std::vector<double> values_;
};

/// Whether `hits` is within sampling error of Binomial(`trials`, `chance`).
template <class Hits, class Trials>
bool is_binomial(Hits hits, Trials trials, double chance) {
    const double expected = static_cast<double>(trials) * chance;
    return std::abs(static_cast<double>(hits) - expected) <=
           allowed_errors * std::sqrt(expected * (1 - chance));
}

}  // namespace padi::test
