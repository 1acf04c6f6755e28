#pragma once

#include <padi/field.hpp>
#include <padi/random/stream.hpp>

#include <concepts>
#include <span>

namespace padi {

/// Says where an aphid that moves goes. The answer may lie anywhere, also far outside the field:
/// the engine deals with edges. Several threads ask at once, and all chance must come from the
/// stream. docs/policies.md has the contract.
template <class Kernel>
concept DispersalKernel = std::copyable<Kernel> &&
    requires(const Kernel& kernel, Position from, const Field& field, Stream& stream) {
    { kernel.destination(from, field, stream) } -> std::same_as<Position>;
};

namespace detail {

/// The positions of some aphids that move. As a type of padi's own, it keeps a user's function of
/// the same name from being taken for `aim_all`.
struct Movers {
    std::span<Position> places;
};

/// Replaces each place by its destination, in order. A kernel with a faster way overloads this. It
/// is no member, so that a kernel derived from that one does not inherit the wrong jumps.
template <DispersalKernel Kernel>
void aim_all(const Kernel& kernel, Movers movers, const Field& field, Stream& stream) {
    for (Position& place : movers.places) place = kernel.destination(place, field, stream);
}

}  // namespace detail
}  // namespace padi
