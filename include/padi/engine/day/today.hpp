#pragma once

#include <padi/detail/array.hpp>
#include <padi/detail/text.hpp>
#include <padi/engine/calendar.hpp>
#include <padi/engine/tiling.hpp>
#include <padi/engine/zones/zone_map.hpp>
#include <padi/error.hpp>
#include <padi/parameters.hpp>
#include <padi/random/stream.hpp>
#include <padi/rates.hpp>

#include <atomic>
#include <cstdint>
#include <vector>

namespace padi::detail {

/// Each process has its own stream, so turning one on leaves the others' draws alone. It also
/// makes no difference whether a tile is worked aphid by aphid or process by process.
/// These numbers are part of what a seed gives.
enum class Purpose : std::uint8_t {
    immigration = first_aphid_purpose,
    mortality,        // a trial for each aphid in the tile at dawn
    births,           // a word for each adult
    leaving,          // a trial for each survivor and newborn
    landing,          // the words that the dispersal kernel takes for each mover
    feeding,          // a word for each uncertain transmission
    arrival_feeding,  // as `feeding`, for aphids from other tiles
    mortality_hits,   // with per-event draws, a word for each hit, if hits can differ in effect
    leaving_hits,     // with per-event draws, a word for each hit, if chances of leaving differ
    wings,            // a word for each newborn
    resisting,        // a word for each bite in a tile whose zones differ in their chance
    arrival_resisting,
    first_infections,  // this stream and the next are keyed by a zone's number, not a tile's
    first_aphids,
};

/// Enforces Execution::max_aphids. Whether it throws does not depend on the threads' timing, since
/// the count only rises.
class Headcount {
public:
    Headcount(std::int64_t at_dawn, std::int64_t limit) : count_{at_dawn}, limit_{limit} {}

    void admit(std::int64_t aphids) {
        if (count_.fetch_add(aphids, std::memory_order_relaxed) + aphids > limit_) {
            throw PopulationLimit{join("the population would pass ", limit_, " aphids")};
        }
    }

private:
    std::atomic<std::int64_t> count_;
    std::int64_t limit_;
};

/// The conditions and shared objects of one day, which are the same for every tile.
struct Today : Conditions {
    const Parameters& parameters;
    const Tiling& tiling;
    const ZoneMap& zone_map;
    const SharedArena& arena;
    int day;
    bool wings;  ///< whether any nymph may have wings
    Philox::Fill fill;
    Headcount& headcount;

    const Zone& zone(ZoneNumber number) const { return zone_numbered(number, parameters); }
    const HostConditions& in(ZoneNumber number) const { return on(zone(number).crop); }

    StreamKey key(Purpose purpose, std::uint32_t tile) const {
        return {parameters.seed, parameters.replicate, tile, static_cast<std::uint32_t>(day),
                static_cast<std::uint8_t>(purpose)};
    }
    Stream stream(Purpose purpose, std::uint32_t tile) const { return {key(purpose, tile), fill}; }
};

}  // namespace padi::detail
