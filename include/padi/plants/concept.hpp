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

/// Holds the health of one tile's plants, numbered from 0. It is made from their number and the
/// incubation period, with all plants healthy. docs/policies.md has the contract.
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
