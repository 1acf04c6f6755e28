#pragma once

#include <padi/census.hpp>
#include <padi/detail/array.hpp>
#include <padi/engine/tiling.hpp>
#include <padi/engine/zones/tile_zones.hpp>
#include <padi/storage/concept.hpp>

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace padi::detail {

/// An aphid on its way to another tile. Its plant is already numbered as that tile does.
struct Traveller {
    std::uint32_t tile;
    AphidRecord aphid;
};

/// All of a tile but its aphids, so that the rules are the same code for every layout.
template <class Plants>
struct Ground {
    explicit Ground(const TileShape& place) : shape{place} {}

    bool infected(std::uint32_t plant) const { return any_infected && plants->infected(plant); }
    bool bitten(std::uint32_t plant) const { return plants && plants->bitten(plant); }

    /// Starts a healthy plant on `days` of an incubation `period`. Returns whether it was healthy.
    bool inoculate(std::uint32_t plant, int days, int period, const SharedArena& arena) {
        if (bitten(plant)) return false;
        if (!plants) plants = make_in<Plants>(arena, shape.plants(), period);
        plants->incubate(plant, days);
        return true;
    }

    /// So many days of incubation pass. The plants that ripen join `newly_infected`.
    void ripen(int days = 1) {
        for (int day = 0; plants && day < days; ++day) {
            std::vector<std::uint32_t> more = plants->ripen();
            if (newly_infected.empty()) std::swap(newly_infected, more);
            if (more.empty()) continue;
            std::vector<std::uint32_t> both(newly_infected.size() + more.size());
            std::ranges::merge(newly_infected, more, both.begin());
            newly_infected = std::move(both);
        }
        any_infected = any_infected || !newly_infected.empty();
    }

    TileShape shape;
    TileZones zones;
    std::optional<Plants> plants;  ///< made at the first bite
    bool any_infected = false;
    std::vector<std::uint32_t> newly_infected;
    std::vector<std::uint32_t> newly_bitten;  ///< kept only with a crop, and not in a checkpoint

    // These carry things from one part of a day to the next.
    std::vector<AphidRecord> arrivals;
    std::vector<Traveller> leavers;
    std::vector<std::uint32_t> primary_bites;
    std::vector<std::uint32_t> secondary_bites;
    Census census;  ///< today's share of the aphids' counts
    boost::container::small_vector<ZoneChanges, 1> zone_changes;  ///< by the zones' numbers
};

/// The unit of work: a square of plants and the aphids on them.
template <class Storage, class Plants>
struct Tile : Ground<Plants> {
    Tile(const TileShape& place, Storage store) : Ground<Plants>{place}, aphids{std::move(store)} {}

    Storage aphids;
};

inline Aphid to_aphid(const AphidRecord& record, const TileShape& shape) {
    const bool wings = record.stage == winged_nymph;
    return {shape.position_of(record.plant),
            record.age,
            wings ? Stage::nymph : record.stage,
            record.virus,
            record.incubation,
            wings};
}

inline AphidRecord to_record(const Aphid& aphid, std::uint32_t plant) {
    return {aphid.age, plant, stored_stage(aphid), aphid.virus,
            static_cast<std::uint8_t>(aphid.incubation)};
}

}  // namespace padi::detail
