#pragma once

#include <padi/engine/day/today.hpp>
#include <padi/engine/validate.hpp>
#include <padi/engine/world.hpp>
#include <padi/io/detail/checkpoint/frames.hpp>
#include <padi/io/detail/checkpoint/parameters.hpp>
#include <padi/storage/detail/packing.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

// A run's state in a checkpoint. A checksum shows only that the bytes are as written, so reading
// also checks all that the engine relies on.
namespace padi::detail {

inline void put_totals(FrameWriter& out, const RunningTotals& totals) {
    out.put(totals.day);
    out.put_size(census_columns.size());
    for (const CensusColumn& column : census_columns) out.put(totals.census.*column.count);
    out.put(totals.calendar.temperature_sum.degree_days);
    out.put(totals.calendar.temperature_sum.spray_days_left);
    for (const std::int64_t plants : totals.primaries_due) out.put(plants);
}

inline void put_season(FrameWriter& out, const RunningTotals& totals) {
    out.put(totals.census.nymphs_winged);
    out.put(totals.census.flown);
    out.put(totals.census.aphids_off_crop);
    for (const double real : {totals.census.crop_age, totals.census.yield_loss,
                              totals.calendar.crop_degree_days, totals.calendar.incubation_clock}) {
        out.put(real);
    }
    for (const ZoneTotals& zone : totals.zones) out.put(zone.plants_lost);
}

inline constexpr Range stored_counts{0, 1e15};

template <class T>
void get_within(FrameReader& in, T& value, Range range = stored_counts) {
    value = in.get<T>();
    if (!range.holds(static_cast<double>(value))) damaged("a count is out of range");
}

inline void get_season(FrameReader& in, RunningTotals& totals) {
    get_within(in, totals.census.nymphs_winged);
    get_within(in, totals.census.flown);
    get_within(in, totals.census.aphids_off_crop);
    get_within(in, totals.census.crop_age);
    get_within(in, totals.census.yield_loss, {0, 1 + rounding_slack});
    get_within(in, totals.calendar.crop_degree_days);
    get_within(in, totals.calendar.incubation_clock, {0, 2});
    for (ZoneTotals& zone : totals.zones) get_within(in, zone.plants_lost);
}

inline RunningTotals get_totals(FrameReader& in, const Parameters& parameters) {
    RunningTotals totals;
    totals.zones.resize(parameters.zone.size() + 1);
    get_within(in, totals.day, {0, max_day + 1});
    const std::uint64_t columns = in.get_size();
    if (columns > census_columns.size()) damaged("its census has too many columns");
    for (std::size_t i = 0; i < columns; ++i)
        get_within(in, totals.census.*census_columns[i].count);
    get_within(in, totals.calendar.temperature_sum.degree_days);
    get_within(in, totals.calendar.temperature_sum.spray_days_left, {0, spray_days.high});
    totals.primaries_due.resize(static_cast<std::size_t>(parameters.virus.plant_incubation_days));
    for (std::int64_t& plants : totals.primaries_due) get_within(in, plants);
    return totals;
}

/// The bitten plants of a tile, divided into the infected and those still incubating.
struct BittenPlants {
    std::vector<std::uint32_t> infected;
    std::vector<std::uint32_t> incubating;
    std::vector<std::uint16_t> days_left;  ///< one for each plant in `incubating`
};

template <class Storage, class Plants>
void put_tile(FrameWriter& out, const Tile<Storage, Plants>& tile) {
    out.put(tile.shape.index());
    out.put_size(tile.aphids.size());
    tile.aphids.for_each([&](const AphidRecord& aphid) {
        out.put(aphid.age);
        out.put(Packed::store(aphid).word);
    });
    BittenPlants bitten;
    if (tile.plants) {
        tile.plants->for_each_bitten([&](std::uint32_t plant, int days_left) {
            (days_left == 0 ? bitten.infected : bitten.incubating).push_back(plant);
            if (days_left > 0) bitten.days_left.push_back(static_cast<std::uint16_t>(days_left));
        });
    }
    put(out, bitten.infected);
    put(out, bitten.incubating);
    put(out, bitten.days_left);
    put(out, tile.newly_infected);
}

/// Copies a list in which each item is `numbers` values of type Number, and returns its length.
template <class Number>
std::uint64_t copy_list(FrameReader& in, FrameWriter& out, int numbers = 1) {
    const std::uint64_t size = in.get_size();
    out.put(size);
    for (std::uint64_t item = 0; item < size; ++item) {
        for (int i = 0; i < numbers; ++i) out.put(in.get<Number>());
    }
    return size;
}

/// Copies what `put_tile` wrote, without checking it. Returns the tile's index and number of
/// aphids.
inline std::pair<std::uint32_t, std::int64_t> copy_tile(FrameReader& in, FrameWriter& out) {
    const auto index = in.get<std::uint32_t>();
    out.put(index);
    const std::uint64_t aphids = copy_list<std::uint32_t>(in, out, 2);
    copy_list<std::uint32_t>(in, out);
    copy_list<std::uint32_t>(in, out);
    copy_list<std::uint16_t>(in, out);
    copy_list<std::uint32_t>(in, out);
    return {index, static_cast<std::int64_t>(aphids)};
}

template <class Storage, class Plants>
void get_plants(FrameReader& in, World<Storage, Plants>& world, Ground<Plants>& ground) {
    const int period = world.parameters.virus.plant_incubation_days;
    BittenPlants bitten;
    get(in, bitten.infected);
    get(in, bitten.incubating);
    get(in, bitten.days_left);
    if (bitten.days_left.size() != bitten.incubating.size()) damaged("a plant has no incubation");
    const auto inoculate = [&](std::uint32_t plant, int days, bool infected) {
        if (plant >= ground.shape.plants() || !ground.zones.exists()(plant) || days < 1 ||
            days > period || !ground.inoculate(plant, days, period, world.tiles.arena())) {
            damaged("a plant is out of range or listed twice");
        }
        const ZoneNumber zone = ground.zones.of(plant);
        ZoneTotals& own = world.totals.zones[zone];
        Census& census = world.totals.census;
        ++(infected ? own.plants_infected : own.plants_incubating);
        (infected ? census.plants_infected : census.plants_incubating) +=
            zone_numbered(zone, world.parameters).crop;
    };
    for (const std::uint32_t plant : bitten.infected) inoculate(plant, 1, true);
    ground.ripen();
    for (std::size_t i = 0; i < bitten.incubating.size(); ++i) {
        inoculate(bitten.incubating[i], bitten.days_left[i], false);
    }
    get(in, ground.newly_infected);
    for (const std::uint32_t plant : ground.newly_infected) {
        if (plant >= ground.shape.plants() || !ground.infected(plant)) {
            damaged("a newly infected plant is not infected");
        }
    }
    if (world.totals.day == 0) ground.newly_bitten = ground.newly_infected;
}

/// Reads what follows a tile's index, and adds it to the world and its counts.
template <class Storage, class Plants>
void get_tile(FrameReader& in, std::uint32_t index, World<Storage, Plants>& world) {
    auto& tile = world.tiles[index];
    for (std::uint64_t aphids = in.get_size(); aphids > 0; --aphids) {
        const AphidRecord aphid = Packed::load({in.get<float>(), in.get<std::uint32_t>()});
        if (aphid.plant >= tile.shape.plants() || !tile.zones.exists()(aphid.plant))
            damaged("an aphid is outside its tile");
        validate(to_aphid(aphid, tile.shape), world.parameters.field);
        tile.aphids.push_back(aphid);
        world.count_aphid(tile, aphid, 1);
    }
    get_plants(in, world, tile);
}

inline void require_next_tile(std::uint32_t index, std::int64_t& last, const Tiling& tiling) {
    if (index <= last || index >= tiling.tiles())
        damaged("a tile is out of order or outside the field");
    last = index;
}

/// Sets to 0 the counts that reading the tiles will rebuild. The counts of the day's events cannot
/// be rebuilt, so they are kept.
inline void clear_counts(RunningTotals& totals) {
    for (std::int64_t* count : counts_in(totals)) *count = 0;
}

inline void require_census(const RunningTotals& counted, const Census& stated) {
    if (counted.census != stated) damaged("its census does not match its aphids and plants");
}

/// Fills a world that has its parameters and totals, and no tile yet.
template <class Storage, class Plants>
void get_tiles(FrameReader& in, World<Storage, Plants>& world) {
    const Census stated = world.totals.census;
    clear_counts(world.totals);
    std::int64_t last = -1;
    for (std::uint64_t tiles = in.get_size(); tiles > 0; --tiles) {
        const auto index = in.get<std::uint32_t>();
        require_next_tile(index, last, world.tiles.tiling());
        get_tile(in, index, world);
    }
    require_census(world.totals, stated);
}

}  // namespace padi::detail
