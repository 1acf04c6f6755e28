#pragma once

#include <padi/detail/parallel.hpp>
#include <padi/engine/cohorts/cohort_day.hpp>
#include <padi/engine/day/census.hpp>
#include <padi/engine/day/immigration.hpp>
#include <padi/engine/day/infected_bits.hpp>
#include <padi/engine/day/resources.hpp>
#include <padi/engine/day/scalar_day.hpp>
#include <padi/engine/day/vector_day.hpp>
#include <padi/engine/world.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

namespace padi::detail {

/// A tile's plants ripen, its immigrants join it, and its aphids live their day.
template <class Storage, class Kernel, class Plants>
void start_day(const Today& today, const Kernel& kernel,
               [[maybe_unused]] const KernelsFor<Storage>* kernels, Tile<Storage, Plants>& tile,
               Scratch& scratch) {
    fetch_plants(tile, tile.aphids.size());
    if (today.day > 0) {
        tile.newly_infected.clear();
        tile.newly_bitten.clear();
    }
    tile.ripen(today.incubation_days);
    for (const AphidRecord& immigrant : tile.arrivals) tile.aphids.push_back(immigrant);
    tile.arrivals.clear();
    // Give back the memory that an unusually large arrival took.
    if (tile.arrivals.capacity() > 1024) tile.arrivals.shrink_to_fit();
    if (tile.aphids.size() == 0) return;
    scratch.births.start_tile(tile.zones);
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
    if (!tile.arrivals.empty()) {
        Feeding<Plants> feeding{today, Purpose::arrival_feeding, tile};
        for (AphidRecord& aphid : tile.arrivals) {
            feeding.feed(aphid);
            count(tile.census, aphid.stage, aphid.virus);
            tile.aphids.push_back(aphid);
        }
        tile.arrivals.clear();
    }
    settle_bites(today, tile);
    count_by_zone(tile);
}

/// Delivers the aphids that left `tiles` to their destinations. They arrive in the order of their
/// source tiles, so the result does not depend on threads or ranks.
template <class Storage, class Plants>
void hand_over(const std::vector<Tile<Storage, Plants>*>& tiles, World<Storage, Plants>& world) {
    const auto deliver = [&](const std::vector<Traveller>& travellers) {
        for (const Traveller& traveller : travellers) {
            if (owns(world.partition, traveller.tile))
                world.tiles[traveller.tile].arrivals.push_back(traveller.aphid);
        }
    };
    Partition::Incoming incoming;
    if (world.partition) {
        std::vector<Traveller> leaving;
        for (const auto* tile : tiles) {
            std::ranges::copy_if(
                tile->leavers, std::back_inserter(leaving),
                [&](const Traveller& one) { return !world.partition->owns(one.tile); });
        }
        incoming = world.partition->hand_over(leaving);
    }
    deliver(incoming.earlier);
    for (auto* tile : tiles) {
        deliver(tile->leavers);
        tile->leavers.clear();
    }
    deliver(incoming.later);
}

/// Runs one day of the whole field. Tiles are worked in parallel and share nothing. Aphids pass
/// between them in a fixed order, so the result does not depend on the threads.
template <class Storage, class Kernel, class Plants>
void run_day(World<Storage, Plants>& world, const Kernel& kernel, const Rates& rates,
             DayResources<Storage>& resources) {
    RunningTotals& totals = world.totals;
    Headcount headcount{world.own_aphids(), resources.max_aphids};
    const ZoneMap& zone_map = world.tiles.zone_map();
    const Today today{totals.calendar.pass(totals.day, world.parameters, zone_map.plants(), rates),
                      world.parameters,
                      world.tiles.tiling(),
                      zone_map,
                      world.tiles.arena(),
                      totals.day,
                      totals.census.nymphs_winged > 0 || breeds_wings(world.parameters),
                      resources.kernels ? resources.kernels->fill : Philox::fill,
                      headcount};
    for (Scratch& scratch : resources.scratch) scratch.births.start_day(today);

    immigrate(today, world);

    auto tiles = world.tiles.in_order();
    parallel_for(tiles.size(), resources.threads(), [&](std::size_t index, std::size_t thread) {
        start_day(today, kernel, resources.kernels, *tiles[index], resources.scratch[thread]);
    });

    hand_over(tiles, world);

    tiles = world.tiles.in_order();
    parallel_for(tiles.size(), resources.threads(),
                 [&](std::size_t index, std::size_t) { end_day(today, *tiles[index]); });
    take_census(today, world);
}

}  // namespace padi::detail
