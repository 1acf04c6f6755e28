#pragma once

#include <padi/detail/unfused.hpp>
#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/statistics.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/random/binomial.hpp>
#include <padi/random/poisson.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <numbers>
#include <vector>

namespace padi::experiment::detail {

using padi::detail::unfused_product;

/// How far one run is from the observations.
struct Misfit {
    /// The deviance of the observations whose error is known: twice the log-likelihood that a
    /// perfect run would gain.
    double deviance = 0;
    double distance = 0;  ///< roughly the typical relative miss of the other observations
};

/// Draws a standard normal number by the method of Box and Muller.
inline double standard_normal(Stream& stream) {
    const double radius = std::sqrt(-2 * std::log(stream.uniform()));
    return radius * std::cos(2 * std::numbers::pi * stream.uniform());
}

/// The Poisson deviance of a count from its expectation. A count where none is expected is treated
/// as very unlikely rather than impossible, so that such runs can still be ranked.
inline double poisson_deviance(double count, double expected) {
    expected = std::max(expected, 1e-12);
    const double gain = count > 0 ? unfused_product(count, std::log(count / expected)) : 0;
    return 2 * (gain - count + expected);
}

inline double deviance_of(const Observation& seen, double model) {
    if (seen.error == Observation::Error::normal) {
        const double z = (seen.value - model) / seen.size;
        return unfused_product(z, z);
    }
    const auto part = [&](double observed, double expected) {
        return poisson_deviance(unfused_product(seen.size, observed),
                                unfused_product(seen.size, expected));
    };
    if (seen.error == Observation::Error::poisson) return part(seen.value, model);
    const double share = std::clamp(model, 0.0, 1.0);
    return part(seen.value, share) + part(1 - seen.value, 1 - share);
}

/// Draws a value that might have been observed in place of `seen`, if the truth were `model`.
inline double with_error(const Observation& seen, double model, Stream& stream) {
    switch (seen.error) {
        case Observation::Error::normal:
            return std::fma(seen.size, standard_normal(stream), model);
        case Observation::Error::binomial: {
            const std::int64_t units = std::max<std::int64_t>(std::llround(seen.size), 1);
            return static_cast<double>(
                       padi::detail::binomial(stream, units, std::clamp(model, 0.0, 1.0))) /
                   static_cast<double>(units);
        }
        case Observation::Error::poisson:
            if (seen.size * model > 1e15) return model;
            return static_cast<double>(
                       padi::detail::poisson(stream, std::max(seen.size * model, 0.0))) /
                   seen.size;
        default:
            return model;
    }
}

inline void check_observation(const Observation& seen) {
    using Error = Observation::Error;
    const double least = seen.error == Error::binomial || seen.error == Error::poisson ? 0 : -1e100;
    require("an observation", seen.value, {least, seen.error == Error::binomial ? 1 : 1e100});
    if (seen.error == Error::normal) require("a standard error", seen.size, {1e-100, 1e100});
    if (seen.error > Error::normal) require("a sample's size", seen.size, {1e-9, 1e15});
}

/// The observations that a fit uses.
class Evidence {
public:
    explicit Evidence(const std::vector<Observation>& observations) {
        std::map<std::size_t, std::vector<double>> sizes;
        for (const Observation& seen : observations) {
            check_observation(seen);
            if (seen.unseen) continue;
            rows_ = std::max(rows_, seen.row + 1);
            const bool known = seen.error != Observation::Error::unknown;
            (known ? with_error_ : without_error_).push_back(seen);
            if (!known && seen.value != 0) sizes[seen.column].push_back(std::abs(seen.value));
        }
        if (rows_ == 0) throw InvalidInput{"a fit needs at least one observation"};
        for (const Observation& seen : without_error_) {
            const std::vector<double>& column = sizes[seen.column];
            scales_.push_back(column.empty() ? 1 : std::max(quantiles_of(column).q50 / 10, 1e-100));
        }
    }

    /// The number of rows that a run needs to reach the last observation.
    std::size_t rows() const { return rows_; }

    const std::vector<Observation>& with_error() const { return with_error_; }
    const std::vector<Observation>& without_error() const { return without_error_; }

    /// Scores one run. `model(observation)` must return the run's value for that observation.
    Misfit misfit(const auto& model) const {
        double deviance = 0;
        for (const Observation& seen : with_error_) deviance += deviance_of(seen, model(seen));
        return {std::clamp(deviance, 0.0, 1e100),
                distance(model, std::mem_fn(&Observation::value))};
    }

    /// The root mean square of the differences in asinh(value / scale), over the observations
    /// without a stated error. asinh acts as a logarithm for large values but is defined at 0. A
    /// column's scale is a tenth of the median size of its non-zero observations.
    double distance(const auto& one, const auto& other) const {
        double squares = 0;
        for (std::size_t i = 0; i < scales_.size(); ++i) {
            const Observation& seen = without_error_[i];
            const double gap =
                std::asinh(one(seen) / scales_[i]) - std::asinh(other(seen) / scales_[i]);
            squares = std::fma(gap, gap, squares);
        }
        return scales_.empty() ? 0 : std::sqrt(squares / static_cast<double>(scales_.size()));
    }

    /// Returns a column's `value` moved by `gap` on the asinh scale that `distance` uses.
    double shifted(std::size_t column, double value, double gap) const {
        const auto seen = std::ranges::find(without_error_, column, &Observation::column);
        if (seen == without_error_.end() || gap == 0) return value;
        const double scale = *(scales_.begin() + (seen - without_error_.begin()));
        return scale * std::sinh(std::asinh(value / scale) + gap);
    }

private:
    std::vector<Observation> with_error_;
    std::vector<Observation> without_error_;
    std::vector<double> scales_;  // one for each observation in `without_error_`
    std::size_t rows_ = 0;
};

/// The cell of a run's table that was observed.
inline double cell_for(const Observation& seen, const Table& table) {
    require_column(table, seen.column);
    const std::size_t last = table.values.size() / table.columns - 1;
    require("an observation's row", seen.row, {0, static_cast<double>(last)});
    return table.values[seen.row * table.columns + seen.column];
}

}  // namespace padi::experiment::detail
