#pragma once

#include <padi/io/detail/check_outline.hpp>
#include <padi/scenario/detail/read_value.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// Reads a boundary and zones from TOML.
namespace padi::scenarios {

inline void read_value(const Key& key, const toml::node& node, Vertex& into) {
    const toml::array* pair = node.as_array();
    if (!pair || pair->size() != 2) refuse_value(key, node, "[east, north] for each vertex");
    const Key coordinate{key.name, {-1e9, 1e9}};
    read_value(coordinate, pair->front(), into.x);
    read_value(coordinate, pair->back(), into.y);
}

/// Reads a ring, a polygon or a list of polygons, according to the type Part.
template <class Part>
void read_parts(const Key& key, const toml::node& node, std::vector<Part>& into) {
    if (!node.is_array())
        refuse_value(key, node, "lists of polygons, their rings and those rings' vertices");
    for (const toml::node& element : *node.as_array()) {
        if constexpr (std::is_same_v<Part, Vertex>) {
            read_value(key, element, into.emplace_back());
        } else {
            read_parts(key, element, into.emplace_back());
        }
    }
}

/// Reads an outline, given as a file's name, as one ring in metres, or as the table that a run.toml
/// has.
inline void read_value(const Key& key, const toml::node& node, OutlineValue& into) {
    if (is_none(node)) return void(into = {});
    const toml::table* table = node.as_table();
    if (!table && !node.is_array())
        return read_value(key, node, into.emplace<std::filesystem::path>());
    Outline outline;
    if (table) {
        outline.epsg = detail::epsg_named((*table)["system"].value_or(std::string_view{}));
        const bool known =
            detail::is_in_degrees(outline.epsg) || detail::is_in_metres(outline.epsg);
        if (!table->contains("polygons") || table->size() != 1U + known)
            refuse_value(
                key, node,
                R"(a table with polygons and perhaps a known system, such as "EPSG:4326")");
        read_parts(key, *table->get("polygons"), outline.polygons);
    } else {
        read_parts(key, node, outline.polygons.emplace_back().emplace_back());
    }
    try {
        if (outline.polygons.empty()) refuse("it has no polygon");
        detail::check_outline(outline);
    } catch (const InvalidInput& refusal) {
        refuse(key.name, ": ", refusal.what());
    }
    into = std::move(outline);
}

/// The limit on the cells in all of a scenario's zones together. A cell takes four bytes in each
/// copy of the settings.
inline constexpr std::int64_t max_grid_cells = 100'000'000;

[[noreturn]] inline void refuse_large_grids() {
    refuse("the zones' grids have over ", detail::readable(max_grid_cells),
           " cells in all: use a larger block");
}

/// Reads a zone's grid from run lengths. The runs of blocks lie outside and inside the zone by
/// turns, starting outside.
inline void read_value(const Key& key, const toml::node& node, std::optional<Grid>& into) {
    const toml::table* table = node.as_table();
    if (!table || table->size() != 3 ||
        !(table->contains("block") && table->contains("columns") && table->contains("runs")))
        refuse_value(key, node, "a table with block, columns and runs");
    std::int64_t block = 0;
    std::int64_t columns = 0;
    std::vector<std::int64_t> runs;
    read_value({"zone.grid.block", {1, detail::max_side}}, *table->get("block"), block);
    read_value({"zone.grid.columns", {1, detail::max_side}}, *table->get("columns"), columns);
    read_value({"zone.grid.runs", {0, 1e11}}, *table->get("runs"), runs);
    std::int64_t cells = 0;
    for (const std::int64_t run : runs) {
        cells += run;
        if (cells > max_grid_cells) refuse_large_grids();
    }
    if (cells == 0 || cells % columns != 0)
        refuse("zone.grid.runs add up to ", cells, ", which does not fill rows of ", columns);
    const Field least{(columns - 1) * block + 1, (cells / columns - 1) * block + 1};
    detail::require("the side of zone.grid in plants", std::max(least.width, least.height),
                    {1, detail::max_side});
    std::uint32_t* cell = &into.emplace(least, block)(0, 0);
    for (std::size_t i = 0; i < runs.size(); ++i) cell = std::fill_n(cell, runs[i], i % 2 == 1);
}

inline void read_zone_key(const std::string& name, const toml::node& value, ScenarioZone& into) {
    Zone& zone = into.zone;
    bool is_number = false;
    detail::for_each_key(zone, [&](const Key& key, auto& number) {
        if (key.name == name) read_value(key, value, number);
        is_number = is_number || key.name == name;
    });
    if (is_number) return;
    if (name == "zone.name") return read_value({name}, value, zone.name);
    if (name == "zone.area") return read_value({name}, value, zone.area.emplace());
    if (name == "zone.polygon") return read_value({name}, value, into.polygon);
    if (name == "zone.grid") return read_value({name}, value, zone.grid);
    if (name == "zone.feature") return read_value({name}, value, into.feature);
    if (name != "zone.crop") {
        refuse("unknown key ", name,
               ": a zone has name, area, margin, polygon, feature, grid, crop, susceptibility, "
               "landing, infected, aphids and infective_fraction");
    }
    if (!value.is_boolean()) refuse_value({name}, value, "true or false");
    zone.crop = value.as_boolean()->get();
}

inline void read_value(const Key& key, const toml::node& node, std::vector<ScenarioZone>& into) {
    std::int64_t grid_cells = 0;
    read_tables(key, node, R"([[zone]] or [{name = "edge", margin = 6}])", into,
                [&](const toml::table& table) {
                    ScenarioZone zone;
                    for (const auto& [name, value] : table)
                        read_zone_key(join("zone.", name.str()), value, zone);
                    if (zone.zone.grid) grid_cells += std::ssize(zone.zone.grid->values());
                    if (grid_cells > max_grid_cells) refuse_large_grids();
                    detail::check_name(zone.zone.name);
                    if (!zone.feature.empty() &&
                        !std::holds_alternative<std::filesystem::path>(zone.polygon))
                        refuse("zone.feature has no effect unless zone.polygon is a file");
                    return zone;
                });
}

}  // namespace padi::scenarios
