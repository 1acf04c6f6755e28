#include <padi/detail/arena.hpp>
#include <padi/engine/tiling.hpp>
#include <padi/random/stream.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <vector>

namespace padi::test {

TEST_CASE("a tile's reciprocal divides exactly, at every width") {
    for (std::uint32_t width = 1; width <= 4096; ++width) {
        const detail::TileShape shape{0, {0, 0, width, 4096}};
        for (const std::uint32_t row : {0U, 1U, 2047U, 4095U}) {
            REQUIRE(shape.position_of(row * width) == Position{0, row});
            REQUIRE(shape.position_of(row * width + width - 1) == Position{width - 1, row});
        }
    }
}

TEST_CASE("every plant has an address that leads back to it") {
    const Field field{.width = 23, .height = 17, .tile = 5};
    const detail::Tiling tiling{field};
    CHECK(tiling.tiles() == 20);
    for (std::int64_t plant = 0; plant < field.plants(); ++plant) {
        const Position position{plant % 23, plant / 23};
        const detail::Address address = tiling.address_of(position);
        REQUIRE(address.plant < tiling.shape_of(address.tile).plants());
        REQUIRE(tiling.shape_of(address.tile).position_of(address.plant) == position);
    }
}

TEST_CASE("an edge folds a jump as a walk of single steps would") {
    for (const std::int64_t width : {1, 2, 7}) {
        for (const std::int64_t direction : {-1, 1}) {
            std::int64_t wrapped = 0;
            std::int64_t bounced = 0;
            std::int64_t heading = direction;
            for (std::int64_t steps = 1; steps < 100; ++steps) {
                wrapped = (wrapped + direction + width) % width;
                if (bounced + heading < 0 || bounced + heading == width) {
                    heading = -heading;
                } else {
                    bounced += heading;
                }
                const Position target{direction * steps, 0};
                REQUIRE(detail::apply_edges(target, {width, 1, 1, 1, 1, Edges::wrap})->x ==
                        wrapped);
                REQUIRE(
                    detail::apply_edges({0, target.x}, {1, width, 1, 1, 1, Edges::reflect})->y ==
                    bounced);
            }
        }
    }
    // 2⁶³ leaves 8 when divided by 10, and 1 when divided by 7.
    using Limits = std::numeric_limits<std::int64_t>;
    CHECK(detail::apply_edges({Limits::min(), Limits::max()}, {10, 7, 1, 1, 1, Edges::wrap}) ==
          Position{2, 0});
}

TEST_CASE("an arena's blocks never overlap, and freed ones merge") {
    struct Block {
        unsigned char* bytes;
        std::size_t size;
    };
    detail::Arena arena;
    void* first = arena.allocate(30'000'000);
    arena.deallocate(first, 30'000'000);

    Stream stream{{.seed = 6}};
    std::vector<Block> blocks(100, {nullptr, 0});
    const auto free = [&](const Block& block, std::size_t mark) {
        REQUIRE(std::all_of(block.bytes, block.bytes + block.size,
                            [&](unsigned char byte) { return byte == mark; }));
        if (block.bytes) arena.deallocate(block.bytes, block.size);
    };
    for (int round = 0; round < 1000; ++round) {
        const std::uint32_t slot = stream.below(100);
        free(blocks[slot], slot);
        const std::size_t size = 1 + stream.below(50'000);
        blocks[slot] = {static_cast<unsigned char*>(arena.allocate(size)), size};
        std::memset(blocks[slot].bytes, static_cast<int>(slot), size);
    }
    for (std::size_t slot = 0; slot < blocks.size(); ++slot) free(blocks[slot], slot);
    CHECK(arena.allocate(30'000'000) == first);
}

}  // namespace padi::test
