#pragma once

#include <padi/field.hpp>
#include <padi/random/choice.hpp>
#include <padi/random/stream.hpp>

#include <array>
#include <concepts>
#include <cstdint>
#include <span>

namespace padi {

/// A policy that says where an aphid goes when it moves.
///
/// `kernel.destination(from, field, stream)` is called once for each aphid that moves. It may
/// return any position, even `from` or one far outside the field, because the simulation applies
/// `Field::edges` afterwards. Several threads call it at once, so it must change no state, and it
/// must take all its chance from `stream`. docs/policies.md has the whole contract.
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

/// A kernel that takes one word and goes to one of the eight plants around.
struct Steps {
    static constexpr std::array<Position, 8> offsets{
        {{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};

    /// Where the step numbered `step` leads.
    static Position after(Position from, std::uint32_t step) {
        return {from.x + offsets[step].x, from.y + offsets[step].y};
    }

    Choice choice;  ///< picks a step's number
};

/// The steps of a kernel that is known to take them, and null for any other. Like `aim_all`, it is
/// overloaded and no member.
template <DispersalKernel Kernel>
const Steps* steps_of(const Kernel& /*kernel*/) {
    return nullptr;
}

/// Whether it is padi's uniform kernel, which a boundary confines. It is overloaded too.
template <DispersalKernel Kernel>
bool is_uniform(const Kernel& /*kernel*/) {
    return false;
}

}  // namespace detail
}  // namespace padi
