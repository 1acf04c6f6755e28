#pragma once

#include <cstdint>

namespace padi {

/// A plant, counted from 0. Rows run along x, and north is +y.
struct Position {
    std::int64_t x = 0;
    std::int64_t y = 0;

    bool operator==(const Position&) const = default;
};

/// The plants with x0 ≤ x < x1 and y0 ≤ y < y1.
struct Area {
    std::int64_t x0 = 0;
    std::int64_t y0 = 0;
    std::int64_t x1 = 0;
    std::int64_t y1 = 0;

    bool contains(Position p) const { return p.x >= x0 && p.x < x1 && p.y >= y0 && p.y < y1; }
    bool operator==(const Area&) const = default;
};

/// What becomes of an aphid that jumps out of the field.
enum class Edges : std::uint8_t {
    absorb,   ///< it is removed as an emigrant
    reflect,  ///< it bounces off the boundary, half a spacing beyond the last plant
    wrap,     ///< it comes in on the opposite side
};

struct Field {
    std::int64_t width = 1000;      ///< plants in a row
    std::int64_t height = 1000;     ///< rows
    int tile = 256;                 ///< side of the squares that the engine works on, in plants
    double plant_spacing = 0.0267;  ///< metres
    double row_spacing = 0.125;     ///< metres
    Edges edges = Edges::absorb;

    std::int64_t plants() const { return width * height; }
    bool contains(Position p) const { return Area{0, 0, width, height}.contains(p); }
    bool operator==(const Field&) const = default;
};

namespace detail {

inline constexpr double max_side = 1e9;

}  // namespace detail
}  // namespace padi
