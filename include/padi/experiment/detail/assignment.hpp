#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/experiment/detail/failure.hpp>
#include <padi/experiment/model.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace padi::experiment::detail {

inline std::string table_bytes(const Table& table) {
    std::string bytes = to_bytes(std::uint64_t{table.columns}, std::uint64_t{table.values.size()});
    for (const double value : table.values) padi::detail::append_bytes(bytes, value);
    return bytes;
}

inline Table read_table(ByteReader& fields) {
    Table table{fields.get_size()};
    for (auto left = fields.get_size(); left > 0; --left)
        table.values.push_back(fields.get<double>());
    return table;
}

/// Consecutive runs for one thread to do in turn, with the threads and bytes reserved for them.
struct Assignment {
    std::int32_t rank = 0;
    std::int32_t threads = 1;
    std::size_t first = 0;
    std::size_t count = 0;
    std::uint64_t memory = 0;

    static Assignment read(ByteReader& fields) {
        return {fields.get<std::int32_t>(), fields.get<std::int32_t>(), fields.get_size(),
                fields.get_size(), fields.get<std::uint64_t>()};
    }
};

inline void append_bytes(std::string& bytes, const Assignment& runs) {
    bytes += to_bytes(runs.rank, runs.threads, std::uint64_t{runs.first}, std::uint64_t{runs.count},
                      runs.memory);
}

/// The results of an assignment, which may have ended before all its runs were done.
struct Outcome {
    Assignment assignment{};
    bool full = false;            ///< whether it ended early for lack of time or room
    Failure failure{};            ///< the failure, if any, of the run after the last table
    std::vector<Table> tables{};  ///< one table for each finished run, in order

    static Outcome read(ByteReader& fields) {
        Outcome outcome{Assignment::read(fields), fields.get<bool>(), Failure::read(fields)};
        while (fields.left() > 0) outcome.tables.push_back(read_table(fields));
        return outcome;
    }
};

inline void append_bytes(std::string& bytes, const Outcome& outcome) {
    bytes += to_bytes(outcome.assignment, outcome.full, outcome.failure);
    for (const Table& table : outcome.tables) bytes += table_bytes(table);
}

}  // namespace padi::experiment::detail
