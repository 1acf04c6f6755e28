#pragma once

#include <padi/engine/tiling.hpp>
#include <padi/runner/layout.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <vector>

#if defined(__GLIBC__) || defined(__EMSCRIPTEN__)
#include <malloc.h>
#endif

namespace padi::testing::detail {

inline constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();

/// The bytes that `malloc` has handed out, including its overhead, or 0 if the C library cannot
/// tell.
inline double heap_in_use() {
#if defined(__EMSCRIPTEN__)
    return static_cast<double>(mallinfo().uordblks);
#elif defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
#else
    return 0;
#endif
}

/// The growth of the heap for each aphid, when a field's aphids are copied into new containers of a
/// layout, tile by tile and with no spare capacity. Unlike a process's peak memory, this is as
/// exact for a small field as for a large one. Only the first million aphids are copied.
inline double bytes_per_aphid(const AnySimulation& field, const Layout& layout) {
    constexpr std::size_t sample = 1'000'000;
    const padi::detail::Tiling tiling{field.parameters().field};
    std::vector<std::vector<AphidRecord>> tiles;
    std::size_t aphids = 0;
    std::uint32_t tile = 0;
    field.for_each_aphid([&](const Aphid& aphid) {
        if (aphids == sample) return;
        const auto address = tiling.address_of(aphid.position);
        if (aphids++ == 0 || address.tile != tile) tiles.emplace_back();
        tile = address.tile;
        tiles.back().push_back({aphid.age, address.plant, padi::detail::stored_stage(aphid),
                                aphid.virus, static_cast<std::uint8_t>(aphid.incubation)});
    });
    std::vector<std::shared_ptr<void>> containers;
    containers.reserve(tiles.size());
    const double before = heap_in_use();
    for (const std::vector<AphidRecord>& records : tiles)
        containers.push_back(layout.store(records));
    const double bytes = heap_in_use() - before;
    return bytes > 0 ? bytes / static_cast<double>(aphids) : no_figure;
}

}  // namespace padi::testing::detail
