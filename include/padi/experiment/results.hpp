#pragma once

#include <padi/detail/text.hpp>

#include <cstddef>
#include <deque>
#include <stdexcept>
#include <string>
#include <vector>

namespace padi::experiment {

namespace detail {
class Collector;
}

/// The tables of many runs, all of one shape. Only an experiment fills it.
class Outputs {
public:
    /// Returns the number of runs.
    std::size_t size() const { return values_.empty() ? 0 : values_.size() / (rows_ * columns_); }

    /// Returns the number of rows in each run's table.
    std::size_t rows() const { return rows_; }

    /// Returns the number of columns in each run's table.
    std::size_t columns() const { return columns_; }

    /// Returns one cell of one run's table. All three indices count from 0. Throws
    /// std::out_of_range if there is no such cell.
    double at(std::size_t run, std::size_t row, std::size_t column) const {
        if (run >= size() || row >= rows_ || column >= columns_) {
            throw std::out_of_range{
                padi::detail::join("no output at run ", run, ", row ", row, ", column ", column)};
        }
        return values_[(run * rows_ + row) * columns_ + column];
    }

    /// Returns one cell of every run's table, in the order of the runs. Throws std::out_of_range if
    /// the tables have no such cell.
    std::vector<double> across_runs(std::size_t row, std::size_t column) const {
        std::vector<double> cells(size());
        for (std::size_t run = 0; run < cells.size(); ++run) cells[run] = at(run, row, column);
        return cells;
    }

private:
    friend class detail::Collector;

    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::deque<double> values_;  // grows without the second copy that a vector would need
};

/// The statistics of one cell over the replicates of an ensemble, in that cell's unit. Quantiles
/// are interpolated as NumPy's are by default.
struct Summary {
    /// The mean of the replicates.
    double mean = 0;
    /// The sample standard deviation, or 0 for a single replicate.
    double sd = 0;
    /// The lower end of the mean's 95 % interval, from Student's t.
    double ci_low = 0;
    /// The upper end of that interval.
    double ci_high = 0;
    /// The 5 % quantile of the replicates.
    double q05 = 0;
    /// The median of the replicates.
    double q50 = 0;
    /// The 95 % quantile of the replicates.
    double q95 = 0;
};

/// The result of `ensemble`. It is empty on every rank but 0.
struct Ensemble {
    /// The table of each replicate, in order from replicate 0.
    Outputs replicates{};
    /// The statistics of each cell, as `summary[row][column]`.
    std::vector<std::vector<Summary>> summary{};
    /// Whether the plan asked for a precision and the ensemble reached it.
    bool precise = false;
    /// Sentences about the result that its reader should see, such as why it is not precise.
    std::vector<std::string> notes{};
};

/// One point of a sensitivity analysis: a value for each factor, and what the model gave there.
struct Set {
    /// The factors' values, in the plan's order.
    std::vector<double> values{};
    /// The number of the first replicate that was run at these values.
    std::size_t first_replicate = 0;
    /// The output of each run, from `first_replicate` on.
    std::vector<double> outputs{};
    /// The mean of `outputs`.
    double mean = 0;
};

/// A measure of one factor's influence, with its 95 % bootstrap interval.
struct Index {
    /// The name of the factor that is measured.
    std::string factor{};
    /// The name of the measure: "elasticity" or "semi_elasticity" for one at a time; "mu_star",
    /// "mu" or "sigma" for Morris; "first_order" or "total" for Sobol.
    std::string name{};
    /// The estimate of the measure.
    double value = 0;
    /// The lower end of the estimate's 95 % interval.
    double ci_low = 0;
    /// The upper end of that interval.
    double ci_high = 0;
    /// Whether the measure could be worked out. If not, its numbers are 0 and a note says why.
    bool defined = true;
};

/// A point on a one-at-a-time curve: how the output answers a change of one factor.
struct Response {
    /// The factor's change from its reference, in per cent, or in days if the factor is a day.
    double factor_change = 0;
    /// The output's change from its value at the reference, in per cent.
    double output_change = 0;
};

/// The result of `sensitivity`. It is empty on every rank but 0.
struct Sensitivity {
    /// Every set of values that was run, with its outputs.
    std::vector<Set> sets{};
    /// The measures of influence, factor by factor in the plan's order.
    std::vector<Index> indices{};

    /// For `Method::oat`, each factor's curve from left to right. There are none for the other
    /// methods, or if the output at the reference is 0.
    std::vector<std::vector<Response>> curves{};
    /// Sentences about the result that its reader should see, such as the ranges that were assumed.
    std::vector<std::string> notes{};
};

/// A mean with its 95 % interval, from Student's t.
struct Mean {
    /// The mean itself.
    double value = 0;
    /// The lower end of the interval.
    double ci_low = 0;
    /// The upper end of the interval.
    double ci_high = 0;
};

/// What one choice of a contrast gave. Its statistics are over units. With two or more years a unit
/// is the mean of one year's runs, and otherwise it is a single run.
struct Choice {
    /// The output of each run, by year and then by replicate.
    std::vector<double> outputs{};
    /// The value of each unit, in the order of the years or the replicates.
    std::vector<double> units{};
    /// The mean of the units.
    Mean mean{};
    /// The mean of this choice's units less those of the first choice, taken in pairs.
    Mean difference{};
    /// The share of the units, from 0 to 1, in which this choice was the lowest. Ties are shared.
    double lowest = 0;
    /// The share of the units, from 0 to 1, in which this choice was the highest. Ties are shared.
    double highest = 0;
};

/// The result of `contrast`. It is empty on every rank but 0.
struct Contrast {
    /// What each choice gave, in the plan's order.
    std::vector<Choice> choices{};
    /// Sentences about the result that its reader should see, such as a limit of the intervals.
    std::vector<std::string> notes{};
};

/// A summary of the distribution of one number in a `Fit`.
struct Quantiles {
    /// The mean of the distribution.
    double mean = 0;
    /// The 5 % quantile of the distribution.
    double q05 = 0;
    /// The median of the distribution.
    double q50 = 0;
    /// The 95 % quantile of the distribution.
    double q95 = 0;
};

/// The result of `fit`. It is empty on every rank but 0.
struct Fit {
    /// Samples of the posterior, all of equal weight. Each has a value for each prior.
    std::vector<std::vector<double>> samples{};
    /// A summary of the samples for each prior, in the plan's order.
    std::vector<Quantiles> posteriors{};
    /// The sample that lies nearest to the medians of the posteriors.
    std::vector<double> central{};

    /// The tables of up to 200 new runs, made at the samples.
    Outputs predictions{};

    /// For each observation, what those runs predict for it, with its own error added.
    std::vector<Quantiles> expected{};

    /// The number of runs that the fit made, the predictions included.
    std::size_t runs = 0;
    /// The power to which the likelihood was raised, up to 1. It is below 1 if the runs ran out,
    /// and the posterior is then too wide.
    double power = 1;
    /// The last limit on a run's distance from the observations whose error is unknown.
    double tolerance = 0;
    /// Whether the model reproduces the observations. If it does not, a note says so.
    bool fits = true;
    /// Sentences about the result that its reader should see.
    std::vector<std::string> notes{};
};

}  // namespace padi::experiment
