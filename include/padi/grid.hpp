#pragma once

#include <padi/detail/key.hpp>
#include <padi/field.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace padi {

/// A map of a field, with a 32-bit count for each square block of plants. The blocks on the east
/// and north edges may be smaller than the rest.
class Grid {
public:
    /// Makes a grid of zeros over `field`, with blocks of `block` plants a side. Throws
    /// InvalidInput if `block` or a side of the field is outside 1 to 10⁹, or if there would be
    /// over 10⁹ blocks.
    Grid(const Field& field, std::int64_t block) : block_{block} {
        detail::require("block", block, {1, 1e9});
        detail::require("field.width", field.width, {1, detail::max_side});
        detail::require("field.height", field.height, {1, detail::max_side});
        columns_ = (field.width + block - 1) / block;
        rows_ = (field.height + block - 1) / block;
        if (columns_ * rows_ > 1'000'000'000) {
            throw InvalidInput{detail::join("block = ", block, " gives ", columns_ * rows_,
                                            " cells: allowed up to 1000000000")};
        }
        values_.resize(static_cast<std::size_t>(columns_ * rows_));
    }

    /// Returns the side of a block, in plants.
    std::int64_t block() const { return block_; }

    /// Returns the number of blocks from west to east.
    std::int64_t columns() const { return columns_; }

    /// Returns the number of blocks from south to north.
    std::int64_t rows() const { return rows_; }

    /// Returns a reference to a block's count. Column 0 is in the west and row 0 in the south. The
    /// indices must be below `columns()` and `rows()`, and are not checked.
    std::uint32_t& operator()(std::int64_t column, std::int64_t row) {
        return values_[static_cast<std::size_t>(row * columns_ + column)];
    }

    /// Returns a block's count. The indices must be in range, and are not checked.
    std::uint32_t operator()(std::int64_t column, std::int64_t row) const {
        return values_[static_cast<std::size_t>(row * columns_ + column)];
    }

    /// Returns all counts, row after row from the south. The reference is valid while the grid is.
    const std::vector<std::uint32_t>& values() const { return values_; }

    /// Two grids are equal if they have the same block size, shape and counts.
    bool operator==(const Grid&) const = default;

private:
    std::int64_t block_;
    std::int64_t columns_ = 0;
    std::int64_t rows_ = 0;
    std::vector<std::uint32_t> values_;
};

/// The aphids in each block of a field, as `Simulation::count_aphids` returns them.
struct AphidCounts {
    /// The aphids that do not have the virus.
    Grid healthy;
    /// The aphids that are incubating the virus or are infective.
    Grid carriers;
};

}  // namespace padi
