#pragma once

#include <padi/detail/key.hpp>
#include <padi/field.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace padi {

/// A number for each square block of plants. Blocks on the east and north edges may be smaller.
class Grid {
public:
    /// All zeros. Throws InvalidInput for more than 10⁹ blocks.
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

    std::int64_t block() const { return block_; }  ///< a block's side, in plants
    std::int64_t columns() const { return columns_; }
    std::int64_t rows() const { return rows_; }

    /// Column 0 is in the west and row 0 in the south. The indices are not checked.
    std::uint32_t& operator()(std::int64_t column, std::int64_t row) {
        return values_[static_cast<std::size_t>(row * columns_ + column)];
    }
    std::uint32_t operator()(std::int64_t column, std::int64_t row) const {
        return values_[static_cast<std::size_t>(row * columns_ + column)];
    }

    /// Row after row, from the south.
    const std::vector<std::uint32_t>& values() const { return values_; }

    bool operator==(const Grid&) const = default;

private:
    std::int64_t block_;
    std::int64_t columns_ = 0;
    std::int64_t rows_ = 0;
    std::vector<std::uint32_t> values_;
};

struct AphidCounts {
    Grid healthy;
    Grid carriers;  ///< incubating or infective
};

}  // namespace padi
