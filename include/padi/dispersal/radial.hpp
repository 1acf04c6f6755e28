#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/unfused.hpp>
#include <padi/dispersal/concept.hpp>
#include <padi/dispersal/detail/rough_jumps.hpp>
#include <padi/dispersal/distances.hpp>
#include <padi/random/von_mises.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numbers>
#include <span>
#include <utility>

namespace padi {

/// The wind that steers the jumps of a `Radial` kernel.
struct Wind {
    /// The direction that the wind blows to, in degrees clockwise from +y, from −360 to 360.
    double towards = 0;
    /// How closely jumps follow the wind: the κ of a von Mises distribution, from 0 to 10⁴. At 0
    /// the air is still, and all directions are equally likely.
    double concentration = 0;
};

namespace detail {

template <MaybeConst<Wind> W, class Visit>
void for_each_key(W& wind, Visit&& visit) {
    visit(Key{.name = "dispersal.wind_towards",
              .range = {-360, 360, Origin::arbitrary},
              .meaning = "Where the wind blows to, in degrees clockwise from north (+y).",
              .switched_by = "dispersal.wind_concentration"},
          wind.towards);
    visit(Key{"dispersal.wind_concentration",
              {0, 1e4},
              "How closely jumps follow the wind: the κ of a von Mises distribution."},
          wind.concentration);
}

}  // namespace detail

/// A dispersal kernel in which an aphid jumps a random distance, in a direction that follows the
/// wind. The aphid lands on the nearest plant, which may be the one that it left.
template <DistanceDistribution Distance>
class Radial {
public:
    /// Makes a kernel whose jumps have their lengths from `distance`. Throws InvalidInput if a
    /// member of `wind` is out of range.
    explicit Radial(Distance distance, const Wind& wind = {})
        : distance_{std::move(distance)}, bearings_{bearings_in(wind)} {
        if constexpr (detail::Estimable<Distance>)
            rough_ = std::make_shared<Rough>(bearings_, distance_);
    }

    /// Draws a jump from `stream`, and returns the position nearest to its end, which may lie
    /// outside the field. The spacings of `field` turn metres into plants. Throws InvalidInput if
    /// the distance distribution gives a length that is negative or not finite. That breaks a
    /// simulation, as does any exception from inside a day.
    Position destination(Position from, const Field& field, Stream& stream) const {
        return landing(from, draw(stream), field);
    }

private:
    using Rough = const detail::RoughJumps<Distance>;

    struct Jump {
        detail::Bearing bearing;
        double metres;
    };

    friend void aim_all(const Radial& kernel, detail::Movers movers, const Field& field,
                        Stream& stream) {
        if constexpr (detail::Estimable<Distance>) {
            if (kernel.rough_->pays(field))
                return kernel.aim_by_estimates(movers.places, field, stream);
        }
        kernel.aim_in_batches(movers.places, field, stream);
    }

    /// A jump is a long chain of steps that wait for each other. Drawing many jumps and then
    /// landing them lets the processor overlap the chains.
    void aim_in_batches(std::span<Position> places, const Field& field, Stream& stream) const {
        std::array<Jump, 64> jumps;
        while (!places.empty()) {
            const std::size_t count = std::min(jumps.size(), places.size());
            for (std::size_t i = 0; i < count; ++i) jumps[i] = draw(stream);
            for (std::size_t i = 0; i < count; ++i) places[i] = landing(places[i], jumps[i], field);
            places = places.subspan(count);
        }
    }

    /// Where an estimate leaves any doubt, `destination` draws the jump from the same words.
    void aim_by_estimates(std::span<Position> places, const Field& field, Stream& stream) const {
        constexpr std::size_t words_per_jump = Rough::words_per_jump;
        while (!places.empty()) {
            const auto words = detail::StreamAccess::peek(stream, words_per_jump * places.size());
            std::size_t done = rough_->jump(places, words, field);
            detail::StreamAccess::skip(stream, words_per_jump * done);
            if (done == 0) {
                places.front() = destination(places.front(), field, stream);
                done = 1;
            }
            places = places.subspan(done);
        }
    }

    [[gnu::always_inline]] Jump draw(Stream& stream) const {
        const Jump jump{bearings_.draw(stream), distance_.metres(stream)};
        if (!(jump.metres >= 0 && std::isfinite(jump.metres))) [[unlikely]] {
            detail::refuse("a distance distribution gave ", jump.metres, " metres");
        }
        return jump;
    }

    static Position landing(Position from, const Jump& jump, const Field& field) {
        const auto [north, east] = jump.bearing.direction();
        return {from.x + nearest(jump.metres, east * (1 / field.plant_spacing)),
                from.y + nearest(jump.metres, north * (1 / field.row_spacing))};
    }

    static detail::VonMises bearings_in(const Wind& wind) {
        detail::for_each_key(wind, detail::require_in_range);
        return {wind.towards * std::numbers::pi / 180, wind.concentration};
    }

    /// A jump is cut at 2⁶² plants, billions of times the widest field, so that it cannot overflow.
    static std::int64_t nearest(double metres, double plants_per_metre) {
        const double plants = detail::unfused_product(metres, plants_per_metre);
        if (std::abs(plants) < 0x1p51) [[likely]] {
            // Doubles near this one are whole numbers, and their bits count them.
            constexpr double whole = 0x1.8p52;
            return std::bit_cast<std::int64_t>(plants + whole) - std::bit_cast<std::int64_t>(whole);
        }
        return static_cast<std::int64_t>(std::clamp(plants, -0x1p62, 0x1p62));
    }

    Distance distance_;
    detail::VonMises bearings_;
    std::shared_ptr<Rough> rough_;  // null unless the distance is Estimable
};

}  // namespace padi
