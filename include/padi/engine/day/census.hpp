#pragma once

#include <padi/engine/day/infected_bits.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/engine/world.hpp>
#include <padi/storage/cohorts.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

// The end of a day: the tiles' counts become those of the field and its zones.
namespace padi::detail {

/// Counts the aphids in one zone of a tile that has several. A separate pass for each zone keeps
/// its sum in a register, which is quicker than one pass that updates an array of sums.
template <class Storage, class Plants>
std::int64_t aphids_in(ZoneNumber zone, Tile<Storage, Plants>& tile) {
    const ZoneNumber* const zones = tile.zones.by_plant().data();
    std::int64_t aphids = 0;
    if constexpr (std::same_as<Storage, Cohorts>) {
        CohortAccess::store(tile.aphids)
            .columns.view()
            .specialised([&, size = tile.aphids.size()](CohortView all) {
                for (std::size_t i = 0; i < size; ++i) aphids += zones[all.plant(i)] == zone;
            });
    } else {
        tile.aphids.for_each(
            [&](const AphidRecord& aphid) { aphids += zones[aphid.plant] == zone; });
    }
    return aphids;
}

/// Adds a tile's aphids and its newly infected plants to its `zone_changes`.
template <class Storage, class Plants>
void count_by_zone(Tile<Storage, Plants>& tile) {
    const TileZones& zones = tile.zones;
    ZoneChanges* const changes = tile.zone_changes.data();
    if (tile.census.aphids > std::ssize(zones.by_plant()) / 64) fetch(zones.by_plant());
    std::int64_t rest = tile.census.aphids;
    for (const ZoneNumber zone : zones.present().subspan(1))
        rest -= changes[zone].aphids = aphids_in(zone, tile);
    changes[zones.present().front()].aphids = rest;
    for (const std::uint32_t plant : tile.newly_infected) ++changes[zones.of(plant)].newly_infected;
}

/// Adds the tiles' counts to the field's census and resets them. Returns the day's changes by zone
/// number, where zone 0 holds the plants that are in no zone.
template <class Storage, class Plants>
std::vector<ZoneChanges> collect_counts(World<Storage, Plants>& world) {
    Census counted;
    std::vector<ZoneChanges> sums(world.totals.zones.size());
    for (auto* tile : world.tiles.in_order()) {
        add(counted, std::exchange(tile->census, {}));
        for (std::size_t zone = 0; zone < sums.size(); ++zone)
            sums[zone] += std::exchange(tile->zone_changes[zone], {});
    }
    if (world.partition) {
        std::vector numbers{&counted.nymphs_winged, &counted.flown};
        for (const CensusColumn& column : census_columns)
            numbers.push_back(&(counted.*column.count));
        for (ZoneChanges& zone : sums)
            numbers.insert(numbers.end(), {&zone.aphids, &zone.bitten, &zone.primary_bitten,
                                           &zone.newly_infected});
        world.partition->sum(numbers);
    }
    add(world.totals.census, counted);
    return sums;
}

template <class Storage, class Plants>
void take_census(const Today& today, World<Storage, Plants>& world) {
    RunningTotals& totals = world.totals;
    const Census before = totals.census;
    Census& census = totals.census = {.immigrants = today.immigrants,
                                      .plants_incubating = before.plants_incubating,
                                      .plants_infected = before.plants_infected,
                                      .plants_primary = before.plants_primary,
                                      .sprays = std::ssize(today.sprays),
                                      .crop_age = today.crop_age,
                                      .yield_loss = before.yield_loss};
    for (int day = 0; day < today.incubation_days; ++day) {
        census.plants_primary += totals.primaries_due.front();
        totals.primaries_due.erase(totals.primaries_due.begin());
        totals.primaries_due.push_back(0);
    }
    const std::vector<ZoneChanges> sums = collect_counts(world);
    for (std::size_t zone = 0; zone < sums.size(); ++zone) {
        ZoneChanges changes = sums[zone];
        ZoneTotals& own = totals.zones[zone];
        const bool crop = zone_numbered(zone, today.parameters).crop;
        if (crop) census.plants_newly_infected += changes.newly_infected;
        // Plants that were infected at the start are reported as newly infected on the first day,
        // but the totals already include them.
        if (today.day == 0) changes.newly_infected -= own.plants_infected;
        own.aphids = changes.aphids;
        own.plants_incubating += changes.bitten - changes.newly_infected;
        own.plants_infected += changes.newly_infected;
        if (!crop) census.aphids_off_crop += changes.aphids;
        if (!crop) continue;
        census.plants_incubating += changes.bitten - changes.newly_infected;
        census.plants_infected += changes.newly_infected;
        totals.primaries_due.back() += changes.primary_bitten;
        world.add_loss(zone, changes.bitten, today.crop_age);
    }
    census.plants_secondary = census.plants_infected - census.plants_primary;
    ++totals.day;
}

}  // namespace padi::detail
