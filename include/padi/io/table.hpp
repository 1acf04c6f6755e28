#pragma once

#include <padi/aphid.hpp>
#include <padi/census.hpp>
#include <padi/detail/text_writer.hpp>
#include <padi/field.hpp>

#include <array>
#include <cstddef>
#include <ostream>
#include <span>
#include <string>

// CSV tables. The writers throw std::ios_base::failure if the stream fails, and ignore its locale.
namespace padi {

/// The names of a census's columns, between commas. There is no newline, so that the host can add
/// columns of its own, such as the day.
inline std::string census_header() {
    std::string line;
    for (const auto& column : detail::census_columns) line.append(",").append(column.name);
    return line.substr(1);
}

/// The counts, in the order of `census_header`.
inline std::string census_row(const Census& census) {
    std::string line;
    for (const auto& column : detail::census_columns)
        line += detail::join(",", census.*column.count);
    return line.substr(1);
}

inline void write_infections_header(std::ostream& out) {
    detail::TextWriter writer{out};
    writer.put("day,x,y\n");
    writer.finish();
}

/// Writes a line for each plant. Give it each day's `newly_infected()`, after the header.
inline void write_infections(std::ostream& out, int day, std::span<const Position> plants) {
    const std::string start = detail::join(day, ",");
    detail::TextWriter writer{out};
    for (const Position plant : plants) writer.put(start, plant.x, ',', plant.y, '\n');
    writer.finish();
}

/// Writes a header, and a line for each aphid in the order of `for_each_aphid`.
template <class Simulation>
void write_aphids(std::ostream& out, const Simulation& simulation) {
    static constexpr std::array stages{"nymph", "wingless", "winged"};
    static constexpr std::array states{"healthy", "incubating", "infective"};
    detail::TextWriter writer{out};
    writer.put("x,y,stage,age,virus,incubation\n");
    simulation.for_each_aphid([&](const Aphid& aphid) {
        writer.put(aphid.position.x, ',', aphid.position.y, ',',
                   stages[static_cast<std::size_t>(aphid.stage)], ',', aphid.age, ',',
                   states[static_cast<std::size_t>(aphid.virus)], ',', aphid.incubation, '\n');
    });
    writer.finish();
}

}  // namespace padi
