#pragma once

#include <padi/detail/parallel.hpp>
#include <padi/detail/world.hpp>
#include <padi/grid.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <mutex>
#include <stdexcept>
#include <vector>

namespace padi::detail {

/// One tile's aphids, counted by block. It needs no lock, and fits a cache.
class BlockCounts {
public:
    template <class Tile>
    BlockCounts(const Tile& tile, std::int64_t block) {
        const Area area = tile.shape.area();
        blocks_ = {area.x0 / block, area.y0 / block, (area.x1 - 1) / block + 1,
                   (area.y1 - 1) / block + 1};
        const std::int64_t across = blocks_.x1 - blocks_.x0;
        counts_.resize(static_cast<std::size_t>(2 * across * (blocks_.y1 - blocks_.y0)));

        // Two small tables save two divisions an aphid.
        const auto offsets = [block](std::int64_t from, std::int64_t to, std::int64_t stride) {
            std::vector<std::uint32_t> table;
            for (std::int64_t cell = 0, at = from; at < to; ++cell) {
                at = std::min(to, (at / block + 1) * block);
                table.resize(static_cast<std::size_t>(at - from),
                             static_cast<std::uint32_t>(cell * stride));
            }
            return table;
        };
        const std::vector<std::uint32_t> columns = offsets(area.x0, area.x1, 2);
        const std::vector<std::uint32_t> rows = offsets(area.y0, area.y1, 2 * across);
        const TileShape local{0, {0, 0, area.x1 - area.x0, area.y1 - area.y0}};
        tile.aphids.for_each([local, column = columns.data(), row = rows.data(),
                              counts = counts_.data()](const AphidRecord& aphid) {
            const Position at = local.position_of(aphid.plant);
            ++counts[row[at.y] + column[at.x] + (aphid.virus != Virus::healthy)];
        });
    }

    void add_to(AphidCounts& total) const {
        auto count = counts_.begin();
        for (std::int64_t row = blocks_.y0; row < blocks_.y1; ++row) {
            for (std::int64_t column = blocks_.x0; column < blocks_.x1; ++column) {
                add(total.healthy(column, row), *count++);
                add(total.carriers(column, row), *count++);
            }
        }
    }

private:
    static void add(std::uint32_t& cell, std::uint64_t aphids) {
        if (cell + aphids > std::numeric_limits<std::uint32_t>::max()) {
            throw std::overflow_error{"a block holds 2³² aphids or more: use a smaller block"};
        }
        cell += static_cast<std::uint32_t>(aphids);
    }

    Area blocks_;
    std::vector<std::uint64_t> counts_;  // healthy and carriers in turn
};

template <class Storage, class Plants>
AphidCounts count_aphids(const World<Storage, Plants>& world, std::int64_t block, int threads) {
    const Field& field = world.parameters.field;
    AphidCounts total{{field, block}, {field, block}};
    std::mutex mutex;
    const auto tiles = world.tiles.in_order();
    parallel_for(tiles.size(), threads, [&](std::size_t index, std::size_t) {
        if (tiles[index]->aphids.size() == 0) return;
        const BlockCounts counts{*tiles[index], block};
        const std::scoped_lock lock{mutex};
        counts.add_to(total);
    });
    return total;
}

}  // namespace padi::detail
