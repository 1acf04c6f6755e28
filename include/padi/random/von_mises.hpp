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

/// Von Mises angles, for a concentration κ from 0 (uniform) to 10⁴.
///
/// Rejection under a staircase: the circle is cut into equal sectors, one is picked by
/// the density's greatest value in it, and an angle within it is kept with the density's share of
/// that. In a moderate wind nearly every try ends without a call to the maths library.
class VonMises {
public:
    /// `mean` is in radians.
    VonMises(double mean, double concentration) : kappa_{concentration}, stairs_{heights()} {
        for (std::size_t k = 0; k < count; ++k) {
            const double angle = mean + centre(k);
            const double sure =
                std::exp(log_height(k, Bound::least) - log_height(k, Bound::greatest));
            sectors_.push_back({{std::cos(angle), std::sin(angle)}, Chance{sure}});
        }
    }

    Direction draw(Stream& stream) const {
        for (;;) {
            const std::size_t k = stairs_.pick(stream());
            const double offset =
                unfused_product(static_cast<std::int32_t>(stream()), width * 0x1p-32);
            const std::uint32_t word = stream();
            if (sectors_[k].sure.hit_by(word) || under_density(k, offset, word)) [[likely]] {
                return turned(sectors_[k].centre, offset);
            }
        }
    }

private:
    static constexpr std::size_t count = AliasTable::outcomes;
    static constexpr double width = 2 * std::numbers::pi / count;

    enum class Bound { least, greatest };

    struct Sector {
        Direction centre;
        Chance sure;  // of acceptance, wherever in the sector the angle lies
    };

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
        const double share = log_density(centre(k) + offset) - log_height(k, Bound::greatest);
        return Chance{std::exp(share)}.hit_by(word);
    }

    /// Within half a sector these series are right to 5 × 10⁻¹⁵.
    static Direction turned(Direction from, double angle) {
        const double square = angle * angle;
        const auto term = [square](double factor, double rest) {
            return 1 - unfused_product(square * factor, rest);
        };
        const double cos = term(1.0 / 2, term(1.0 / 12, 1));
        const double sin = angle * term(1.0 / 6, term(1.0 / 20, 1));
        return {unfused_product(from.cos, cos) - unfused_product(from.sin, sin),
                unfused_product(from.sin, cos) + unfused_product(from.cos, sin)};
    }

    double kappa_;
    AliasTable stairs_;
    std::vector<Sector> sectors_;
};

}  // namespace padi::detail
