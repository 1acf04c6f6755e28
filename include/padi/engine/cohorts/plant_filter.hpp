#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// A few plants, in a form that byte shuffles can test many positions against at once.
///
/// The plants are divided among buckets, and a sieve holds eight buckets. For each of the four
/// nibbles of a plant's low 16 bits, a sieve has a table that says which buckets hold a plant with
/// that nibble. A plant passes if one bucket has all four. So the given plants always pass, and
/// each sieve lets through about 0.5 % of the others.
class PlantFilter {
public:
    using Sieve = std::array<std::array<std::uint8_t, 16>, 4>;

    static constexpr std::size_t plants_per_sieve = 24;

    /// With more plants than this, looking up every aphid's plant is quicker.
    static constexpr std::size_t most_plants = 12 * plants_per_sieve;

    /// Takes 1 to `most_plants` plants. Sorted plants give fewer false matches.
    explicit PlantFilter(std::span<const std::uint32_t> plants)
        : count_{(plants.size() + plants_per_sieve - 1) / plants_per_sieve} {
        for (std::size_t i = 0; i < count_; ++i) sieves_[i] = {};
        const std::size_t stride = (8 * count_ << 16) / plants.size();
        for (std::size_t i = 0; i < plants.size(); ++i) {
            const std::size_t bucket = i * stride >> 16;
            for (std::size_t nibble = 0; nibble < 4; ++nibble) {
                sieves_[bucket / 8][nibble][plants[i] >> 4 * nibble & 15] |=
                    static_cast<std::uint8_t>(1U << bucket % 8);
            }
        }
    }

    std::span<const Sieve> sieves() const { return {sieves_.data(), count_}; }

private:
    std::size_t count_;
    alignas(64) std::array<Sieve, most_plants / plants_per_sieve> sieves_;
};

}  // namespace padi::detail
