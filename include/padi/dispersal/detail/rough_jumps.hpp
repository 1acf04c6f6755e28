#pragma once

#include <padi/dispersal/distances.hpp>
#include <padi/field.hpp>
#include <padi/random/alias_table.hpp>
#include <padi/random/von_mises.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cfloat>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <vector>

namespace padi::detail {

/// Whether RoughJumps can be used with a distribution of distances. Its rounding needs floats
/// without excess precision, which the oldest x86 processors lack.
template <class Distance>
concept Estimable = DrawnByInversion<Distance> &&(FLT_EVAL_METHOD == 0 || FLT_EVAL_METHOD == 16);

/// Estimates the jumps of a radial kernel from their random words, by linear interpolation in
/// tables and within a known error. Only the nearest plant matters, and an estimate nearly always
/// settles which plant that is. An estimate that leaves any doubt is not used, so no result ever
/// changes.
template <class Distance>
class RoughJumps {
public:
    /// A jump takes two words for its direction and then two for its length.
    static constexpr std::size_t words_per_jump = 4;

    /// `metres_at(distance, u)` must be smooth on (0, 1). It may be unbounded at either end.
    RoughJumps(const VonMises& bearings, const Distance& distance) : stairs_{bearings.stairs()} {
        for (std::size_t k = 0; k < directions_.size(); ++k) {
            const VonMises::Sector& sector = bearings.sector(k);
            const auto [north, east] = sector.centre;
            const double back = VonMises::width / 2;
            const double stride = 2 * sector.stride;  // the word loses its lowest bit
            directions_[k] =
                floats(east - north * back, north + east * back, north * stride, -east * stride);
            bases_[k] = sector.base.never() ? 0 : sector.base.last_hit();
        }
        constexpr double width = 1.0 / pieces;
        lengths_.fill(floats(0, 0, std::numeric_limits<double>::infinity(), 0));
        for (std::size_t k = 1; k + 1 < pieces; ++k) {
            const double from = static_cast<double>(k) * width;
            const double start = metres_at(distance, from);
            const double rise = metres_at(distance, from + width) - start;
            // A curve that bends one way is nowhere more than twice as far from its chord as it is
            // in the middle. Near an inflection it is so straight that `slack` covers the error.
            const double strays =
                2 * std::abs(metres_at(distance, from + width / 2) - (start + rise / 2));
            lengths_[k] = floats(start, rise / words_per_piece,
                                 strays + slack * std::max(start, start + rise), 0);
        }
    }

    /// Whether estimating is worthwhile: the error of the median jump must be a small part of the
    /// spacing of plants.
    bool pays(const Field& field) const {
        return lengths_[pieces / 2][2] < 0.03 * std::min(field.plant_spacing, field.row_spacing);
    }

    /// Moves each of the `places` by one jump, and stops when a jump is in doubt or the `words` run
    /// out. Returns how many places it moved.
    std::size_t jump(std::span<Position> places, std::span<const std::uint32_t> words,
                     const Field& field) const {
        const double along = 1 / field.plant_spacing;
        const double across = 1 / field.row_spacing;
        const Floats per_metre = floats(along, across, along, across);
        const std::size_t count = std::min(places.size(), words.size() / words_per_jump);
        const std::uint32_t* word = words.data();
        std::size_t done = 0;
        Integers offsets;
        for (; done + 2 <= count; done += 2, word += 2 * words_per_jump) {
            if (!estimate(word, word + words_per_jump, per_metre, offsets)) [[unlikely]]
                break;
            move(places[done], spread<0, 1>(offsets));
            move(places[done + 1], spread<2, 3>(offsets));
        }
        if (done < count && estimate(word, word, per_metre, offsets))
            move(places[done++], spread<0, 1>(offsets));
        return done;
    }

private:
    // These are the compiler's own vector types, which every target has. A vector holds the x and y
    // of two jumps.
    using Floats [[gnu::vector_size(16)]] = float;
    using Integers [[gnu::vector_size(16)]] = std::int32_t;
    using Wide [[gnu::vector_size(16)]] = std::int64_t;

