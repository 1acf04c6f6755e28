#pragma once

#include <padi/detail/key.hpp>
#include <padi/engine/zones/validate.hpp>
#include <padi/io/detail/map_systems.hpp>
#include <padi/zone.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

namespace padi {

/// Polygons in the coordinates of a map, as `read_geojson` returns them.
struct Outline {
    /// The EPSG code of the map's coordinate system, or 0 for metres from an origin of your own.
    int epsg = 0;
    /// The polygons, whose vertices are east and north in metres, or longitude and latitude in
    /// degrees.
    std::vector<Polygon> polygons = {};

    /// Two values are equal if all their members are equal.
    bool operator==(const Outline&) const = default;
};

/// The place of a field on a map. It lays the field's rows over a boundary, and converts between
/// the map's coordinates and the field's metres.
///
/// Degrees are scaled by the ellipsoid's radii in the middle of the field. A projected grid's
/// metres and its north are taken as they are.
class Georeference {
public:
    /// Lays rows over `boundary` in the direction `row_bearing`, in degrees clockwise from north,
    /// from −360 to 360. Throws InvalidInput if the bearing is out of range, or if the boundary has
    /// no polygon, has a ring of fewer than three vertices, or is over 50 km across.
    explicit Georeference(const Outline& boundary, double row_bearing = 90) : epsg_{boundary.epsg} {
        detail::require("field.row_bearing", row_bearing, {-360, 360});
        if (detail::check_polygons("field.boundary", boundary.polygons) == 0)
            detail::refuse("field.boundary has no polygon");
        along_ = {settled(std::sin(row_bearing * radian)), settled(std::cos(row_bearing * radian))};
        const auto [low, high] = bounds_of(boundary.polygons);
        middle_ = {(low.x + high.x) / 2, (low.y + high.y) / 2};
        if (detail::is_in_degrees(epsg_)) metres_ = metres_per_degree(middle_.y);
        const auto [first, last] = bounds_of(in_field(boundary));
        corner_ = first;
        size_ = {last.x - first.x, last.y - first.y};
        if (std::max(size_.x, size_.y) > largest) {
            detail::refuse("field.boundary is ", std::round(std::max(size_.x, size_.y) / 1000),
                           " km across, and a field may be up to ", largest / 1000);
        }
    }

    /// Returns the EPSG code of the boundary's coordinate system, or 0 if it has none.
    int epsg() const { return epsg_; }

    /// Sets the width and height of `field` to the least that hold the boundary at the field's
    /// spacings. Throws InvalidInput if a spacing is out of range.
    void set_size(Field& field) const {
        detail::require("field.plant_spacing", field.plant_spacing, detail::spacings);
        detail::require("field.row_spacing", field.row_spacing, detail::spacings);
        const auto count = [](double metres, double spacing) {
            return std::max<std::int64_t>(1, std::llround(std::ceil(metres / spacing - 1e-6)));
        };
        field.width = count(size_.x, field.plant_spacing);
        field.height = count(size_.y, field.row_spacing);
    }

    /// Returns the polygons of `outline` in the field's metres, to a tenth of a millimetre, for
    /// `Parameters::boundary` or `Zone::polygon`. Throws InvalidInput if the outline is in another
    /// coordinate system than the boundary, unless both are in degrees.
    std::vector<Polygon> in_field(const Outline& outline) const {
        if (outline.epsg != epsg_ &&
            !(detail::is_in_degrees(outline.epsg) && detail::is_in_degrees(epsg_))) {
            detail::refuse("it is in ", detail::system_text(outline.epsg), ", and the boundary in ",
                           detail::system_text(epsg_),
                           epsg_ == 0 || outline.epsg == 0
                               ? ""
                               : ". Convert it with " + detail::conversion("FILE", epsg_));
        }
        std::vector<Polygon> polygons = outline.polygons;
        for (Polygon& polygon : polygons) {
            for (std::vector<Vertex>& ring : polygon)
                std::ranges::transform(ring, ring.begin(), [&](Vertex v) { return in_field(v); });
        }
        return polygons;
    }

    /// Returns the map's coordinates of a `place` that is given in the field's metres.
    Vertex on_map(Vertex place) const {
        const Vertex from{place.x + corner_.x, place.y + corner_.y};
        return {middle_.x + std::fma(from.x, along_.x, -from.y * along_.y) / metres_.x,
                middle_.y + std::fma(from.x, along_.y, from.y * along_.x) / metres_.y};
    }

private:
    static constexpr double radian = std::numbers::pi / 180;
    static constexpr double largest = 50'000;

    /// Drops the last bits, in which maths libraries differ.
    static double settled(double value) { return std::round(value * 0x1p36) / 0x1p36; }

    /// On the ellipsoid of WGS 84.
    static Vertex metres_per_degree(double latitude) {
        constexpr double equator = 6'378'137;
        constexpr double eccentricity_squared = 6.69437999014e-3;
        const double sine = settled(std::sin(latitude * radian));
        const double flattened = std::fma(-eccentricity_squared * sine, sine, 1);
        const double across = equator / std::sqrt(flattened) * radian;
        return {across * std::max(settled(std::cos(latitude * radian)), 1e-9),
                across * (1 - eccentricity_squared) / flattened};
    }

    static std::pair<Vertex, Vertex> bounds_of(const std::vector<Polygon>& polygons) {
        Vertex low = polygons.front().front().front();
        Vertex high = low;
        for (const Polygon& polygon : polygons) {
            detail::for_each_side(polygon, [&](Vertex vertex, Vertex) {
                low = {std::min(low.x, vertex.x), std::min(low.y, vertex.y)};
                high = {std::max(high.x, vertex.x), std::max(high.y, vertex.y)};
            });
        }
        return {low, high};
    }

    Vertex in_field(Vertex on_map) const {
        const double east = (on_map.x - middle_.x) * metres_.x;
        const double north = (on_map.y - middle_.y) * metres_.y;
        const auto rounded = [](double metres) { return std::round(metres * 1e4) / 1e4; };
        return {rounded(std::fma(east, along_.x, north * along_.y)) - corner_.x,
                rounded(std::fma(north, along_.x, -east * along_.y)) - corner_.y};
    }

    int epsg_;
    Vertex along_;         // the rows' direction, east and north
    Vertex middle_;        // on the map
    Vertex metres_{1, 1};  // in a unit of the map
    Vertex corner_;        // of the field, in metres from the middle along and across the rows
    Vertex size_;
};

}  // namespace padi
