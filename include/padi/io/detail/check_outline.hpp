#pragma once

#include <padi/detail/format.hpp>
#include <padi/io/outline.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

// Checks a user's outline for common mistakes, and refuses each with InvalidInput.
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
    // No cereal grows so near a pole.
    if (is_in_degrees(epsg) && (vertex.y < -60 || vertex.y > 75))
        refuse_as("is at latitude ", vertex.y,
                  ", so it has its axes swapped: the longitude comes first");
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

/// Refuses a polygon, given in the field's metres, whose sides cross. Sides may touch, and may
/// cross by the 2 cm that rounding a file's coordinates can cause.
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

/// Lays `lines` evenly spaced horizontal lines over a polygon. Returns, for each line, the x of
/// every crossing with a ring and the change in the winding number there. Entering the outer ring
/// adds 1, and entering a hole subtracts 1.
inline auto crossings_of(const Polygon& polygon, unsigned lines) {
    std::vector<std::vector<std::pair<double, int>>> crossings(lines);
    double low = polygon.front().front().y;
    double high = low;
    for_each_side(polygon, [&](Vertex vertex, Vertex) {
        low = std::min(low, vertex.y);
        high = std::max(high, vertex.y);
    });
    for (const std::vector<Vertex>& ring : polygon) {
        const Polygon alone{ring};
        double area = 0;
        for_each_side(alone,
                      [&](Vertex from, Vertex to) { area += from.x * to.y - to.x * from.y; });
        const int turn = (area > 0) == (&ring == &polygon.front()) ? 1 : -1;
        for_each_side(alone, [&](Vertex from, Vertex to) {
            double y = low + (high - low) / lines / 2;
            for (auto& line : crossings) {
                if ((from.y <= y) != (to.y <= y))
                    line.emplace_back(from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x),
                                      from.y > to.y ? turn : -turn);
                y += (high - low) / lines;
            }
        });
    }
    return crossings;
}

/// Refuses rings that cross at a vertex or go round twice, and holes outside the polygon. A valid
/// polygon has the winding number 1 everywhere inside, and 0 everywhere else.
inline void check_winding(const Polygon& polygon) {
    constexpr unsigned lines = 256;
    double sound = 0;
    double unsound = 0;
    for (auto& line : crossings_of(polygon, lines)) {
        std::ranges::sort(line);
        int winding = 0;
        for (std::size_t i = 0; i + 1 < line.size(); ++i) {
            winding += line[i].second;
            if (winding != 0) (winding == 1 ? sound : unsound) += line[i + 1].first - line[i].first;
        }
    }
    if (unsound > sound / 500 + 0.02 * lines)
        refuse(
            "a ring crosses itself or goes round twice, or a hole lies outside the outer ring or "
            "in another hole. Mend it with ogr2ogr -makevalid");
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
    for (const Polygon& polygon : map.in_field(outline)) {
        check_crossings(polygon, map);
        check_winding(polygon);
    }
}

}  // namespace padi::detail
