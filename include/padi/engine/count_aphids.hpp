#pragma once

#include <padi/detail/parallel.hpp>
#include <padi/engine/world.hpp>
#include <padi/grid.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <mutex>
#include <stdexcept>
#include <vector>

namespace padi::detail {

inline void add_to_cell(std::uint32_t& cell, std::uint64_t aphids) {
    if (cell + aphids > std::numeric_limits<std::uint32_t>::max()) {
        throw std::overflow_error{"a block holds 2³² aphids or more: use a smaller block"};
    }
    cell += static_cast<std::uint32_t>(aphids);
}

/// One tile's aphids, counted by block. Counting a tile apart from the field needs no lock, and the
/// counts fit in the cache.
class BlockCounts {
public:
    template <class Tile>
    BlockCounts(const Tile& tile, std::int64_t block) {
        const Area area = tile.shape.area();
        blocks_ = {area.x0 / block, area.y0 / block, (area.x1 - 1) / block + 1,
                   (area.y1 - 1) / block + 1};
        const std::int64_t across = blocks_.x1 - blocks_.x0;
        counts_.resize(static_cast<std::size_t>(2 * across * (blocks_.y1 - blocks_.y0)));

        const Offsets rows = offsets(area.y0, area.y1, block, 2 * across);
        const Offsets columns = offsets(area.x0, area.x1, block, 2);

        // A strip is a run of 2^strip_bits plants in a row, aligned so that it lies in one block.
        const int strip_bits =
            std::countr_zero(static_cast<std::uint64_t>(block | area.x0 | area.x1));
        const std::size_t aphids = tile.aphids.size();
        const std::size_t strips = tile.shape.plants() >> strip_bits;
        if (strips <= aphids && aphids <= std::numeric_limits<std::uint32_t>::max()) {
            count_by_strip(tile, strip_bits, rows, columns);
        } else {
            count_by_position(tile, rows, columns);
        }
    }

    void add_to(AphidCounts& total, std::int64_t first_row) const {
        auto count = counts_.begin();
        for (std::int64_t row = blocks_.y0; row < blocks_.y1; ++row) {
            for (std::int64_t column = blocks_.x0; column < blocks_.x1; ++column) {
                add_to_cell(total.healthy(column, row - first_row), *count++);
                add_to_cell(total.carriers(column, row - first_row), *count++);
            }
        }
    }

private:
    using Offsets = std::vector<std::uint32_t>;

    /// The offset in `counts_` of each row or column of plants. The table saves a division for each
    /// aphid.
    static Offsets offsets(std::int64_t from, std::int64_t to, std::int64_t block,
                           std::int64_t stride) {
        Offsets table;
        table.reserve(static_cast<std::size_t>(to - from));
        for (std::int64_t cell = 0, at = from; at < to; ++cell) {
            at = std::min(to, (at / block + 1) * block);
            table.resize(static_cast<std::size_t>(at - from),
                         static_cast<std::uint32_t>(cell * stride));
        }
        return table;
    }

    template <class Tile>
    void count_by_position(const Tile& tile, const Offsets& rows, const Offsets& columns) {
        const TileShape local{0, {0, 0, std::ssize(columns), std::ssize(rows)}};
        tile.aphids.for_each([local, column = columns.data(), row = rows.data(),
                              counts = counts_.data()](const AphidRecord& aphid) {
            const Position at = local.position_of(aphid.plant);
            ++counts[row[at.y] + column[at.x] + (aphid.virus != Virus::healthy)];
        });
    }

    /// This way is faster on a crowded tile, because one shift turns a plant's number into its
    /// strip.
    template <class Tile>
    void count_by_strip(const Tile& tile, int bits, const Offsets& rows, const Offsets& columns) {
        std::vector<std::array<std::uint32_t, 2>> strips(tile.shape.plants() >> bits);
        tile.aphids.for_each([bits, counts = strips.data()](const AphidRecord& aphid) {
            ++counts[aphid.plant >> bits][aphid.virus != Virus::healthy];
        });
        auto strip = strips.begin();
        for (const std::uint32_t row : rows) {
            for (std::size_t x = 0; x < columns.size(); x += std::size_t{1} << bits, ++strip) {
                counts_[row + columns[x]] += (*strip)[0];
                counts_[row + columns[x] + 1] += (*strip)[1];
            }
        }
    }

    Area blocks_;
    std::vector<std::uint64_t> counts_;  // for each block, its healthy aphids and then its carriers
};

/// Counts the aphids in each block of the field. If `end_row` is above 0, the result covers only
/// the rows of blocks from `first_row` up to `end_row`, and all the world's tiles must lie in those
/// rows.
template <class Storage, class Plants>
AphidCounts count_aphids(const World<Storage, Plants>& world, std::int64_t block, int threads,
                         std::int64_t first_row = 0, std::int64_t end_row = 0) {
    Field field = world.parameters.field;
    if (end_row > 0) field.height = std::min(field.height, end_row * block) - first_row * block;
    AphidCounts total{{field, block}, {field, block}};
    const bool tiles_share_blocks = field.tile % block != 0;
    std::mutex mutex;
    const auto tiles = world.tiles.in_order();
    parallel_for(tiles.size(), threads, [&](std::size_t index, std::size_t) {
        if (tiles[index]->aphids.size() == 0) return;
        const BlockCounts counts{*tiles[index], block};
        std::unique_lock lock{mutex, std::defer_lock};
        if (tiles_share_blocks) lock.lock();
        counts.add_to(total, first_row);
    });
    return total;
}

}  // namespace padi::detail
