#pragma once

#include <padi/detail/key.hpp>
#include <padi/dispersal/concept.hpp>
#include <padi/dispersal/distances.hpp>
#include <padi/random/von_mises.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>

namespace padi {

struct Wind {
    double towards = 0;        ///< degrees clockwise from north (+y)
    double concentration = 0;  ///< the κ of a von Mises distribution; 0 is still air
};

namespace detail {

template <MaybeConst<Wind> W, class Visit>
void for_each_key(W& wind, Visit&& visit) {
    visit(Key{"dispersal.wind_towards",
              {-360, 360},
              "Where the wind blows to, in degrees clockwise from north (+y)."},
          wind.towards);
    visit(Key{"dispersal.wind_concentration",
              {0, 1e4},
              "How closely jumps follow the wind: the κ of a von Mises distribution."},
          wind.concentration);
}

}  // namespace detail

/// Jumps a random distance in metres, in a direction that follows the wind, and lands on the
/// nearest plant, which may be its own.
template <DistanceDistribution Distance>
class Radial {
public:
    /// Throws InvalidInput for a wind out of range.
    explicit Radial(Distance distance, const Wind& wind = {})
        : distance_{std::move(distance)},
          veer_{wind.concentration},
          downwind_{std::cos(wind.towards * std::numbers::pi / 180),
                    std::sin(wind.towards * std::numbers::pi / 180)} {
        detail::for_each_key(wind, [](const detail::Key& key, double value) {
            detail::require(key.name, value, key.range);
        });
    }

    Position destination(Position from, const Field& field, Stream& stream) const {
        const detail::Direction veer = veer_.draw(stream);
        const double metres = distance_.metres(stream);
        if (!(metres >= 0 && std::isfinite(metres))) [[unlikely]] {
            throw InvalidInput{detail::join("a distance distribution gave ", metres, " metres")};
        }
        const double east = std::fma(downwind_.sin, veer.cos, downwind_.cos * veer.sin);
        const double north = std::fma(downwind_.cos, veer.cos, -downwind_.sin * veer.sin);
        return {from.x + nearest(metres * east / field.plant_spacing),
                from.y + nearest(metres * north / field.row_spacing)};
    }

private:
    /// A jump is cut at 2⁶² plants, billions of times the widest field, so that it cannot overflow.
    static std::int64_t nearest(double plants) {
        const double cut = std::min(std::abs(plants) + 0.5, 0x1p62);
        return static_cast<std::int64_t>(std::copysign(cut, plants));
    }

    Distance distance_;
    detail::VonMises veer_;
    detail::Direction downwind_;  // the angle from north
};

}  // namespace padi
