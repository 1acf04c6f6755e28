#pragma once

#include <padi/engine/day/today.hpp>
#include <padi/engine/world.hpp>
#include <padi/random/chance.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

// The infected plants and the aphids with which zones start a run.
namespace padi::detail {

/// Gives exactly `count` of a zone's plants one day of incubation, so that they are infected when
/// the tiles next ripen. Every choice of plants is equally likely.
template <class Storage, class Plants>
void infect_at_start(World<Storage, Plants>& world, std::size_t zone, std::int64_t count,
                     Stream stream) {
    const ZoneMap& map = world.tiles.zone_map();
    const auto infect = [&](Position position) {
        const Address address = world.tiles.tiling().address_of(position);
        return owns(world.partition, address.tile) &&
               world.tiles[address.tile].inoculate(address.plant, 1,
                                                   world.parameters.virus.plant_incubation_days,
                                                   world.tiles.arena());
    };
    const std::int64_t plants = map.plants_in(zone);
    // A plant may be drawn twice, and only the rank that owns it can tell. So the ranks add up
    // their successes after each round, and draw again for the shortfall.
    for (const bool few = 2 * count < plants; few && count > 0;) {
        std::int64_t infected = 0;
        for (std::int64_t draw = 0; draw < count; ++draw)
            infected += infect(map.random_plant_in(zone, stream));
        if (world.partition) world.partition->sum({&infected});
        count -= infected;
    }
    for (std::int64_t index = 0; count > 0; ++index) {
        if (ZoneMap::below(plants - index, stream) >= count) continue;
        infect(map.plant_in(zone, index));
        --count;
    }
}

/// Adds a zone's first nymphs. They are added in order of age, so that they form few cohorts.
template <class Storage, class Plants>
void add_at_start(World<Storage, Plants>& world, std::size_t zone, Stream stream) {
    const Zone& own = zone_numbered(zone, world.parameters);
    const ZoneMap& map = world.tiles.zone_map();
    const Chance infective{own.infective_fraction};
    for (const auto& [age, count] : first_nymphs(own, map.plants_in(zone))) {
        const auto draw = [&, first_age = age](Stream& words) {
            const Address address =
                world.tiles.tiling().address_of(map.random_plant_in(zone, words));
            const Virus virus = infective.happens(words) ? Virus::infective : Virus::healthy;
            return Traveller{address.tile, {first_age, address.plant, Stage::nymph, virus, 0}};
        };
        land(world.partition, count, stream, draw,
             [&](const Traveller& nymph) { world.add(nymph); });
    }
}

/// Gives the zones their first aphids and infected plants. The world must still be empty. Throws
/// PopulationLimit if the aphids exceed `max_aphids`.
template <class Storage, class Plants>
void start_zones(World<Storage, Plants>& world, std::int64_t max_aphids) {
    const Parameters& parameters = world.parameters;
    RunningTotals& totals = world.totals;
    Headcount headcount{0, max_aphids};
    const auto stream = [&](Purpose purpose, std::size_t zone) {
        return Stream{{parameters.seed, parameters.replicate, static_cast<std::uint32_t>(zone), 0,
                       static_cast<std::uint8_t>(purpose)}};
    };
    for (std::size_t zone = 1; zone <= parameters.zone.size(); ++zone) {
        for (const auto& [age, count] :
             first_nymphs(zone_numbered(zone, parameters), world.tiles.zone_map().plants_in(zone)))
            headcount.admit(part_of(world.partition, count));
        add_at_start(world, zone, stream(Purpose::first_aphids, zone));
    }
    if (world.partition) world.partition->sum(counts_in(totals));

    for (std::size_t zone = 1; zone <= parameters.zone.size(); ++zone) {
        const Zone& own = zone_numbered(zone, parameters);
        const std::int64_t plants = world.tiles.zone_map().plants_in(zone);
        const std::int64_t infected = std::llround(own.infected * static_cast<double>(plants));
        infect_at_start(world, zone, infected, stream(Purpose::first_infections, zone));
        totals.zones[zone].plants_infected = infected;
        if (!own.crop) continue;
        totals.census.plants_infected += infected;
        world.add_loss(zone, infected, parameters.crop.sown > 0 ? 0 : parameters.crop.age);
    }
    Census& census = totals.census;
    census.plants_primary = census.plants_newly_infected = census.plants_infected;
    for (auto* tile : world.tiles.in_order()) {
        tile->ripen();
        tile->newly_bitten = tile->newly_infected;
    }
}

}  // namespace padi::detail
