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

/// An aphid on its way to another tile. Its plant already has the number that it has in that tile.
struct Traveller {
    std::uint32_t tile;
    AphidRecord aphid;
};

/// Everything in a tile except its aphids. Keeping them apart lets every layout share the code of
/// the rules.
template <class Plants>
struct Ground {
    explicit Ground(const TileShape& place) : shape{place} {}

    bool infected(std::uint32_t plant) const { return any_infected && plants->infected(plant); }
    bool bitten(std::uint32_t plant) const { return plants && plants->bitten(plant); }

    /// Starts a healthy plant incubating, with `days` left of the full `period`. Returns false, and
    /// changes nothing, if the plant has been bitten before.
    bool inoculate(std::uint32_t plant, int days, int period, const SharedArena& arena) {
        if (bitten(plant)) return false;
        if (!plants) plants = make_in<Plants>(arena, shape.plants(), period);
        plants->incubate(plant, days);
        return true;
    }

    /// Advances incubation by `days`. The plants that become infected are merged into
    /// `newly_infected`, which stays sorted.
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

    // The members below carry results from one part of a day to the next.
    std::vector<AphidRecord> arrivals;
    std::vector<Traveller> leavers;
    std::vector<std::uint32_t> primary_bites;
    std::vector<std::uint32_t> secondary_bites;
    Census census;  ///< this tile's share of today's counts of aphids
    boost::container::small_vector<ZoneChanges, 1> zone_changes;  ///< indexed by zone number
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
