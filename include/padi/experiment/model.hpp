#pragma once

#include <padi/random/stream.hpp>

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

namespace padi::experiment {

/// The exception for an experiment that was asked to stop. Its journal, if it has one, holds the
/// runs that had finished.
class Stopped : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What an experiment tells a `Model` about one run. It is valid only during that call of the
/// model.
struct Run {
    /// The values to run with: one for each factor or prior, in the plan's order.
    std::span<const double> values{};
    /// The seed and the replicate of the run. The model may set `place`, `day` and `purpose` in a
    /// copy, to make further streams.
    StreamKey key{};
    /// The cores that this run may use, 1 or more. Their number must not change its result.
    int threads = 1;

    /// If it is set, this function returns whether the run's result is no longer needed.
    std::function<bool()> unwanted{};
    /// The number of rows that will be read, so that the table may end there. 0 means all rows.
    std::size_t rows = 0;

    /// Throws Stopped if the run's result is no longer needed. A long run should call it now and
    /// then, say once a day, and let the exception pass.
    void leave_if_unwanted() const {
        if (unwanted && unwanted()) throw Stopped{"the run was cut short"};
    }
};

/// The result of one run, with a row for each day and a column for each variable.
struct Table {
    /// The number of values in a row, 1 or more.
    std::size_t columns = 1;
    /// The values, row after row, in one or more whole rows. Each must be finite and within ±10¹⁰⁰.
    std::vector<double> values{};
};

/// Anything that can be called with a `Run`, and returns a `Table` or a single number. It is called
/// from several threads at once, and its result must depend on `run.values` and `run.key` alone.
/// Experiments use two more members if the model has them:
///
///     void check(std::span<const double> values) const;            // throws if they cannot run
///     std::uint64_t memory(std::span<const double> values) const;  // a run's peak, in bytes
template <class M>
concept Model = requires(const M& model, const Run& run) {
    { model(run) } -> std::same_as<Table>;
}
|| requires(const M& model, const Run& run) {
    { model(run) } -> std::convertible_to<double>;
};

}  // namespace padi::experiment
