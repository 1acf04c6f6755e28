#pragma once

#include <padi/detail/key.hpp>
#include <padi/dispersal/concept.hpp>
#include <padi/random/choice.hpp>

#include <array>

namespace padi {

/// The weight of each single neighbour. Only their ratios matter.
struct NeighbourWeights {
    double along = 0.3;      ///< the two in the aphid's row
    double across = 0.1;     ///< the two straight across
    double diagonal = 0.05;  ///< the other four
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

/// Goes to one of the eight plants around it.
class NearestNeighbour {
public:
    NearestNeighbour() : NearestNeighbour{NeighbourWeights{}} {}

    /// Throws InvalidInput for a negative weight, or if all are 0.
    explicit NearestNeighbour(const NeighbourWeights& weights)
        : steps_{detail::Choice{spread(weights)}} {}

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
