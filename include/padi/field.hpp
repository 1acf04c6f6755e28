#pragma once

#include <cstdint>

namespace padi {

/// The place of a plant in a field, counted in plants from the south-west corner. Rows run along x,
/// and north is +y.
struct Position {
    /// The plant's number within its row, from 0.
    std::int64_t x = 0;
    /// The number of the plant's row, from 0.
    std::int64_t y = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const Position&) const = default;
};

/// A rectangle of plants: those with x0 ≤ x < x1 and y0 ≤ y < y1. The area of a spray or a zone
/// must hold at least one plant, and lie within the field.
struct Area {
    /// The least x in the area.
    std::int64_t x0 = 0;
    /// The least y in the area.
    std::int64_t y0 = 0;
    /// One more than the greatest x in the area.
    std::int64_t x1 = 0;
    /// One more than the greatest y in the area.
    std::int64_t y1 = 0;

    /// Returns whether the position `p` lies in the area.
    bool contains(Position p) const { return p.x >= x0 && p.x < x1 && p.y >= y0 && p.y < y1; }

    /// Two values are equal if all their members are equal.
    bool operator==(const Area&) const = default;
};

/// What becomes of an aphid that jumps out of the field.
enum class Edges : std::uint8_t {
    /// The aphid is removed, and counted as an emigrant.
    absorb,
    /// The aphid bounces off the edge, which lies half a spacing beyond the last plant.
    reflect,
    /// The aphid comes in on the opposite side.
    wrap,
};

/// The size and shape of a rectangular field of plants in rows. A simulation allows up to 10¹¹
/// plants, and can change only `edges` once it has been made.
struct Field {
    /// The number of plants in a row, from 1 to 10⁹.
    std::int64_t width = 1000;
    /// The number of rows, from 1 to 10⁹, or to 10⁶ in a field with a boundary or zones.
    std::int64_t height = 1000;
    /// The side of the square tiles into which the field is cut, in plants, from 1 to 4096. A tile
    /// is a thread's unit of work. Its size changes what a seed gives, never the distribution.
    int tile = 256;
    /// The metres between the plants of a row, from 0.001 to 100.
    double plant_spacing = 0.0267;
    /// The metres between rows, from 0.001 to 100.
    double row_spacing = 0.125;
    /// What becomes of an aphid that jumps out. A field with a boundary needs `Edges::absorb`.
    Edges edges = Edges::absorb;

    /// Returns the number of plants in the rectangle, whatever a boundary leaves out.
    std::int64_t plants() const { return width * height; }

    /// Returns whether the position `p` lies in the rectangle. `Simulation::has_plant` also takes a
    /// boundary into account.
    bool contains(Position p) const { return Area{0, 0, width, height}.contains(p); }

    /// Two values are equal if all their members are equal.
    bool operator==(const Field&) const = default;
};

namespace detail {

inline constexpr double max_side = 1e9;

}  // namespace detail
}  // namespace padi
