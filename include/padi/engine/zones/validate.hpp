#pragma once

#include <padi/engine/zones/zone_map.hpp>
#include <padi/parameter_keys.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

// The checks of a boundary and of zones. They throw InvalidInput.
namespace padi::detail {

inline void check_area(std::string_view name, const Area& area, const Field& field) {
    if (area.x0 < 0 || area.y0 < 0 || area.x0 >= area.x1 || area.y0 >= area.y1 ||
        area.x1 > field.width || area.y1 > field.height) {
        refuse(name, " = [", area.x0, ", ", area.y0, ", ", area.x1, ", ", area.y1,
               "] is out of range: allowed 0 <= x0 < x1 <= ", field.width,
               " and 0 <= y0 < y1 <= ", field.height);
    }
}

/// Checks the polygons, and returns their total number of vertices.
inline std::size_t check_polygons(std::string_view name, const std::vector<Polygon>& polygons) {
    std::size_t vertices = 0;
    for (const Polygon& polygon : polygons) {
        if (polygon.empty()) refuse(name, " has a polygon without a ring");
        for (const std::vector<Vertex>& ring : polygon) {
            if (ring.size() < 3) refuse(name, " has a ring of fewer than three vertices");
            vertices += ring.size();
        }
        for_each_side(polygon, [&](Vertex vertex, Vertex) {
            for (const double metres : {vertex.x, vertex.y}) require(name, metres, {-1e9, 1e9});
        });
    }
    return vertices;
}

/// A zone's name is written into CSV tables, so a spreadsheet must not take it for a formula.
inline void check_name(std::string_view name) {
    if (name.empty()) refuse("zone.name is missing");
    if (name.size() > 100 ||
        std::string_view{"=+-@( "}.find(name.front()) != std::string_view::npos ||
        std::ranges::any_of(name, [](unsigned char c) { return c < ' '; })) {
        refuse("zone.name = \"", name.substr(0, 100),
               "\" is refused: allowed one line of up to 100 bytes, which starts with none of = + "
               "- @ ( or a space");
    }
}

inline void check_zone(const Zone& zone, const Field& field) {
    for_each_key(zone, [](const Key& key, const auto& value) {
        require(key.name, std::optional<double>{value}.value_or(key.range.low), key.range);
    });
    if (zone.area.has_value() + zone.margin.has_value() + !zone.polygon.empty() +
            zone.grid.has_value() >
        1)
        refuse("give only one of area, margin and polygon", zone.grid ? ", or else a grid" : "");
    if (zone.area) check_area("zone.area", *zone.area, field);
    if (!zone.grid) return;
    const auto blocks = [&](std::int64_t plants) { return (plants - 1) / zone.grid->block() + 1; };
    if (zone.grid->columns() != blocks(field.width) || zone.grid->rows() != blocks(field.height) ||
        zone.grid->values().empty())
        refuse("its grid has ", zone.grid->rows(), " rows of ", zone.grid->columns(),
               " where blocks of ", zone.grid->block(), " make ", blocks(field.height), " rows of ",
               blocks(field.width), ", so it is of another field");
}

inline void check_zones(const Parameters& parameters) {
    for (const Spray& spray : parameters.spray) {
        if (spray.area) check_area("spray.area", *spray.area, parameters.field);
        if (!spray.zone.empty() && number_of_zone(spray.zone, parameters) > parameters.zone.size())
            refuse("spray.zone = \"", spray.zone, "\" is the name of no zone");
    }
    if (parameters.boundary.empty() && parameters.zone.empty()) return;
    require("with a boundary or zones, field.height", parameters.field.height, {1, 1e6});
    require("the number of zones", parameters.zone.size(), {0, outside_field - 1});
    if (!parameters.boundary.empty() && parameters.field.edges != Edges::absorb)
        refuse("with field.boundary, field.edges must be \"absorb\"");
    std::size_t vertices = check_polygons("field.boundary", parameters.boundary);
    std::size_t number = 0;
    for (const Zone& zone : parameters.zone) {
        check_name(zone.name);
        if (number_of_zone(zone.name, parameters) != ++number)
            refuse("two zones are called \"", zone.name, "\"");
        try {
            check_zone(zone, parameters.field);
            vertices += check_polygons("zone.polygon", zone.polygon);
        } catch (const InvalidInput& refusal) {
            refuse("in zone \"", zone.name, "\", ", refusal.what());
        }
    }
    require("the vertices of the boundary and the zones", vertices, {0, max_vertices});
}

/// Only a zone's susceptibility and landing may change in a run.
inline void check_zones_fixed(const Parameters& now, const Parameters& next) {
    if (now.boundary != next.boundary) refuse("field.boundary and its bearing are fixed for a run");
    const auto alike = [](Zone was, const Zone& wanted) {
        was.susceptibility = wanted.susceptibility;
        was.landing = wanted.landing;
        return was == wanted;
    };
    if (!std::ranges::equal(now.zone, next.zone, alike))
        refuse("the zones are fixed for a run, but for their susceptibility and landing");
}

inline void check_landing(const Parameters& parameters, const ZoneMap& map) {
    for (std::size_t zone = 0; zone <= parameters.zone.size(); ++zone) {
        if (map.plants_in(zone) > 0 && zone_numbered(zone, parameters).landing > 0) return;
    }
    refuse("zone.landing is 0 on every plant, so the immigrants have nowhere to land");
}

}  // namespace padi::detail
