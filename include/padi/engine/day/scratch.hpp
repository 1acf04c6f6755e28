#pragma once

#include <padi/engine/day/births.hpp>
#include <padi/random/gaps.hpp>

#include <cstdint>
#include <vector>

namespace padi::detail {

/// One thread's working memory. It is kept between days only to save making it again.
struct alignas(64) Scratch {
    Births births;
    GapCache mortality_gaps;
    GapCache leaving_gaps;
    std::vector<std::uint32_t> parents;  ///< the plants of a tile's adults, before they move
    std::vector<std::uint32_t> litters;  ///< the size of each adult's litter
    std::vector<std::uint32_t> infected_bits;
    std::vector<std::uint32_t> clear_bits;  ///< all 0, for tiles without an infected plant
    std::vector<std::uint8_t> ripened;      ///< a byte for each plant; all 0 between tiles
};

}  // namespace padi::detail
