#pragma once

#include <padi/dispersal/concept.hpp>

#include <cstdint>

namespace padi {

/// A dispersal kernel that sends an aphid to any plant of the field with equal chance, its own
/// included. In a field with a boundary, the simulation keeps the aphid inside that boundary.
struct UniformRandom {
    /// Returns a position drawn uniformly from the rectangle of `field`.
    static Position destination(Position /*from*/, const Field& field, Stream& stream) {
        return {stream.below(static_cast<std::uint32_t>(field.width)),
                stream.below(static_cast<std::uint32_t>(field.height))};
    }

    /// \cond
    friend bool is_uniform(const UniformRandom&) { return true; }
    /// \endcond
};

}  // namespace padi
