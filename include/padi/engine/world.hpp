#pragma once

#include <padi/census.hpp>
#include <padi/engine/calendar.hpp>
#include <padi/engine/partition.hpp>
#include <padi/engine/tiles.hpp>
#include <padi/parameters.hpp>
#include <padi/plant.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

namespace padi::detail {

/// The counts of one zone. Zone 0 holds the plants that are in no zone.
struct ZoneTotals {
    std::int64_t aphids = 0;
    std::int64_t plants_incubating = 0;
    std::int64_t plants_infected = 0;
    double plants_lost = 0;  ///< the yield lost so far, in units of one plant's yield
};

/// What a run remembers from day to day, besides its aphids and plants.
struct RunningTotals {
    int day = 0;  ///< days done
    Census census;
    Calendar calendar;
    /// How many primary infections ripen after each coming day of incubation. With these counts, no
    /// plant need remember who bit it.
    std::vector<std::int64_t> primaries_due;
    std::vector<ZoneTotals> zones;  ///< indexed by zone number

    /// Whether winged offspring, the crop's age or a part-day of incubation have left any state
    /// that a later day needs or reports.
    bool has_season() const {
        return census.nymphs_winged > 0 || census.flown > 0 || census.crop_age > 0 ||
               census.yield_loss > 0 || calendar.crop_degree_days > 0 ||
               calendar.incubation_clock > 0;
    }
};

/// Pointers to the totals that can be recounted from the aphids and plants.
inline std::vector<std::int64_t*> counts_in(RunningTotals& totals) {
    Census& all = totals.census;
    std::vector counts{&all.aphids,           &all.nymphs,          &all.nymphs_winged,
                       &all.wingless,         &all.winged,          &all.aphids_incubating,
                       &all.aphids_infective, &all.aphids_off_crop, &all.plants_incubating,
                       &all.plants_infected};
    for (ZoneTotals& zone : totals.zones)
        counts.insert(counts.end(), {&zone.aphids, &zone.plants_incubating, &zone.plants_infected});
    return counts;
}

/// The whole state of a run.
template <class Storage, class Plants>
struct World {
    explicit World(const Parameters& valid) : parameters{valid}, tiles{valid} {
        totals.zones.resize(valid.zone.size() + 1);
        totals.primaries_due.resize(static_cast<std::size_t>(valid.virus.plant_incubation_days));
    }

    void add(const Aphid& aphid) {
        const Address address = tiles.tiling().address_of(aphid.position);
        add(Traveller{address.tile, to_record(aphid, address.plant)});
    }

    void add(const Traveller& arrival) {
        auto& tile = tiles[arrival.tile];
        tile.aphids.push_back(arrival.aphid);
        count_aphid(tile, arrival.aphid, 1);
    }

    /// The aphids that this process holds.
    std::int64_t own_aphids() const {
        if (!partition) return totals.census.aphids;
        std::int64_t aphids = 0;
        for (const auto* tile : tiles.in_order())
            aphids += static_cast<std::int64_t>(tile->aphids.size());
        return aphids;
    }

    /// Adds an aphid to the counts if `weight` is 1, or removes it from them if `weight` is -1.
    void count_aphid(const Ground<Plants>& ground, const AphidRecord& aphid, std::int64_t weight) {
        count(totals.census, aphid.stage, aphid.virus, weight);
        const ZoneNumber zone = ground.zones.of(aphid.plant);
        totals.zones[zone].aphids += weight;
        if (!zone_numbered(zone, parameters).crop) totals.census.aphids_off_crop += weight;
    }

    /// Adds the yield that `bitten` crop plants of a zone lose by being first bitten at `crop_age`.
    void add_loss(std::size_t zone, std::int64_t bitten, double crop_age) {
        if (!parameters.crop.sown || bitten == 0) return;
        double& own = totals.zones[zone].plants_lost;
        own = std::fma(static_cast<double>(bitten), parameters.crop.damage(crop_age), own);
        double lost = 0;
        for (const ZoneTotals& any : totals.zones) lost += any.plants_lost;
        totals.census.yield_loss = lost / static_cast<double>(tiles.zone_map().crop_plants());
    }

    /// Removes the aphids whose flag is set, and returns their number. `picked` has a flag for each
    /// aphid, in the order of the tiles.
    std::int64_t remove(const std::vector<bool>& picked) {
        const std::int64_t before = totals.census.aphids;
        auto flag = picked.begin();
        for (auto* tile : tiles.in_order()) {
            tile->aphids.sweep([&](const AphidRecord& aphid) {
                if (*flag) count_aphid(*tile, aphid, -1);
                return !*flag++;
            });
        }
        return before - totals.census.aphids;
    }

    bool inoculate(Position position) {
        const Address address = tiles.tiling().address_of(position);
        const int period = parameters.virus.plant_incubation_days;
        auto& tile = tiles[address.tile];
        if (!tile.inoculate(address.plant, period, period, tiles.arena())) return false;
        const ZoneNumber zone = tile.zones.of(address.plant);
        ++totals.zones[zone].plants_incubating;
        if (!zone_numbered(zone, parameters).crop) return true;
        ++totals.census.plants_incubating;
        ++totals.primaries_due.back();
        add_loss(zone, 1, totals.census.crop_age);
        return true;
    }

    PlantHealth health(Position position) const {
        const Address address = tiles.tiling().address_of(position);
        const auto* tile = tiles.find(address.tile);
        if (!tile || !tile->bitten(address.plant)) return PlantHealth::healthy;
        return tile->infected(address.plant) ? PlantHealth::infected : PlantHealth::incubating;
    }

    std::vector<ZoneCensus> zones() const {
        std::vector<ZoneCensus> all;
        for (std::size_t place = 1; place <= totals.zones.size(); ++place) {
            const std::size_t number = place % totals.zones.size();
            const auto& [aphids, incubating, infected, lost] = totals.zones[number];
            const std::int64_t plants = tiles.zone_map().plants_in(number);
            all.push_back({plants, aphids, incubating, infected,
                           lost > 0 ? lost / static_cast<double>(plants) : 0});
        }
        return all;
    }

    /// The positions of the plants in the given list of every tile, sorted by y and then by x.
    std::vector<Position> listed(std::vector<std::uint32_t> Ground<Plants>::*list) const {
        std::vector<Position> positions;
        for (const auto* tile : tiles.in_order()) {
            for (const std::uint32_t plant : tile->*list) {
                positions.push_back(tile->shape.position_of(plant));
            }
        }
        std::sort(positions.begin(), positions.end(),
                  [](Position a, Position b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); });
        return positions;
    }

    Parameters parameters;
    RunningTotals totals;
    Tiles<Storage, Plants> tiles;

    /// Null unless the field is split among processes. If it is split, `tiles` holds only this
    /// process's tiles, but `totals` still covers the whole field.
    Partition* partition = nullptr;
};

}  // namespace padi::detail
