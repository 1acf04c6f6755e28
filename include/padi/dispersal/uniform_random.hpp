#pragma once

#include <padi/dispersal/concept.hpp>

#include <cstdint>

namespace padi {

/// Goes to any plant in the field with equal chance, its own included.
struct UniformRandom {
    static Position destination(Position /*from*/, const Field& field, Stream& stream) {
        return {stream.below(static_cast<std::uint32_t>(field.width)),
                stream.below(static_cast<std::uint32_t>(field.height))};
    }

    friend bool is_uniform(const UniformRandom&) { return true; }
};

}  // namespace padi
