#pragma once

#include <padi/field.hpp>

#include <cstdint>

namespace padi {

enum class PlantHealth : std::uint8_t { healthy, incubating, infected };

/// A plant that has the virus.
struct BittenPlant {
    Position position = {};
    int incubation = 0;  ///< days until it is infected; 0 once it is

    bool operator==(const BittenPlant&) const = default;
};

}  // namespace padi
