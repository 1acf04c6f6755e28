#pragma once

#include <padi/aphid.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

namespace padi {

/// One aphid, as an `AphidStorage` is given it and must give it back, to the last bit.
struct AphidRecord {
    /// The share of its present stage that the aphid has lived, from 0 to 1.
    float age;
    /// The number of the aphid's plant within its tile, below 2²⁴.
    std::uint32_t plant;
    /// The aphid's stage, in 2 bits. Here it has a fourth value, 3, for a nymph with wings.
    Stage stage;
    /// The state of the virus in the aphid, in 2 bits.
    Virus virus;
    /// The days until an incubating aphid is infective, below 16.
    std::uint8_t incubation;

    /// Two values are equal if all their members are equal.
    bool operator==(const AphidRecord&) const = default;
};

namespace detail {

struct MemoryAccess;  // shows a student where a layout has each value

// Stand-ins for the engine's callbacks.
struct LookAtAphid {
    void operator()(const AphidRecord&) const {}
};
struct UpdateAphid {
    bool operator()(AphidRecord&) const { return true; }
};

}  // namespace detail

/// A policy, also called a layout, that holds one tile's aphids in the order in which they were
/// added. That order is part of the result. A new layout is empty, and a copy is independent.
///
/// `size()` returns the number of aphids, and `push_back(aphid)` adds one at the end.
/// `for_each(look)` calls `look(const AphidRecord&)` for each aphid, in order. `sweep(update)`
/// calls `update(AphidRecord&)` once for each, in order, keeps the changed aphid if that returns
/// true, and removes it otherwise. A layout may also offer `reserve(count)`.
///
/// The simulation keeps no reference beyond a callback, and never adds an aphid during a sweep.
/// docs/policies.md has the whole contract.
template <class Layout>
concept AphidStorage = std::semiregular<Layout> &&
    requires(Layout& aphids, const Layout& unchanged, const AphidRecord& aphid) {
    { unchanged.size() } -> std::convertible_to<std::size_t>;
    aphids.push_back(aphid);
    // Shows each aphid to the callback, in order.
    unchanged.for_each(detail::LookAtAphid{});
    // Lets the callback change each aphid, once and in order, and removes those it answers false.
    aphids.sweep(detail::UpdateAphid{});
};

}  // namespace padi
