#pragma once

#include <padi/field.hpp>

#include <cstdint>

namespace padi {

/// The state of the virus in a plant. A plant never recovers.
enum class PlantHealth : std::uint8_t {
    /// The plant does not have the virus.
    healthy,
    /// The plant has been given the virus, and aphids cannot take it up from there yet.
    incubating,
    /// Aphids can take up the virus from the plant.
    infected
};

/// A plant that is incubating the virus or is infected, as `Simulation::for_each_bitten_plant`
/// shows it.
struct BittenPlant {
    /// Where the plant stands.
    Position position = {};
    /// The days of incubation left until the plant is infected, or 0 if it is infected already.
    int incubation = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const BittenPlant&) const = default;
};

}  // namespace padi
