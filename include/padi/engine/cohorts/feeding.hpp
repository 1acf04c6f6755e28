#pragma once

#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/cohorts/plant_filter.hpp>
#include <padi/engine/day/feeding.hpp>
#include <padi/engine/tile.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// Brings every aphid's `State::on_infected` up to date. It looks up the plants of the aphids that
/// have joined the tile since yesterday, and of those that may stand on a plant that ripened today.
/// Births and moves then keep the bit right, so feeding need not look at a plant.
template <class Plants>
void note_infected_plants(CohortPass& pass, const Ground<Plants>& ground) {
    if (!ground.any_infected) return;
    const CohortView aphids = pass.aphids();
    const auto look_up = [aphids, &plants = *ground.plants](std::size_t i) {
        aphids.set_state(
            i, aphids.state(i) | (plants.infected(aphids.plant(i)) ? State::on_infected : 0));
    };
    const std::span<const std::uint32_t> ripened = ground.newly_infected;
    std::size_t informed = pass.store.informed;
    if (!ripened.empty() && pass.kernels.find_on && ripened.size() <= PlantFilter::most_plants) {
        const PlantFilter filter{ripened};
        for_each_block(informed, [&](std::size_t first, std::size_t count) {
            const std::size_t found =
                pass.kernels.find_on(filter, aphids.low + first, count, pass.listed.data());
            for (const std::uint32_t i : std::span{pass.listed.data(), found}) look_up(first + i);
        });
    } else if (!ripened.empty()) {
        informed = 0;
    }
    for (std::size_t i = informed, size = pass.size(); i < size; ++i) look_up(i);
}

/// Makes the draws of the aphids in `contacts`, and gives the virus to those that take it up.
/// Returns the aphids that pass it to their plants.
template <class Plants>
std::span<std::uint32_t> transmit(CohortView aphids, std::span<std::uint32_t> contacts,
                                  Feeding<Plants>& feeding, Census& census) {
    const unsigned acquired = State::of(feeding.acquired());
    std::size_t bites = 0;
    std::int64_t new_carriers = 0;
    for (const std::uint32_t i : contacts) {
        // There is no branch on the draw, which could be a coin toss.
        const unsigned state = aphids.state(i);
        const unsigned infective = (state & State::infective) != 0;
        const unsigned passes = feeding.passes(infective != 0);
        const unsigned acquires = passes & ~infective;
        aphids.set_state(i, state | acquires * acquired);
        new_carriers += acquires;
        contacts[bites] = i;
        bites += passes & infective;
    }
    census.aphids_incubating += new_carriers;
    return contacts.first(bites);
}

/// Every aphid feeds, and the carriers are counted.
template <class Plants>
void feed(CohortPass& pass, Feeding<Plants>& feeding) {
    pass.store.informed = pass.size();
    if (pass.size() == 0) return;
    const SureFeeding sure{static_cast<std::uint8_t>(State::of(feeding.surely_acquired())),
                           feeding.inoculation().always()};
    std::fill_n(pass.aphids().states + pass.size(), (0 - pass.size()) % CohortColumns::group,
                StateByte{});
    CohortCursor cohorts{pass.store};
    for_each_block(pass.size(), [&](std::size_t first, std::size_t count) {
        const CohortView aphids = pass.aphids() + first;
        const std::span contacts{
            pass.listed.data(),
            pass.kernels.feed(aphids.states, count, sure, pass.census, pass.listed.data())};
        for (const std::uint32_t i : transmit(aphids, contacts, feeding, pass.census)) {
            feeding.bite(aphids.plant(i), cohorts.of(first + i).stage());
        }
    });
}

}  // namespace padi::detail
