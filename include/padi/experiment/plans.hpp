#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace padi::experiment {

/// What `ensemble` is to run.
struct EnsemblePlan {
    /// The values that every run gets as `Run::values`. A model without factors needs none.
    std::vector<double> values{};
    /// The seed that every run gets in `Run::key`.
    std::uint64_t seed = 1;
    /// The number of runs, from 1 to 10⁸. With a `precision`, it is the most that are run.
    std::size_t replicates = 32;

    /// If set, the ensemble ends once the mean's 95 % interval is within this share of the mean on
    /// either side. Fewer than 10 replicates never count as precise, and nor does a mean of 0.
    std::optional<double> precision{};
    /// The column, from 0, to whose last row the precision applies.
    std::size_t column = 0;
};

/// A range of numbers that includes both its ends. They must be finite.
struct Interval {
    /// The lower end.
    double low = 0;
    /// The upper end, which must be above `low`.
    double high = 0;
};

/// A number that a sensitivity analysis varies.
struct Factor {
    /// The factor's name in results and messages. No two factors of a plan may share one.
    std::string name{};
    /// The factor's usual value, which must be finite.
    double reference = 0;

    /// The values that Morris's and Sobol's methods explore. Without a range they explore 10 %
    /// either side of the reference, which then must not be 0. `Method::oat` keeps its steps inside
    /// the range, and needs the reference to lie in it.
    std::optional<Interval> range{};
    /// Whether the factor takes whole numbers only.
    bool whole = false;

    /// Whether the factor is a day of the calendar, of which a percentage has no meaning. It then
    /// moves by up to five days either way in place of 10 %, and `Method::oat` gives the output's
    /// change in per cent for each day.
    bool day = false;
};

/// A method of sensitivity analysis. docs/sensitivity.md describes each.
enum class Method {
    /// Each factor is moved alone, one at a time, by up to 10 %. This gives elasticities and
    /// curves.
    oat,
    /// Morris's elementary effects screen many factors with few runs.
    morris,
    /// Sobol's indices share out the output's variance among the factors.
    sobol
};

/// What `sensitivity` is to run. The plan may come to at most 10⁸ runs.
struct SensitivityPlan {
    /// The method of analysis.
    Method method = Method::oat;
    /// The 1 to 1000 factors to vary. A run gets their values in this order.
    std::vector<Factor> factors{};
    /// The seed of the runs, and of the method's own sampling.
    std::uint64_t seed = 1;

    /// The number of Morris's trajectories (20 if empty) or of Sobol's base points (512 if empty).
    /// It must be empty for `Method::oat`.
    std::optional<std::size_t> samples{};
    /// The number of runs at each set of values, 1 or more.
    std::size_t replicates = 1;
    /// The column, from 0, whose last row is the output that is analysed.
    std::size_t column = 0;
};

/// What `contrast` is to run. A run gets the values of its choice, and then its year if there are
/// any years. The plan may come to at most 10⁸ runs.
struct ContrastPlan {
    /// The values of each of 1 to 10,000 choices. The others are compared with the first.
    std::vector<std::vector<double>> choices{};
    /// Up to 10,000 years, or numbers for any other conditions under which every choice is run.
    std::vector<double> years{};
    /// The seed that every run gets in `Run::key`.
    std::uint64_t seed = 1;
    /// The number of runs of each choice in each year, 1 or more.
    std::size_t replicates = 10;
    /// The column, from 0, whose last row is the output that is compared.
    std::size_t column = 0;
};

/// A number that `fit` estimates, with what is believed of it before the observations: that it is
/// uniform over a range.
struct Prior {
    /// The number's name in notes and messages. No two priors of a plan may share one.
    std::string name{};
    /// The values that the number may take.
    Interval range{};
    /// Whether it is the number's logarithm that is uniform. The range must then lie above 0.
    bool logarithmic = false;
    /// Whether the number takes whole values only.
    bool whole = false;
};

/// A measurement of one cell of a model's table, for `fit`.
struct Observation {
    /// How a measurement scatters about the model's value.
    enum class Error {
        /// The scatter is not known, so the fit uses the distance from a run, and ignores `size`.
        unknown,
        /// The scatter is normal, and `size` is its standard error.
        normal,
        /// The value is the share, from 0 to 1, of `size` units that were sampled.
        binomial,
        /// The value is the mean count on `size` units that were sampled.
        poisson,
    };

    /// The cell's row in the model's table, from 0.
    std::size_t row = 0;
    /// The cell's column in the model's table, from 0.
    std::size_t column = 0;
    /// The value that was measured, in the unit of that column.
    double value = 0;
    /// How the value scatters about the model's.
    Error error = Error::unknown;
    /// The standard error or the number of units, as `error` says. A known error needs it above 0.
    double size = 0;
    /// Whether the observation is held back, so that the fit is checked against it and does not use
    /// it.
    bool unseen = false;
};

/// What `fit` is to estimate, and from which observations.
struct FitPlan {
    /// The 1 to 100 numbers to estimate. A run gets their values in this order.
    std::vector<Prior> priors{};
    /// The measurements of the model's table.
    std::vector<Observation> observations{};
    /// The seed of the runs, and of the sampler's own draws.
    std::uint64_t seed = 1;
    /// The number of samples of the posterior, from 10 to 10⁵.
    std::size_t particles = 500;

    /// The most runs that the fit may make, from 4 for each particle to 10⁸. For k priors the
    /// default is 60 (k + 1) for each particle, or a third of that if no observation has a known
    /// error.
    std::optional<std::size_t> runs{};
};

}  // namespace padi::experiment
