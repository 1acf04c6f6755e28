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
        : distance_{std::move(distance)}, bearings_{bearings_in(wind)} {}

    Position destination(Position from, const Field& field, Stream& stream) const {
        const auto [north, east] = bearings_.draw(stream);
        const double metres = distance_.metres(stream);
        if (!(metres >= 0 && std::isfinite(metres))) [[unlikely]] {
            detail::refuse("a distance distribution gave ", metres, " metres");
        }
        return {from.x + nearest(metres * east / field.plant_spacing),
                from.y + nearest(metres * north / field.row_spacing)};
    }

private:
    static detail::VonMises bearings_in(const Wind& wind) {
        detail::for_each_key(wind, [](const detail::Key& key, double value) {
            detail::require(key.name, value, key.range);
        });
        return {wind.towards * std::numbers::pi / 180, wind.concentration};
    }

    /// A jump is cut at 2⁶² plants, billions of times the widest field, so that it cannot overflow.
    static std::int64_t nearest(double plants) {
        const double cut = std::min(std::abs(plants) + 0.5, 0x1p62);
        return static_cast<std::int64_t>(std::copysign(cut, plants));
    }

    Distance distance_;
    detail::VonMises bearings_;
};

}  // namespace padi
