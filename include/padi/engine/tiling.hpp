#pragma once

#include <padi/field.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>

namespace padi::detail {

/// Where a tile lies. Its plants are numbered from 0, row after row.
class TileShape {
public:
    TileShape(std::uint32_t index, const Area& area)
        : index_{index},
          corner_{area.x0, area.y0},
          width_{static_cast<std::uint32_t>(area.x1 - area.x0)},
          height_{static_cast<std::uint32_t>(area.y1 - area.y0)},
          reciprocal_{(std::uint64_t{1} << 38) / width_ + 1} {}

    std::uint32_t index() const { return index_; }
    std::uint32_t width() const { return width_; }
    std::uint32_t plants() const { return width_ * height_; }
    Area area() const { return {corner_.x, corner_.y, corner_.x + width_, corner_.y + height_}; }

    bool contains(Position p) const {
        return distance(corner_.x, p.x) < width_ && distance(corner_.y, p.y) < height_;
    }

    std::uint32_t plant_at(Position p) const {
        return static_cast<std::uint32_t>((p.y - corner_.y) * width_ + (p.x - corner_.x));
    }

    /// Divides by multiplying, which is exact for plants below 2²⁴ and widths up to 2¹².
    Position position_of(std::uint32_t plant) const {
        const auto row = static_cast<std::uint32_t>(plant * reciprocal_ >> 38);
        return {corner_.x + (plant - row * width_), corner_.y + row};
    }

private:
    /// Wraps round to a huge number if `to` lies before `from`.
    static std::uint64_t distance(std::int64_t from, std::int64_t to) {
        return static_cast<std::uint64_t>(to) - static_cast<std::uint64_t>(from);
    }

    std::uint32_t index_;
    Position corner_;
    std::uint32_t width_;
    std::uint32_t height_;
    std::uint64_t reciprocal_;
};

/// A plant by its tile and its number there.
struct Address {
    std::uint32_t tile;
    std::uint32_t plant;
};

/// Cuts a field into square tiles, numbered row after row. Those on the far edges may be smaller.
class Tiling {
public:
    static constexpr std::int64_t max_tiles = std::int64_t{1} << 32;

    explicit Tiling(const Field& field)
        : width_{static_cast<std::uint32_t>(field.width)},
          height_{static_cast<std::uint32_t>(field.height)},
          side_{static_cast<std::uint32_t>(field.tile)},
          across_{(width_ + side_ - 1) / side_} {}

    std::int64_t tiles() const { return std::int64_t{across_} * ((height_ + side_ - 1) / side_); }

    /// The position must be in the field.
    Address address_of(Position p) const {
        const auto x = static_cast<std::uint32_t>(p.x);
        const auto y = static_cast<std::uint32_t>(p.y);
        const std::uint32_t tile_width = std::min(side_, width_ - (x - x % side_));
        return {y / side_ * across_ + x / side_, y % side_ * tile_width + x % side_};
    }

    TileShape shape_of(std::uint32_t tile) const {
        const std::uint32_t x = tile % across_ * side_;
        const std::uint32_t y = tile / across_ * side_;
        return {tile, {x, y, std::min(x + side_, width_), std::min(y + side_, height_)}};
    }

private:
    std::uint32_t width_;
    std::uint32_t height_;
    std::uint32_t side_;
    std::uint32_t across_;
};

/// Applies the field's edges to a jump's `target`, which may be any distance outside the field.
/// Returns the position where the aphid lands, or nothing if it is lost.
inline std::optional<Position> apply_edges(Position target, const Field& field) {
    if (field.contains(target)) return target;
    if (field.edges == Edges::absorb) return std::nullopt;
    const auto fold = [&](std::int64_t at, std::int64_t length) {
        const std::int64_t period = field.edges == Edges::wrap ? length : 2 * length;
        const std::int64_t folded = (at % period + period) % period;
        return folded < length ? folded : period - 1 - folded;
    };
    return Position{fold(target.x, field.width), fold(target.y, field.height)};
}

}  // namespace padi::detail
