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

/// The names of a census's columns up to `sprays`, between commas. There is no newline, so that the
/// host can add columns of its own, such as the day.
inline std::string census_header() {
    std::string line = detail::csv_row(detail::census_names());
    line.pop_back();
    return line;
}

/// The counts, in the order of `census_header`.
inline std::string census_row(const Census& census) {
    std::vector<std::int64_t> counts;
    counts.reserve(detail::census_columns.size());
    for (const auto& column : detail::census_columns) counts.push_back(census.*column.count);
    std::string line = detail::csv_row(counts);
    line.pop_back();
    return line;
}

inline void write_infections_header(std::ostream& out) {
    detail::TextWriter writer{out};
    writer.row("day", "x", "y");
    writer.finish();
}

/// Writes a line for each plant. Give it each day's `newly_infected()`, after the header.
inline void write_infections(std::ostream& out, int day, std::span<const Position> plants) {
    detail::TextWriter writer{out};
    for (const Position plant : plants) writer.row(day, plant.x, plant.y);
    writer.finish();
}

/// Writes a header, and a line for each aphid in the order of `for_each_aphid`. Where nymphs can
/// have wings, a last column says which do.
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
