#pragma once

#include <padi/detail/unfused.hpp>
#include <padi/random/alias_table.hpp>
#include <padi/random/chance.hpp>
#include <padi/random/stream.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

namespace padi::detail {

/// An angle, as its cosine and sine.
struct Direction {
    double cos;
    double sin;
};

/// An angle, as a known direction and a turn of up to π/256 from it.
struct Bearing {
    Direction known;
    double turn;

    /// For so small a turn these series are right to 10⁻⁹.
    Direction direction() const {
        const double square = turn * turn;
        const double cos = 1 - unfused_product(square, 0.5);
        const double sin = turn - unfused_product(square, turn * (1.0 / 6));
        return {unfused_product(known.cos, cos) - unfused_product(known.sin, sin),
                unfused_product(known.sin, cos) + unfused_product(known.cos, sin)};
    }
};

/// Von Mises angles, for a concentration κ from 0 (uniform) to 10⁴.
///
/// Rejection under a staircase: the circle is cut into equal sectors, and one is picked by the
/// density's greatest value in it. As in a ziggurat, the part of that step below the density's
/// least value needs no test. In a moderate wind nearly every draw ends there, with two words and
/// no call to the maths library.
class VonMises {
public:
    static constexpr std::size_t count = AliasTable::outcomes;
    static constexpr double width = 2 * std::numbers::pi / count;

    struct Sector {
        Direction centre;
        Chance base;        ///< the share of its step that lies under the density throughout
        double stride;      ///< the angle from one word of the base to the next
        double log_height;  ///< of its step
    };

    /// `mean` is in radians.
    VonMises(double mean, double concentration) : kappa_{concentration}, stairs_{heights()} {
        for (std::size_t k = 0; k < count; ++k) {
            const double angle = mean + centre(k);
            const Chance base{
                std::exp(log_height(k, Bound::least) - log_height(k, Bound::greatest))};
            const double stride = width / std::max(1.0, static_cast<double>(base.hits()));
            sectors_.push_back(
                {{std::cos(angle), std::sin(angle)}, base, stride, log_height(k, Bound::greatest)});
        }
    }

    [[gnu::always_inline]] Bearing draw(Stream& stream) const {
        for (;;) {
            const std::size_t k = stairs_.pick(stream());
            const Sector& sector = sectors_[k];
            const std::uint32_t word = stream();
            if (sector.base.hit_by(word)) [[likely]] {
                // The words that hit are evenly spread, so the same one gives the angle.
                return {sector.centre, unfused_product(word, sector.stride) - width / 2};
            }
            const double offset =
                unfused_product(static_cast<std::int32_t>(stream()), width * 0x1p-32);
            if (under_density(k, offset, word)) return {sector.centre, offset};
        }
    }

    /// What `draw` works from, for one who estimates it.
    const AliasTable& stairs() const { return stairs_; }
    const Sector& sector(std::size_t k) const { return sectors_[k]; }

private:
    enum class Bound { least, greatest };

    static double centre(std::size_t k) {
        return unfused_product(static_cast<double>(k) + 0.5, width);
    }
    double log_density(double angle) const { return unfused_product(kappa_, std::cos(angle) - 1); }

    /// The density falls from the mean to its opposite, so its bounds are at a sector's ends.
    double log_height(std::size_t k, Bound bound) const {
        const std::size_t end = std::min(k, count - 1 - k) + (bound == Bound::least);
        return log_density(static_cast<double>(end) * width);
    }

    std::array<double, count> heights() const {
        std::array<double, count> all{};
        for (std::size_t k = 0; k < count; ++k) all[k] = std::exp(log_height(k, Bound::greatest));
        return all;
    }

    [[gnu::noinline]] bool under_density(std::size_t k, double offset, std::uint32_t word) const {
        const double share = log_density(centre(k) + offset) - sectors_[k].log_height;
        return Chance{std::exp(share)}.hit_by(word);
    }

    double kappa_;
    AliasTable stairs_;
    std::vector<Sector> sectors_;
};

}  // namespace padi::detail
