#pragma once

#include <padi/aphid.hpp>
#include <padi/census.hpp>
#include <padi/detail/text_writer.hpp>
#include <padi/field.hpp>
#include <padi/parameters.hpp>

#include <array>
#include <cstddef>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// CSV tables. The writers throw std::ios_base::failure if the stream fails, and ignore its locale.
namespace padi {
namespace detail {

inline std::vector<std::string_view> census_names() {
    std::vector<std::string_view> names;
    names.reserve(census_columns.size());
    for (const auto& column : census_columns) names.push_back(column.name);
    return names;
}

}  // namespace detail

/// Returns the names of the counts of a `Census` from `immigrants` to `sprays`, between commas.
/// There is no newline, so that the host can add columns of its own, such as the day.
inline std::string census_header() {
    std::string line = detail::csv_row(detail::census_names());
    line.pop_back();
    return line;
}

/// Returns the counts of `census` in the order of `census_header`, between commas and without a
/// newline.
inline std::string census_row(const Census& census) {
    std::vector<std::int64_t> counts;
    counts.reserve(detail::census_columns.size());
    for (const auto& column : detail::census_columns) counts.push_back(census.*column.count);
    std::string line = detail::csv_row(counts);
    line.pop_back();
    return line;
}

/// Writes the line "day,x,y", which heads the lines of `write_infections`. Throws
/// std::ios_base::failure if the stream fails.
inline void write_infections_header(std::ostream& out) {
    detail::TextWriter writer{out};
    writer.row("day", "x", "y");
    writer.finish();
}

/// Writes a CSV line with `day`, x and y for each of `plants`, which are usually that day's
/// `Simulation::newly_infected()`. Throws std::ios_base::failure if the stream fails.
inline void write_infections(std::ostream& out, int day, std::span<const Position> plants) {
    detail::TextWriter writer{out};
    for (const Position plant : plants) writer.row(day, plant.x, plant.y);
    writer.finish();
}

/// Writes a CSV table with a header, and a line for each aphid in the order of
/// `Simulation::for_each_aphid`. The columns are x, y, stage, age, virus and incubation, and also
/// wings if nymphs can have them. It takes a `Simulation` or an `AnySimulation`. Throws
/// std::ios_base::failure if the stream fails.
template <class Simulation>
void write_aphids(std::ostream& out, const Simulation& simulation) {
    static constexpr std::array stages{"nymph", "wingless", "winged"};
    static constexpr std::array states{"healthy", "incubating", "infective"};
    detail::TextWriter writer{out};
    bool wings = false;
    if constexpr (requires { simulation.census(), simulation.parameters(); })
        wings =
            simulation.census().nymphs_winged > 0 || detail::breeds_wings(simulation.parameters());
    const auto row = [&](const auto& wings_cell, const auto&... cells) {
        wings ? writer.row(cells..., wings_cell) : writer.row(cells...);
    };
    row("wings", "x", "y", "stage", "age", "virus", "incubation");
    simulation.for_each_aphid([&](const Aphid& aphid) {
        row(int{aphid.wings}, aphid.position.x, aphid.position.y,
            stages[static_cast<std::size_t>(aphid.stage)], aphid.age,
            states[static_cast<std::size_t>(aphid.virus)], aphid.incubation);
    });
    writer.finish();
}

}  // namespace padi
