#pragma once

#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/dispersal/radial.hpp>
#include <padi/dispersal/uniform_random.hpp>

#include <variant>

namespace padi {

/// One of padi's kernels, chosen at run time, so that each layout is compiled once. It gives the
/// draws of the kernel that it holds, and only aphids that move pay for the choice.
struct AnyKernel {
    std::variant<NearestNeighbour, UniformRandom, Radial<Gaussian>, Radial<Exponential>,
                 Radial<Cauchy>>
        chosen;

    Position destination(Position from, const Field& field, Stream& stream) const {
        const auto* usual = std::get_if<NearestNeighbour>(&chosen);
        return usual ? usual->destination(from, field, stream) : other(from, field, stream);
    }

private:
    friend bool is_uniform(const AnyKernel& any) {
        return std::holds_alternative<UniformRandom>(any.chosen);
    }

    friend const detail::Steps* steps_of(const AnyKernel& any) {
        const auto* usual = std::get_if<NearestNeighbour>(&any.chosen);
        return usual ? steps_of(*usual) : nullptr;
    }

    [[gnu::noinline]] Position other(Position from, const Field& field, Stream& stream) const {
        return std::visit(
            [&](const auto& kernel) { return kernel.destination(from, field, stream); }, chosen);
    }
};

namespace detail {

/// Chooses once for many aphids.
[[gnu::noinline]] inline void aim_all(const AnyKernel& any, Movers movers, const Field& field,
                                      Stream& stream) {
    std::visit([&](const auto& kernel) { aim_all(kernel, movers, field, stream); }, any.chosen);
}

}  // namespace detail
}  // namespace padi
