#pragma once

#include <padi/engine/day/scratch.hpp>
#include <padi/engine/tile.hpp>
#include <padi/plants/detail/plant_bits.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// Which of a tile's plants are infected today, in one form for every plant state.
struct InfectedBits {
    const std::uint32_t* words;

    /// 1 if the plant is infected, and otherwise 0.
    std::uint32_t operator()(std::uint32_t plant) const {
        return words[plant / 32] >> plant % 32 & 1U;
    }
};

/// A plant state that keeps those bits itself.
template <class Plants>
concept ShowsInfectedBits = requires(const Plants& plants) {
    { plants.infected_bits() } -> std::same_as<const PlantBits&>;
};

/// The result is valid until the next tile's day.
template <class Plants>
InfectedBits infected_bits(const Ground<Plants>& ground, Scratch& scratch) {
    const std::size_t words = (ground.shape.plants() + 31) / 32;
    if (!ground.any_infected) {
        if (scratch.clear_bits.size() < words) scratch.clear_bits.resize(words);
        return {scratch.clear_bits.data()};
    }
    if constexpr (ShowsInfectedBits<Plants>) {
        return {ground.plants->infected_bits().words().data()};
    } else {
        scratch.infected_bits.resize(words);
        ground.plants->copy_infected(std::span{scratch.infected_bits});
        return {scratch.infected_bits.data()};
    }
}

/// Brings the bits into the cache, if they fit it and so many `aphids` are likely to need most of
/// them. It reads them, since a processor may drop a burst of prefetches.
template <class Plants>
void fetch_infected_bits([[maybe_unused]] const Ground<Plants>& ground,
                         [[maybe_unused]] std::size_t aphids) {
    if constexpr (ShowsInfectedBits<Plants>) {
        const std::uint32_t plants = ground.shape.plants();
        if (!ground.plants || aphids < plants / 64 || plants > (1U << 20)) return;
        const auto words = ground.plants->infected_bits().words();
        const volatile std::uint32_t* const first = words.data();
        for (std::size_t i = 0; i < words.size(); i += 16) {
            [[maybe_unused]] const std::uint32_t word = first[i];
        }
    }
}

}  // namespace padi::detail
