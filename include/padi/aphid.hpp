#pragma once

#include <padi/field.hpp>

#include <cstdint>

namespace padi {

/// Winged aphids are the immigrants: none develop in the field.
enum class Stage : std::uint8_t { nymph, wingless, winged };

/// An aphid's virus state. One that is incubating or infective is a carrier.
enum class Virus : std::uint8_t { healthy, incubating, infective };

/// An aphid as a host program sees it.
struct Aphid {
    Position position = {};
    float age = 0;  ///< the share of its stage that it has lived, 0 to 1
    Stage stage = Stage::nymph;
    Virus virus = Virus::healthy;
    int incubation = 0;  ///< days until it is infective; 0 unless it is incubating

    bool operator==(const Aphid&) const = default;
};

}  // namespace padi
