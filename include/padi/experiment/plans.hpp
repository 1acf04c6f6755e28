#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace padi::experiment {

struct EnsemblePlan {
    std::vector<double> values{};  ///< handed to each run, for a model that has factors
    std::uint64_t seed = 1;
    std::size_t replicates = 32;  ///< with a precision, the most that are run

    /// Ends the ensemble once the 95 % interval is within this share of the mean, on either side.
    std::optional<double> precision{};
    std::size_t column = 0;  ///< whose last row the precision applies to
};

struct Interval {
    double low = 0;
    double high = 0;
};

/// A number that a sensitivity analysis varies.
struct Factor {
    std::string name{};
    double reference = 0;  ///< its usual value

    /// Morris and Sobol explore this range, or else 10 % either side of the reference.
    /// One at a time keeps its steps inside it.
    std::optional<Interval> range{};
    bool whole = false;  ///< whether it takes whole numbers only

    /// Whether it is a day of the calendar, whose number has no percentages. It then moves by days,
    /// up to five either way, and one at a time gives the output's per cent for each day.
    bool day = false;
};

enum class Method { oat, morris, sobol };

struct SensitivityPlan {
    Method method = Method::oat;
    std::vector<Factor> factors{};
    std::uint64_t seed = 1;

    /// Morris's trajectories (20 unless given) or Sobol's base points (512). Not for oat.
    std::optional<std::size_t> samples{};
    std::size_t replicates = 1;  ///< runs of each set of values
    std::size_t column = 0;      ///< whose last row is the output
};

}  // namespace padi::experiment
