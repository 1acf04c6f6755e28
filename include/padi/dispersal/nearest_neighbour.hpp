#pragma once

#include <padi/detail/key.hpp>
#include <padi/dispersal/concept.hpp>
#include <padi/random/choice.hpp>

#include <array>

namespace padi {

/// The weights with which `NearestNeighbour` picks one of the eight plants around an aphid. Each is
/// from 0 to 10⁶, and only their ratios matter.
struct NeighbourWeights {
    /// The weight of each of the two neighbours in the aphid's own row.
    double along = 0.3;
    /// The weight of each of the two neighbours straight across, in the next rows.
    double across = 0.1;
    /// The weight of each of the four diagonal neighbours.
    double diagonal = 0.05;
};

namespace detail {

template <MaybeConst<NeighbourWeights> Weights, class Visit>
void for_each_key(Weights& weights, Visit&& visit) {
    const Range range{0, 1e6};
    visit(Key{"dispersal.along", range, "Weight of each of the two neighbours in the row."},
          weights.along);
    visit(Key{"dispersal.across", range, "Weight of each of the two straight across."},
          weights.across);
    visit(Key{"dispersal.diagonal", range, "Weight of each of the other four."}, weights.diagonal);
}

}  // namespace detail

/// A dispersal kernel that sends an aphid to one of the eight plants around it. It is the default
/// kernel.
class NearestNeighbour {
public:
    /// Makes a kernel with the default `NeighbourWeights`.
    NearestNeighbour() : NearestNeighbour{NeighbourWeights{}} {}

    /// Makes a kernel with these `weights`. Throws InvalidInput if one is outside 0 to 10⁶, or if
    /// all are 0.
    explicit NearestNeighbour(const NeighbourWeights& weights)
        : steps_{detail::Choice{spread(weights)}} {}

    /// Returns one of the eight positions around `from`, which may lie outside the field. It takes
    /// one word from `stream`.
    Position destination(Position from, const Field& /*field*/, Stream& stream) const {
        return detail::Steps::after(from, steps_.choice.pick(stream()));
    }

private:
    friend const detail::Steps* steps_of(const NearestNeighbour& kernel) { return &kernel.steps_; }

    static std::array<double, 8> spread(const NeighbourWeights& weights) {
        detail::for_each_key(weights, detail::require_in_range);
        const auto [along, across, diagonal] = weights;
        if (along + across + diagonal == 0) {
            throw InvalidInput{
                "dispersal.along, dispersal.across and dispersal.diagonal are all 0: at least one "
                "must be above 0"};
        }
        return {along, along, across, across, diagonal, diagonal, diagonal, diagonal};
    }

    detail::Steps steps_;
};

}  // namespace padi
