#pragma once

#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/dispersal/radial.hpp>
#include <padi/dispersal/uniform_random.hpp>

#include <variant>

namespace padi {

/// A dispersal kernel that holds any one of padi's own, chosen at run time. `kernel_of` makes one
/// from a scenario. It gives exactly the draws of the kernel that it holds.
struct AnyKernel {
    /// The kernel that is held. The default is a `NearestNeighbour` with its default weights.
    std::variant<NearestNeighbour, UniformRandom, Radial<Gaussian>, Radial<Exponential>,
                 Radial<Cauchy>>
        chosen;

    /// Returns the destination that the held kernel draws from `stream` for an aphid at `from`.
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
