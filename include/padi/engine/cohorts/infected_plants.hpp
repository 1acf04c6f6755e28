#pragma once

#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/cohorts/plant_filter.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::detail {

/// Sets `State::on_infected` if the aphid stands on an infected plant.
inline void look_up_plant(CohortView aphids, std::size_t i, InfectedBits infected) {
    aphids.set_state(i, aphids.state(i) | on_infected_bit(aphids.plant(i), infected));
}

/// Updates `State::on_infected` for the first `count` aphids. A PlantFilter picks out the aphids
/// that may stand on a `ripened` plant, and only their plants are looked up.
inline void note_by_filter(CohortPass& pass, std::size_t count,
                           std::span<const std::uint32_t> ripened) {
    const PlantFilter filter{ripened};
    for_each_block(count, [&](std::size_t first, std::size_t size) {
        const CohortView aphids = pass.aphids() + first;
        const std::size_t found = pass.kernels.find_on(filter, aphids, size, pass.listed.data());
        for (const std::uint32_t i : std::span{pass.listed.data(), found}) {
            look_up_plant(aphids, i, pass.infected);
        }
    });
}

/// Updates `State::on_infected` for each of the first `count` aphids whose plant is marked in
/// `table`. The table is indexed by the low 16 bits of a plant's number.
inline void look_up_marked(CohortPass& pass, std::size_t count, const std::uint8_t* table) {
    for_each_block(count, [&](std::size_t first, std::size_t size) {
        const CohortView aphids = pass.aphids() + first;
        // The marks are gathered as bits. Appending to a list is slower, because a processor may
        // delay each look-up until it knows where the previous append wrote.
        AphidBits marked{};
        for (std::size_t group = 0; 64 * group < size; ++group) {
            const std::uint16_t* const low = aphids.low + 64 * group;
            std::uint64_t bits = 0;
#pragma GCC unroll 16
            for (std::size_t i = std::min<std::size_t>(64, size - 64 * group); i-- > 0;)
                bits = 2 * bits + table[low[i]] / State::on_infected;
            marked[group] = bits;
        }
        const std::size_t found = pass.kernels.list(marked, pass.listed.data());
        for (const std::uint32_t i : std::span{pass.listed.data(), found}) {
            look_up_plant(aphids, i, pass.infected);
        }
    });
}

/// Updates `State::on_infected` for the first `count` aphids, through a table that marks the low 16
/// bits of each `ripened` plant. If no plant of the tile needs more bits, the table gives the
/// answer directly.
inline void note_by_table(CohortPass& pass, std::size_t count,
                          std::span<const std::uint32_t> ripened) {
    pass.scratch.ripened.resize(CohortColumns::narrow_plants);
    std::uint8_t* const table = pass.scratch.ripened.data();
    const CohortView aphids = pass.aphids();
    for (const std::uint32_t plant : ripened) table[plant & 0xFFFF] = State::on_infected;
    if (aphids.high) {
        look_up_marked(pass, count, table);
    } else {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < count; ++i) {
            aphids.set_state(i, aphids.state(i) | table[aphids.low[i]]);
        }
    }
    for (const std::uint32_t plant : ripened) table[plant & 0xFFFF] = 0;
}

/// Brings every aphid's `State::on_infected` up to date. For aphids that were here yesterday, only
/// the plants that `ripened` today can change the bit. Births and moves then keep the bit right, so
/// feeding need not look at a plant.
inline void note_infected_plants(CohortPass& pass, std::span<const std::uint32_t> ripened) {
    // In a tile with few aphids, looking them all up is quicker than preparing a search.
    const std::size_t informed =
        ripened.empty() || pass.size() > 2 * ripened.size() + 32 ? pass.store.informed : 0;
    if (informed > 0 && !ripened.empty()) {
        if (pass.kernels.find_on && ripened.size() <= PlantFilter::most_plants) {
            note_by_filter(pass, informed, ripened);
        } else {
            note_by_table(pass, informed, ripened);
        }
    }
    const CohortView aphids = pass.aphids();
    for (std::size_t i = informed, size = pass.size(); i < size; ++i) {
        look_up_plant(aphids, i, pass.infected);
    }
}

}  // namespace padi::detail
