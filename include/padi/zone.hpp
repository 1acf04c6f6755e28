#pragma once

#include <padi/field.hpp>
#include <padi/grid.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace padi {

/// A corner of a `Polygon`. In a field it is in metres from the outer corner of plant (0, 0), so
/// that plant (x, y) stands at ((x + ½) × `plant_spacing`, (y + ½) × `row_spacing`). In an
/// `Outline` it is in the map's coordinates.
struct Vertex {
    /// The metres along the rows, or on a map the easting or longitude. It is within ±10⁹.
    double x = 0;
    /// The metres across the rows, or on a map the northing or latitude. It is within ±10⁹.
    double y = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const Vertex&) const = default;
};

/// A shape given by its outer ring, and then a ring for each hole. A ring needs at least three
/// vertices, may run either way, and need not be closed.
using Polygon = std::vector<std::vector<Vertex>>;

/// A part of the field with plants of its own kind, such as a cultivar or a grass margin.
///
/// At most one of `area`, `margin`, `polygon` and `grid` may be set, and with none the zone covers
/// the whole field. A plant that several zones cover belongs to the last of them. Only
/// `susceptibility` and `landing` may change during a run.
struct Zone {
    /// The zone's name, which no other zone may have. It is one line of 1 to 100 bytes, and must
    /// not start with a space or any of `=+-@(`, because it goes into tables.
    std::string name = {};

    /// If set, the zone covers this rectangle of plants.
    std::optional<Area> area = {};
    /// If set, the zone covers the plants within so many metres of the field's edge, from 0.001 to
    /// 10⁵.
    std::optional<double> margin = {};
    /// If there are any polygons, the zone covers the plants whose centres lie in one of them.
    std::vector<Polygon> polygon = {};
    /// If set, the zone covers the blocks whose count is not 0. The grid must be of this field.
    std::optional<Grid> grid = {};

    /// Whether the zone's plants are part of the crop. If not, the crop's curves do not apply to
    /// them, and they count neither among the plants of the `Census` nor in the yield.
    bool crop = true;
    /// A factor on `VirusBiology::inoculation` for the zone's plants, from 0 to 1000.
    double susceptibility = 1;
    /// A factor on each plant's share of the immigrants, from 0 to 10⁶. Their total stays the same,
    /// so some plant of the field must have a factor above 0.
    double landing = 1;

    /// The share of the zone's plants that are infected at the start of a run, from 0 to 1.
    double infected = 0;
    /// The nymphs for each of the zone's plants at the start of a run, from 0 to 10⁶.
    double aphids = 0;
    /// The chance that each of those nymphs is infective, from 0 to 1.
    double infective_fraction = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const Zone&) const = default;
};

/// The counts of one zone at the end of a day. A plant that several zones cover is counted in the
/// last of them.
struct ZoneCensus {
    /// The number of plants that belong to the zone.
    std::int64_t plants = 0;
    /// The aphids on those plants.
    std::int64_t aphids = 0;
    /// The zone's plants that have been given the virus and are not infected yet.
    std::int64_t plants_incubating = 0;
    /// The zone's plants that are infected.
    std::int64_t plants_infected = 0;
    /// The share of the zone's yield, from 0 to 1, that the bites so far will cost. It is 0 for a
    /// zone that is no crop.
    double yield_loss = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const ZoneCensus&) const = default;
};

}  // namespace padi
