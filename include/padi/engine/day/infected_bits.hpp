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

/// A plant state that keeps its own bit for each infected plant, so that no copy is needed.
template <class Plants>
concept ShowsInfectedBits = requires(const Plants& plants) {
    { plants.infected_bits() } -> std::same_as<const PlantBits&>;
};

/// Returns the bits of a tile's infected plants. They may lie in `scratch`, so they are valid only
/// until the thread starts another tile.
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

/// Brings the values into the cache. It reads them, because a processor may drop a burst of
/// prefetch instructions.
template <class Value>
void fetch(std::span<const Value> values) {
    const volatile Value* const first = values.data();
    for (std::size_t i = 0; i < values.size(); i += 64 / sizeof(Value)) {
        [[maybe_unused]] const Value value = first[i];
    }
}

/// Brings a tile's per-plant bits into the cache, if they fit there and the tile has enough
/// `aphids` to need most of them.
template <class Plants>
void fetch_plants(const Ground<Plants>& ground, std::size_t aphids) {
    const std::uint32_t plants = ground.shape.plants();
    if (aphids < plants / 64 || plants > (1U << 20)) return;
    if constexpr (ShowsInfectedBits<Plants>) {
        if (ground.plants) fetch<std::uint32_t>(ground.plants->infected_bits().words());
    }
    fetch(ground.zones.existing_bits());
}

}  // namespace padi::detail
