#pragma once

#include <padi/detail/key.hpp>
#include <padi/random/stream.hpp>

#include <cmath>
#include <concepts>
#include <numbers>

namespace padi {

/// A policy that draws the length of a jump for a `Radial` kernel.
///
/// `distance.metres(stream)` must return a finite number of metres, 0 or more. Several threads call
/// it at once, so it must change no state, and it must take all its chance from `stream`.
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

/// A Rayleigh distribution of distances: without wind, a jump is normal on each axis.
///
/// `Gaussian{scale}` takes the standard deviation on each axis, in metres, and `scale()` returns
/// it. The constructor throws InvalidInput unless the scale is from 10⁻⁹ to 10⁶.
struct Gaussian : detail::ScaledDistance {
    using ScaledDistance::ScaledDistance;

    /// Draws the length of a jump in metres, by inversion. It takes two words from `stream`.
    double metres(Stream& stream) const { return metres_at(*this, stream.uniform()); }

private:
    friend double metres_at(const Gaussian& distance, double u) {
        return distance.scale() * std::sqrt(-2 * std::log(u));
    }
};

/// An exponential distribution of distances.
///
/// `Exponential{scale}` takes the mean distance, in metres, and `scale()` returns it. The
/// constructor throws InvalidInput unless the scale is from 10⁻⁹ to 10⁶.
struct Exponential : detail::ScaledDistance {
    using ScaledDistance::ScaledDistance;

    /// Draws the length of a jump in metres, by inversion. It takes two words from `stream`.
    double metres(Stream& stream) const { return metres_at(*this, stream.uniform()); }

private:
    friend double metres_at(const Exponential& distance, double u) {
        return -distance.scale() * std::log(u);
    }
};

/// A half-Cauchy distribution of distances. It has no mean, and some jumps are very long.
///
/// `Cauchy{scale}` takes the median distance, in metres, and `scale()` returns it. The constructor
/// throws InvalidInput unless the scale is from 10⁻⁹ to 10⁶.
struct Cauchy : detail::ScaledDistance {
    using ScaledDistance::ScaledDistance;

    /// Draws the length of a jump in metres, by inversion. It takes two words from `stream`.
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
