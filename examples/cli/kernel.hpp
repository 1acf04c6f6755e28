#pragma once

#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/dispersal/radial.hpp>
#include <padi/dispersal/uniform_random.hpp>

#include <variant>

namespace padi::cli {

/// A kernel that is chosen at run time, so that each layout is compiled once. Only aphids that move
/// pay for the choice.
struct ChosenKernel {
    std::variant<NearestNeighbour, UniformRandom, Radial<Gaussian>, Radial<Exponential>,
                 Radial<Cauchy>>
        kernel;

    Position destination(Position from, const Field& field, Stream& stream) const {
        if (const auto* usual = std::get_if<NearestNeighbour>(&kernel)) {
            return usual->destination(from, field, stream);
        }
        return any_destination(from, field, stream);
    }

    Position any_destination(Position from, const Field& field, Stream& stream) const;
};

/// For the vector day, which so chooses once for many aphids.
void aim_all(const ChosenKernel& chosen, detail::Movers movers, const Field& field, Stream& stream);

}  // namespace padi::cli
