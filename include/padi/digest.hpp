#pragma once

#include <padi/simulation.hpp>

#include <bit>
#include <cstdint>

namespace padi {

namespace detail {

std::uint64_t digest_of(const RunningTotals& totals, const auto& simulation) {
    std::uint64_t hash = 0x243F6A8885A308D3;
    const auto mix = [&hash](auto... values) {
        ((hash = std::rotl((hash ^ static_cast<std::uint64_t>(values)) * 0x9E3779B97F4A7C15, 29)),
         ...);
    };
    const Census& census = totals.census;
    mix(totals.day, census.aphids, census.births, census.deaths, census.emigrants, census.killed,
        census.plants_primary, census.plants_secondary);
    const Calendar& calendar = totals.calendar;
    const auto bits = [](double real) { return std::bit_cast<std::uint64_t>(real); };
    mix(bits(calendar.temperature_sum.degree_days), calendar.temperature_sum.spray_days_left);
    if (totals.has_season()) {
        mix(census.flown, bits(census.yield_loss), bits(calendar.crop_degree_days),
            bits(calendar.incubation_clock));
    }
    for (const std::int64_t primaries : totals.primaries_due) mix(primaries);
    simulation.for_each_aphid([&](const Aphid& aphid) {
        mix(aphid.position.x, aphid.position.y, std::bit_cast<std::uint32_t>(aphid.age),
            stored_stage(aphid), aphid.virus, aphid.incubation);
    });
    simulation.for_each_bitten_plant([&](const BittenPlant& plant) {
        mix(plant.position.x, plant.position.y, plant.incubation);
    });
    return hash;
}

}  // namespace detail

/// Returns a 64-bit fingerprint of a simulation's state: its day, its census, its sums of weather,
/// its aphids in their order, and its plants. The settings are left out. It takes time in
/// proportion to the aphids and the bitten plants.
///
/// Two runs with the same digest reached the same state, short of a 1 in 2⁶⁴ accident. A state has
/// the same digest on every layout, and in all releases of one `stream_version`. The hash is not
/// cryptographic. Throws std::logic_error if the simulation is broken.
template <class Storage, class Kernel, class Plants>
std::uint64_t digest(const Simulation<Storage, Kernel, Plants>& simulation) {
    return detail::digest_of(detail::WorldAccess::world(simulation).totals, simulation);
}

}  // namespace padi
