#pragma once

#include <padi/detail/array.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// A bit for each plant of a tile, all clear at first. Unlike boost::dynamic_bitset it shows its
/// words, so that they can be fetched into the cache before they are needed.
class PlantBits {
public:
    PlantBits(std::uint32_t plants, const SharedArena& arena)
        : words_{array_in<std::uint32_t>(arena)} {
        words_.resize((std::size_t{plants} + 31) / 32);
    }

    bool operator[](std::uint32_t plant) const {
        return (words_[plant / 32] >> plant % 32 & 1U) != 0;
    }

    void set(std::uint32_t plant) { words_[plant / 32] |= 1U << plant % 32; }

    /// A plant has bit `plant % 32` of word `plant / 32`.
    std::span<const std::uint32_t> words() const { return {words_.data(), words_.size()}; }

private:
    Array<std::uint32_t> words_;
};

}  // namespace padi::detail
