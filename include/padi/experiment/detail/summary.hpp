#pragma once

#include <padi/experiment/detail/failure.hpp>
#include <padi/experiment/detail/statistics.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace padi::experiment::detail {

inline std::vector<std::vector<Summary>> summarise(const Outputs& outputs) {
    const double reach = half_width(outputs.size());
    std::vector<std::vector<Summary>> summary(outputs.rows());
    for (std::size_t row = 0; row < outputs.rows(); ++row) {
        for (std::size_t column = 0; column < outputs.columns(); ++column) {
            std::vector<double> values = outputs.across_runs(row, column);
            std::sort(values.begin(), values.end());
            const double mean = mean_of(values);
            const double sd = std::sqrt(variance_of(values));
            summary[row].push_back({mean, sd, std::fma(-reach, sd, mean), std::fma(reach, sd, mean),
                                    quantile_of(values, 50), quantile_of(values, 500),
                                    quantile_of(values, 950)});
        }
    }
    return summary;
}

inline bool any_spread(const std::vector<std::vector<Summary>>& summary) {
    const auto varies = [](const Summary& cell) { return cell.sd > 0; };
    return std::any_of(summary.begin(), summary.end(), [&](const std::vector<Summary>& row) {
        return std::any_of(row.begin(), row.end(), varies);
    });
}

/// Says when the replicates so far give an interval that is narrow enough.
class PrecisionRule {
public:
    explicit PrecisionRule(const EnsemblePlan& plan) : plan_{plan} {
        if (plan.precision && !(*plan.precision > 0 && *plan.precision < 1)) {
            throw InvalidInput{
                join("precision = ", *plan.precision,
                     " is out of range: it is a share of the mean, between 0 and 1")};
        }
    }

    /// Adds the next replicate by Welford's update, and returns whether the precision is reached.
    bool operator()(const Outputs& outputs, std::size_t replicate) {
        require("column", plan_.column, {0, static_cast<double>(outputs.columns() - 1)});
        const double value = outputs.at(replicate, outputs.rows() - 1, plan_.column);
        const double step = value - mean_;
        mean_ += step / static_cast<double>(++count_);
        squares_ = std::fma(step, value - mean_, squares_);
        if (count_ < fewest || mean_ == 0) return false;

        // Student's t is above 1.95 and is slow to work out, so most calls do without it.
        const double allowed = *plan_.precision * std::abs(mean_);
        met_ = 1.95 * sd() <= allowed * std::sqrt(static_cast<double>(count_)) &&
               half_width(count_) * sd() <= allowed;
        return met_;
    }

    bool met() const { return met_; }

    void explain(std::vector<std::string>& notes) const {
        if (!plan_.precision || (met_ && squares_ > 0)) return;
        if (met_) {
            notes.push_back(join("The first ", count_, " replicates all gave ", mean_,
                                 ", so the interval has no width. A rare outcome may be missed."));
        } else if (count_ < fewest) {
            notes.push_back(
                join("The precision is not judged on fewer than ", fewest, " replicates."));
        } else if (mean_ == 0) {
            notes.emplace_back("The mean is 0, so no precision relative to it can be reached.");
        } else {
            const double reached = half_width(count_) * sd() / std::abs(mean_);
            const double shortfall = reached / *plan_.precision;
            notes.push_back(
                join("The precision of ", *plan_.precision, " was not reached: ", count_,
                     " replicates gave ", std::ceil(reached * 1e4) / 1e4, ". It would take about ",
                     std::ceil(static_cast<double>(count_) * shortfall * shortfall), "."));
        }
    }

private:
    /// With fewer replicates than this, a few that agreed by luck could end the ensemble with too
    /// narrow an interval.
    static constexpr std::size_t fewest = 10;

    double sd() const { return std::sqrt(squares_ / static_cast<double>(count_ - 1)); }

    EnsemblePlan plan_;
    std::size_t count_ = 0;
    double mean_ = 0;
    double squares_ = 0;
    bool met_ = false;
};

}  // namespace padi::experiment::detail
