#pragma once

#include <padi/field.hpp>

#include <cstdint>

namespace padi {

/// Winged adults are the immigrants. One that grew up in the field leaves as it moults.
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
    bool wings = false;  ///< for a nymph alone: whether it will fly off in place of moulting

    bool operator==(const Aphid&) const = default;
};

namespace detail {

/// The stage of a nymph with wings, in a stored record. A host never sees it in an `Aphid`.
inline constexpr auto winged_nymph = static_cast<Stage>(3);

constexpr bool is_adult(Stage stage) {
    return ((static_cast<unsigned>(stage) + 1) & 2) != 0;
}

constexpr Stage stored_stage(const Aphid& aphid) {
    return aphid.wings ? winged_nymph : aphid.stage;
}

}  // namespace detail
}  // namespace padi
