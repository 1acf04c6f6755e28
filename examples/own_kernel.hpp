#pragma once

#include <padi/dispersal/concept.hpp>

#include <cstdint>

/// Walks along its row, 1 to `reach` plants either way, and never crosses to another.
struct RowWalk {
    std::uint32_t reach = 3;

    padi::Position destination(padi::Position from, const padi::Field& /*field*/,
                               padi::Stream& stream) const {
        const std::int64_t steps = 1 + std::int64_t{stream.below(reach)};
        return {stream.below(2) == 0 ? from.x - steps : from.x + steps, from.y};
    }
};

static_assert(padi::DispersalKernel<RowWalk>);
