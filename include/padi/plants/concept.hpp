#pragma once

#include <padi/plant.hpp>

#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

namespace padi {
namespace detail {

/// A stand-in for the engine's callback.
struct LookAtPlant {
    void operator()(std::uint32_t /*plant*/, int /*days_left*/) const {}
};

}  // namespace detail

/// A policy that holds the health of one tile's plants, which are numbered from 0.
/// `State(plants, incubation_days)` makes so many healthy plants, and a copy is independent.
///
/// `infected(plant)` says whether a plant is infected, and `bitten(plant)` whether it is incubating
/// or infected. `incubate(plant, days)` makes a healthy plant infected after `days` calls of
/// `ripen()`, from 1 to `incubation_days`. `ripen()` lets a day pass, and returns the plants that
/// became infected, in rising order.
///
/// `for_each_bitten(look)` calls `look(plant, days_left)` in rising order, with 0 for an infected
/// plant. `copy_infected(bits)` overwrites every word of `bits`, with bit `plant % 32` of word
/// `plant / 32` set for each infected plant. docs/policies.md has the whole contract.
template <class State>
concept PlantState = std::copyable<State> && std::constructible_from<State, std::uint32_t, int> &&
    requires(State& plants, const State& unchanged, std::uint32_t plant, int days,
             std::span<std::uint32_t> bits) {
    { unchanged.infected(plant) } -> std::same_as<bool>;
    // Whether it is incubating or infected.
    { unchanged.bitten(plant) } -> std::same_as<bool>;
    // Starts a plant that is not bitten on an incubation of 1 to the period's days.
    plants.incubate(plant, days);
    // A day passes. Returns the plants whose incubation ended, in order.
    { plants.ripen() } -> std::same_as<std::vector<std::uint32_t>>;
    // Shows each bitten plant with its days left, 0 if infected, in order.
    unchanged.for_each_bitten(detail::LookAtPlant{});
    // Writes whether each plant is infected into bit `plant % 32` of `bits[plant / 32]`.
    unchanged.copy_infected(bits);
};

}  // namespace padi
