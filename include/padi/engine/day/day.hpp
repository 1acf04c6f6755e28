#pragma once

#include <padi/detail/parallel.hpp>
#include <padi/engine/cohorts/cohort_day.hpp>
#include <padi/engine/day/immigration.hpp>
#include <padi/engine/day/infected_bits.hpp>
#include <padi/engine/day/resources.hpp>
#include <padi/engine/day/scalar_day.hpp>
#include <padi/engine/day/vector_day.hpp>
#include <padi/engine/world.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace padi::detail {

/// A tile's plants ripen, its immigrants join it, and its aphids live their day.
template <class Storage, class Kernel, class Plants>
void start_day(const Today& today, const Kernel& kernel,
               [[maybe_unused]] const KernelsFor<Storage>* kernels, Tile<Storage, Plants>& tile,
               Scratch& scratch) {
    fetch_infected_bits(tile, tile.aphids.size());
    tile.ripen();
    tile.census.plants_newly_infected = static_cast<std::int64_t>(tile.newly_infected.size());
    for (const AphidRecord& immigrant : tile.arrivals) tile.aphids.push_back(immigrant);
    tile.arrivals.clear();
    if (tile.arrivals.capacity() > 1024) tile.arrivals.shrink_to_fit();  // after a flood of them
    if (tile.aphids.size() == 0) return;
    if constexpr (std::same_as<Storage, Cohorts>) {
        cohort_day(today, kernel, *kernels, tile, scratch);
    } else if constexpr (std::same_as<Storage, PackedColumns>) {
        if (!kernels) return scalar_day(today, kernel, tile, scratch);
        VectorDay<Kernel, Plants>{today, kernel, *kernels, tile, scratch}.run();
    } else {
        scalar_day(today, kernel, tile, scratch);
    }
}

/// Aphids from other tiles feed and join this one, and the day's bites take hold.
template <class Storage, class Plants>
void end_day(const Today& today, Tile<Storage, Plants>& tile) {
    Feeding<Plants> feeding{today, Purpose::arrival_feeding, tile};
    for (AphidRecord& aphid : tile.arrivals) {
        feeding.feed(aphid);
        count(tile.census, aphid.stage, aphid.virus);
        tile.aphids.push_back(aphid);
    }
    tile.arrivals.clear();
    settle_bites(tile, today.parameters.virus.plant_incubation_days, today.arena);
}

/// Adds the tiles' counts to `census`, which becomes the running one, and closes the day.
template <class Tile>
void take_census(Census census, const std::vector<Tile*>& tiles, RunningTotals& totals) {
    std::int64_t primary_bitten = 0;
    for (Tile* tile : tiles) {
        add(census, std::exchange(tile->census, {}));
        primary_bitten += tile->primary_bitten;
    }
    const Census& before = totals.census;
    census.plants_incubating += before.plants_incubating - census.plants_newly_infected;
    census.plants_infected = before.plants_infected + census.plants_newly_infected;
    census.plants_primary = before.plants_primary + totals.primaries_due.front();
    census.plants_secondary = census.plants_infected - census.plants_primary;
    totals.primaries_due.erase(totals.primaries_due.begin());
    totals.primaries_due.push_back(primary_bitten);
    totals.census = census;
    ++totals.day;
}

/// One day of the whole field. Tiles work side by side and share nothing; what passes between
/// them is handed over in a fixed order, so the threads leave no trace in the result.
template <class Storage, class Kernel, class Plants>
void run_day(World<Storage, Plants>& world, const Kernel& kernel, const Rates& rates,
             DayResources<Storage>& resources) {
    RunningTotals& totals = world.totals;
    Headcount headcount{totals.census.aphids, resources.max_aphids};
    const Today today{
        .parameters = world.parameters,
        .tiling = world.tiles.tiling(),
        .arena = world.tiles.arena(),
        .day = totals.day,
        .rates = rates,
        .litters = Choice::poisson(rates.fecundity),
        .sprays = sprays_on(totals.day, world.parameters, rates, totals.temperature_sum),
        .fill = resources.kernels ? resources.kernels->fill : Philox::fill,
        .headcount = headcount};
    for (Scratch& scratch : resources.scratch) scratch.births.start_day(today);

    const Census census{.immigrants = immigrate(today, world.tiles),
                        .sprays = static_cast<std::int64_t>(today.sprays.size())};

    auto tiles = world.tiles.in_order();
    parallel_for(tiles.size(), resources.threads(), [&](std::size_t index, std::size_t thread) {
        start_day(today, kernel, resources.kernels, *tiles[index], resources.scratch[thread]);
    });

    for (auto* tile : tiles) {
        for (const Traveller& traveller : tile->leavers) {
            world.tiles[traveller.tile].arrivals.push_back(traveller.aphid);
        }
        tile->leavers.clear();
    }

    tiles = world.tiles.in_order();
    parallel_for(tiles.size(), resources.threads(),
                 [&](std::size_t index, std::size_t) { end_day(today, *tiles[index]); });
    take_census(census, tiles, totals);
}

}  // namespace padi::detail
