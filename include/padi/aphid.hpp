#pragma once

#include <padi/field.hpp>

#include <cstdint>

namespace padi {

/// The stage of an aphid's life.
enum class Stage : std::uint8_t {
    /// The aphid is young, and does not breed yet.
    nymph,
    /// The aphid is an adult without wings. A nymph becomes one when it moults.
    wingless,
    /// The aphid is an adult with wings, as immigrants are. A nymph with wings never reaches this
    /// stage, because it leaves the field when it would moult.
    winged
};

/// The state of the virus in an aphid. An incubating or infective aphid is called a carrier.
enum class Virus : std::uint8_t {
    /// The aphid does not have the virus.
    healthy,
    /// The aphid has taken up the virus, and cannot pass it on yet.
    incubating,
    /// The aphid can pass the virus to the plants that it feeds on, for the rest of its life.
    infective
};

/// One aphid, as a `Simulation` shows it and as `Simulation::add_aphid` takes it. It is a plain
/// value, so changing it changes no simulation.
struct Aphid {
    /// The plant on which the aphid stands.
    Position position = {};
    /// The share of its present stage that the aphid has lived, from 0 to 1.
    float age = 0;
    /// Whether the aphid is a nymph, a wingless adult or a winged adult.
    Stage stage = Stage::nymph;
    /// Whether the aphid is healthy, incubating the virus or infective.
    Virus virus = Virus::healthy;
    /// The days until an incubating aphid is infective, from 1 to 15. Any other aphid must have 0.
    int incubation = 0;
    /// Whether a nymph has wings, and so will fly off when it would moult. An adult must have
    /// false, because its stage says whether it is winged.
    bool wings = false;

    /// Two values are equal if all their members are equal.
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
