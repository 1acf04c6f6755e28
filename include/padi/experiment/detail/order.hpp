#pragma once

#include <padi/experiment/detail/bytes.hpp>
#include <padi/experiment/detail/failure.hpp>
#include <padi/experiment/model.hpp>

#include <cstdint>
#include <string>
#include <vector>

namespace padi::experiment::detail {

/// Consecutive runs for one thread to do in turn, and what is set aside for them.
struct Order {
    std::int32_t rank = 0;
    std::int32_t threads = 1;
    std::uint64_t first = 0;
    std::uint64_t count = 0;
    std::uint64_t memory = 0;
};

/// What came of an order.
struct Report {
    Order order{};
    bool full = false;            ///< there was no time or room for more runs
    Failure failure{};            ///< of the run after the last table
    std::vector<Table> tables{};  ///< of the order's first runs

    static Report read(Unpacker& fields) {
        Report report{fields.plain<Order>(), fields.plain<bool>(), Failure::read(fields)};
        while (!fields.empty()) report.tables.push_back(fields.table());
        return report;
    }
};

inline void put(std::string& bytes, const Report& report) {
    bytes += pack(report.order, report.full, report.failure);
    for (const Table& table : report.tables) put(bytes, table);
}

}  // namespace padi::experiment::detail
