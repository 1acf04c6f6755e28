#pragma once

#include <padi/detail/format.hpp>
#include <padi/io/outline.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

// The slips that an outline from a user may have. Each is refused with InvalidInput.
namespace padi::detail {

inline void check_coordinates(Vertex vertex, int epsg) {
    const auto in_degrees = [](double longitude, double latitude) {
        return std::abs(longitude) <= 180 && std::abs(latitude) <= 90;
    };
    const auto refuse_as = [&](const auto&... cause) {
        refuse("the vertex [", vertex.x, ", ", vertex.y, "] ", cause...);
    };
    if (is_in_degrees(epsg) && !in_degrees(vertex.x, vertex.y)) {
        if (in_degrees(vertex.y, vertex.x))
            refuse_as("has its axes swapped: the longitude comes first");
        refuse_as(
            "is not in degrees, and no projected system is named. If you know its code, convert "
            "the file with ",
            conversion("FILE", wgs84, "-s_srs EPSG:CODE "));
    }
    if (is_in_metres(epsg) && in_degrees(vertex.x, vertex.y))
        refuse_as("is in degrees, but its system is said to be EPSG:", epsg);
    if (is_utm(epsg) && vertex.x > 1.5e6 && vertex.y < 1e6)
        refuse_as("has its axes swapped: the easting comes first");
}

/// How far a point lies to the left of a side, in metres.
inline double left_of(Vertex from, Vertex to, Vertex point) {
    return ((to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)) /
           std::hypot(to.x - from.x, to.y - from.y);
}

/// For a polygon in the field's metres. Sides may touch, and may cross by the 2 cm that rounding a
/// file's coordinates can cause.
inline void check_crossings(const Polygon& polygon, const Georeference& map) {
    using Side = std::pair<Vertex, Vertex>;
    std::vector<Side> sides;
    for_each_side(polygon, [&](Vertex from, Vertex to) {
        if (from != to) sides.push_back(from.x < to.x ? Side{from, to} : Side{to, from});
    });
    std::ranges::sort(sides, {}, [](const Side& side) { return side.first.x; });
    const auto parts = [](const Side& line, const Side& ends) {
        const double first = left_of(line.first, line.second, ends.first);
        const double second = left_of(line.first, line.second, ends.second);
        return std::min(first, second) < -0.02 && std::max(first, second) > 0.02;
    };
    for (auto side = sides.begin(); side != sides.end(); ++side) {
        const auto [south, north] = std::minmax(side->first.y, side->second.y);
        for (auto other = side + 1; other != sides.end() && other->first.x < side->second.x;
             ++other) {
            if (std::max(other->first.y, other->second.y) < south ||
                std::min(other->first.y, other->second.y) > north)
                continue;
            if (!parts(*side, *other) || !parts(*other, *side)) continue;
            const Vertex near = map.on_map(other->first);
            refuse("a ring crosses itself or another, in the side that starts at [",
                   real_text(near.x), ", ", real_text(near.y),
                   "]. Put its vertices in order, or mend it with ogr2ogr -makevalid");
        }
    }
}

inline void check_outline(const Outline& outline) {
    const std::size_t vertices = check_polygons("the outline", outline.polygons);
    if (static_cast<double>(vertices) > max_vertices)
        refuse("it has ", vertices, " vertices, and the limit is ", max_vertices,
               ": thin them with ogr2ogr -simplify");
    for (const Polygon& polygon : outline.polygons)
        for_each_side(polygon,
                      [&](Vertex vertex, Vertex) { check_coordinates(vertex, outline.epsg); });
    const Georeference map{outline};
    for (const Polygon& polygon : map.in_field(outline)) check_crossings(polygon, map);
}

}  // namespace padi::detail
