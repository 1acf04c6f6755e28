#pragma once

#include <padi/detail/key.hpp>
#include <padi/random/stream.hpp>

#include <cmath>
#include <concepts>
#include <numbers>

namespace padi {

/// Draws the length of a jump in metres, 0 or more, for a `Radial` kernel.
template <class Distance>
concept DistanceDistribution = std::copyable<Distance> &&
    requires(const Distance& distance, Stream& stream) {
    { distance.metres(stream) } -> std::same_as<double>;
};

namespace detail {

inline constexpr Key scale_key{
    "dispersal.scale",
    {1e-9, 1e6},
    "Metres: sd on each axis (gaussian), mean (exponential) or median (cauchy) of a jump."};

/// What the three distances share. Each draws by inversion, from 52 random bits.
class ScaledDistance {
public:
    /// Throws InvalidInput unless the scale is from 10⁻⁹ to 10⁶ metres.
    explicit ScaledDistance(double scale) : scale_{scale} {
        require(scale_key.name, scale, scale_key.range);
    }

    double scale() const { return scale_; }

private:
    double scale_;
};

}  // namespace detail

/// A Rayleigh distance: without wind, the jump is normal with sd `scale` on each axis.
struct Gaussian : detail::ScaledDistance {
    using ScaledDistance::ScaledDistance;

    double metres(Stream& stream) const { return metres_at(*this, stream.uniform()); }

private:
    friend double metres_at(const Gaussian& distance, double u) {
        return distance.scale() * std::sqrt(-2 * std::log(u));
    }
};

/// An exponential distance with mean `scale`.
struct Exponential : detail::ScaledDistance {
    using ScaledDistance::ScaledDistance;

    double metres(Stream& stream) const { return metres_at(*this, stream.uniform()); }

private:
    friend double metres_at(const Exponential& distance, double u) {
        return -distance.scale() * std::log(u);
    }
};

/// A half-Cauchy distance with median `scale`. It has no mean: some jumps are very long.
struct Cauchy : detail::ScaledDistance {
    using ScaledDistance::ScaledDistance;

    double metres(Stream& stream) const { return metres_at(*this, stream.uniform()); }

private:
    friend double metres_at(const Cauchy& distance, double u) {
        return distance.scale() * std::tan(std::numbers::pi / 2 * u);
    }
};

namespace detail {

/// A distance that is known to be `metres_at(distance, stream.uniform())`. One that derives from
/// these may not be.
template <class Distance>
concept DrawnByInversion = std::same_as<Distance, Gaussian> ||
    std::same_as<Distance, Exponential> || std::same_as<Distance, Cauchy>;

}  // namespace detail
}  // namespace padi
