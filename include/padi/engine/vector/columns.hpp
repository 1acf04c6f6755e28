#pragma once

#include <padi/engine/vector/draw_kernels.hpp>
#include <padi/storage/detail/packing.hpp>
#include <padi/storage/packed_columns.hpp>

#include <cstddef>
#include <cstdint>

namespace padi::detail {

/// Points into both arrays of a PackedColumns.
struct Columns {
    /// The two virus bits have a fourth, unused value, which marks an aphid that is to be dropped.
    static constexpr std::uint32_t gone = PackedAphid::virus_mask;

    float* ages;
    std::uint32_t* words;

    Columns operator+(std::size_t aphids) const { return {ages + aphids, words + aphids}; }
    AphidRecord load(std::size_t i) const { return Packed::load({ages[i], words[i]}); }
    void mark_gone(std::size_t i) const { words[i] |= gone; }
    void set_plant(std::size_t i, std::uint32_t plant) const {
        words[i] = (words[i] & ~PackedAphid::plant_mask) | plant;
    }
};

struct ColumnAccess {
    /// Makes room for `count` aphids and one spare vector. `close` then sets the true size.
    static Columns open(PackedColumns& aphids, std::size_t count) {
        aphids.resize(count + max_lanes);
        return {aphids.ages_.data(), aphids.words_.data()};
    }
    static void close(PackedColumns& aphids, std::size_t count) { aphids.resize(count); }
};

}  // namespace padi::detail
