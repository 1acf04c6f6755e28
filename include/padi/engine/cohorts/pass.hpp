#pragma once

#include <padi/census.hpp>
#include <padi/engine/cohorts/kernels.hpp>
#include <padi/engine/day/infected_bits.hpp>
#include <padi/engine/day/scratch.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/engine/day/trials.hpp>
#include <padi/engine/tile.hpp>
#include <padi/storage/cohorts.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// The state and buffers that the passes of the cohort day share while they work on one tile.
struct CohortPass {
    template <class Plants>
    CohortPass(const Today& day, const CohortKernels& table, Tile<Cohorts, Plants>& tile,
               Scratch& memory)
        : today{day},
          kernels{table},
          scratch{memory},
          shape{tile.shape},
          infected{infected_bits(tile, memory)},
          exists{tile.zones.exists()},
          store{CohortAccess::store(tile.aphids)},
          census{tile.census} {
        store.columns.allow_plant(shape.plants() - 1);
    }

    std::size_t size() const { return store.columns.size(); }
    CohortView aphids() const { return store.columns.view(); }

    /// Tries every aphid, and calls `work(first, hits)` for each batch. The hits are indices
    /// relative to the aphid `first`, and are stored in `listed`.
    template <class Work>
    void for_each_batch(Trials& trials, const Work& work) {
        for (std::size_t first = 0; first < size();) {
            const Trials::Batch batch = trials.next(size() - first, kernels, words, listed);
            work(first, batch.hits);
            first += batch.aphids;
        }
    }

    const Today& today;
    const CohortKernels& kernels;
    Scratch& scratch;
    const TileShape& shape;
    InfectedBits infected;
    TileZones::Exists exists;
    CohortStore& store;
    Census& census;

    // Room for a block's random words, and for the indices of some of its aphids.
    alignas(64) std::array<std::uint32_t, cohort_block + WordBatches::spare> words;
    alignas(64) std::array<std::uint32_t, cohort_block + WordBatches::spare> listed;
};

/// `State::on_infected` if the plant is infected, and otherwise 0.
inline unsigned on_infected_bit(std::uint32_t plant, InfectedBits infected) {
    return infected(plant) * State::on_infected;
}

/// Calls `work(first, count)` for each block of `total` aphids.
template <class Work>
void for_each_block(std::size_t total, const Work& work) {
    for (std::size_t first = 0; first < total; first += cohort_block) {
        work(first, std::min(cohort_block, total - first));
    }
}

/// The nymphs with wings among the tile's aphids.
inline std::int64_t count_wings(const CohortPass& pass) {
    std::int64_t winged = 0;
    const StateByte* const states = pass.aphids().states;
    for (std::size_t first = 0, size = pass.size(); first < size; first += 128) {
        std::uint8_t some = 0;  // a narrow sum lets the compiler add many at once
        for (std::size_t i = first; i < std::min(size, first + 128); ++i)
            some += static_cast<std::uint8_t>(states[i]) / State::wings & 1U;
        winged += some;
    }
    return winged;
}

/// Adds the aphids to the census by their stages.
inline void count_stages(CohortPass& pass) {
    Census stages;
    for (const Cohort cohort : pass.store.cohorts) {
        count(stages, cohort.stage(), Virus::healthy, static_cast<std::int64_t>(cohort.size()));
    }
    if (pass.today.wings) stages.nymphs_winged = count_wings(pass);
    add(pass.census, stages);
}

}  // namespace padi::detail
