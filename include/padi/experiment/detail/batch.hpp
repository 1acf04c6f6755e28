#pragma once

#include <padi/experiment/detail/failure.hpp>
#include <padi/experiment/model.hpp>
#include <padi/experiment/results.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>

namespace padi::experiment::detail {

/// Keeps replicate numbers within a StreamKey, and a mistyped count from filling the memory.
inline constexpr double most_runs = 1e8;

/// An experiment as the scheduler sees it: runs numbered set by set, with the model's type erased.
struct Batch {
    std::string identity;  ///< differs between batches whose runs differ
    std::string extent;    ///< tells apart batches of one identity that stop at different runs
    std::size_t sets = 1;
    std::size_t replicates = 1;

    /// Whether this batch is one of a sequence in which each batch's runs depend on the outputs of
    /// earlier batches. If so, every rank gets the outputs.
    bool sequential = false;

    std::function<void()> check;
    std::function<std::uint64_t(std::size_t set)> memory;
    std::function<std::string(std::size_t index)> name;
    std::function<Table(std::size_t index, Run run)> run;

    /// An optional stopping rule. It sees each run once, in order, and returns true to end the
    /// batch.
    std::function<bool(const Outputs& outputs, std::size_t index)> enough;

    std::size_t size() const { return sets * replicates; }
};

inline StreamKey key_of(std::uint64_t seed, std::size_t replicate) {
    return {.seed = seed, .replicate = static_cast<std::uint32_t>(replicate)};
}

// The optional members are looked for by name too, so that one with a wrong signature fails to
// compile instead of being passed over.

template <Model M>
void check(const M& model, [[maybe_unused]] std::span<const double> values) {
    if constexpr (
        requires { &M::check; } || requires { model.check(values); })
        model.check(values);
}

template <Model M>
std::uint64_t memory(const M& model, [[maybe_unused]] std::span<const double> values) {
    if constexpr (
        requires { &M::memory; } || requires { model.memory(values); }) {
        return model.memory(values);
    } else {
        return 0;
    }
}

template <Model M>
Table table_of(const M& model, const Run& run) {
    if constexpr (std::same_as<decltype(model(run)), Table>) {
        Table table = model(run);
        if (table.columns == 0 || table.values.empty() ||
            table.values.size() % table.columns != 0) {
            throw std::runtime_error{join("the model gave ", table.values.size(),
                                          " values, which do not fill rows of ", table.columns)};
        }
        return table;
    } else {
        return {1, {static_cast<double>(model(run))}};
    }
}

inline void require_column(const Table& table, std::size_t column) {
    require("column", column, {0, static_cast<double>(table.columns - 1)});
}

/// The last value of a column, as a table of its own.
inline Table last_of(const Table& table, std::size_t column) {
    require_column(table, column);
    return {1, {table.values[table.values.size() - table.columns + column]}};
}

/// Beyond 10¹⁰⁰ a sum of squares could overflow, and NaN would spread through the statistics.
inline void require_finite(const Table& table) {
    for (std::size_t cell = 0; cell < table.values.size(); ++cell) {
        if (std::abs(table.values[cell]) <= 1e100) continue;
        std::string message = join("the model gave ", table.values[cell]);
        if (table.values.size() > 1) {
            message += join(" in row ", cell / table.columns, ", column ", cell % table.columns);
        }
        throw std::runtime_error{message + ": a result must be finite and within 1e100 of 0"};
    }
}

}  // namespace padi::experiment::detail