    static constexpr std::uint32_t pieces = 512;
    static constexpr std::uint32_t words_per_piece = (std::uint64_t{1} << 32) / pieces;

    /// The share of a jump's length that is allowed for rounding and for the error of its
    /// direction, which is below 8 × 10⁻⁵. It puts any jump of over 5,000 plants in doubt.
    static constexpr double slack = 1e-4;

    static Floats floats(double a, double b, double c, double d) {
        return Floats{static_cast<float>(a), static_cast<float>(b), static_cast<float>(c),
                      static_cast<float>(d)};
    }

    /// Returns {one[lane], one[lane], other[lane], other[lane]}, to scale x and y of both jumps.
    template <int lane>
    static Floats twice(Floats one, Floats other) {
        return __builtin_shufflevector(one, other, lane, lane, lane + 4, lane + 4);
    }

    /// Widens lanes `x` and `y` to the two 64-bit coordinates of a Position.
    template <int x, int y>
    static Wide spread(Integers offsets) {
        if constexpr (std::endian::native == std::endian::little) {
            return std::bit_cast<Wide>(
                __builtin_shufflevector(offsets, offsets >> 31, x, x + 4, y, y + 4));
        } else {
            return Wide{offsets[x], offsets[y]};
        }
    }

    static void move(Position& place, Wide offset) {
        place = std::bit_cast<Position>(std::bit_cast<Wide>(place) + offset);
    }

    /// Estimates the `offsets` of two jumps, in plants, and returns whether both are certain.
    [[gnu::always_inline]] bool estimate(const std::uint32_t* one, const std::uint32_t* other,
                                         Floats per_metre, Integers& offsets) const {
        const std::uint32_t sector = stairs_.pick(one[0]);
        const std::uint32_t other_sector = stairs_.pick(other[0]);
        if (one[1] >= bases_[sector] || other[1] >= bases_[other_sector]) return false;

        Floats v;
        Floats w;
        std::memcpy(&v, one, sizeof(v));
        std::memcpy(&w, other, sizeof(w));
        const Floats turn = __builtin_convertvector(
            std::bit_cast<Integers>(twice<1>(v, w)) >> 1 & 0x7FFFFFFF, Floats);
        const Floats within = __builtin_convertvector(
            std::bit_cast<Integers>(twice<2>(v, w)) & (words_per_piece - 1), Floats);

        const Floats a = directions_[sector];
        const Floats b = directions_[other_sector];
        const Floats direction =
            Floats{a[0], a[1], b[0], b[1]} + Floats{a[2], a[3], b[2], b[3]} * turn;
        const Floats c = lengths_[one[2] / words_per_piece];
        const Floats d = lengths_[other[2] / words_per_piece];
        const Floats metres = twice<0>(c, d) + twice<1>(c, d) * within;
        const Floats plants = metres * per_metre * direction;

        // Adding 1.5 × 2²³ rounds a float to a whole number, which its low bits then hold.
        constexpr float whole = 0x1.8p23F;
        const Floats rounded = plants + whole;
        const auto off_centre =
            std::bit_cast<Floats>(std::bit_cast<Integers>(plants - (rounded - whole)) & 0x7FFFFFFF);
        const Floats error = twice<2>(c, d) * per_metre;
        const auto sure = std::bit_cast<std::array<std::uint64_t, 2>>(off_centre + error < 0.4999F);
        if ((sure[0] & sure[1]) != ~std::uint64_t{0}) return false;
        offsets = std::bit_cast<Integers>(rounded) - std::bit_cast<std::int32_t>(whole);
        return true;
    }

    AliasTable stairs_;
    // For each sector, a second word below this value settles the angle, as in `VonMises::draw`.
    std::array<std::uint32_t, AliasTable::outcomes> bases_{};
    // Each sector's direction (east, north) at its start, and the change per step of the word.
    std::array<Floats, AliasTable::outcomes> directions_{};
    // The uniform number's range is cut into pieces. Each entry holds the metres at the start of
    // its piece, their increase per step of the word, and their greatest error.
    std::array<Floats, pieces> lengths_{};
};

}  // namespace padi::detail
