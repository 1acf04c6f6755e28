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

/// Starts exactly so many of a zone's plants on one day of incubation, each choice of them alike.
template <class Storage, class Plants>
void infect_at_start(World<Storage, Plants>& world, std::size_t zone, std::int64_t count,
                     Stream stream) {
    const ZoneMap& map = world.tiles.zone_map();
    const auto infect = [&](Position position) {
        const Address address = world.tiles.tiling().address_of(position);
        return world.tiles[address.tile].inoculate(
            address.plant, 1, world.parameters.virus.plant_incubation_days, world.tiles.arena());
    };
    const std::int64_t plants = map.plants_in(zone);
    if (2 * count < plants) {
        while (count > 0) count -= infect(map.random_plant_in(zone, stream));
    }
    for (std::int64_t index = 0; count > 0; ++index) {
        if (ZoneMap::below(plants - index, stream) < count)
            count -= infect(map.plant_in(zone, index));
    }
}

/// Age by age, so that they form few cohorts.
template <class Storage, class Plants>
void add_at_start(World<Storage, Plants>& world, std::size_t zone, Stream stream) {
    const Zone& own = zone_numbered(zone, world.parameters);
    const ZoneMap& map = world.tiles.zone_map();
    const Chance infective{own.infective_fraction};
    for (const auto& [age, count] : first_nymphs(own, map.plants_in(zone))) {
        for (std::int64_t added = 0; added < count; ++added) {
            const Position position = map.random_plant_in(zone, stream);
            world.add({position, age, Stage::nymph,
                       infective.happens(stream) ? Virus::infective : Virus::healthy});
        }
    }
}

/// For a world that nothing has reached. Throws PopulationLimit.
template <class Storage, class Plants>
void start_zones(World<Storage, Plants>& world, std::int64_t max_aphids) {
    const Parameters& parameters = world.parameters;
    RunningTotals& totals = world.totals;
    Headcount headcount{0, max_aphids};
    for (std::size_t zone = 1; zone <= parameters.zone.size(); ++zone) {
        const Zone& own = zone_numbered(zone, parameters);
        const std::int64_t plants = world.tiles.zone_map().plants_in(zone);
        const auto stream = [&](Purpose purpose) {
            return Stream{{parameters.seed, parameters.replicate, static_cast<std::uint32_t>(zone),
                           0, static_cast<std::uint8_t>(purpose)}};
        };
        for (const auto& [age, count] : first_nymphs(own, plants)) headcount.admit(count);
        add_at_start(world, zone, stream(Purpose::first_aphids));

        const std::int64_t infected = std::llround(own.infected * static_cast<double>(plants));
        infect_at_start(world, zone, infected, stream(Purpose::first_infections));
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
