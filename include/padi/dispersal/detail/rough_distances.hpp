#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace padi::detail {

/// The length of a jump from the first word of its uniform number, within a known error, by
/// straight lines between points of the true curve. It calls no function of the maths library.
class RoughDistances {
public:
    struct Estimate {
        float metres;
        float error;  ///< more than it can be wrong by, and a share `slack` of the length besides
    };

    /// Room in each error for that of the direction, which is below 8 × 10⁻⁵, and for rounding.
    static constexpr double slack = 1e-4;

    /// One that has no estimates.
    RoughDistances() = default;

    /// `metres_at(u)` must be smooth on (0, 1). It may be unbounded at either end.
    template <class MetresAt>
    explicit RoughDistances(const MetresAt& metres_at) : pieces_(count) {
        constexpr double width = 1.0 / count;
        for (std::size_t k = 1; k + 1 < count; ++k) {
            const double from = static_cast<double>(k) * width;
            const double start = metres_at(from);
            const double rise = metres_at(from + width) - start;
            // A curve that bends one way strays at most twice as far as it does in the middle.
            // Where its bend changes sides it is so straight that `slack` covers it.
            const double strays = 2 * std::abs(metres_at(from + width / 2) - (start + rise / 2));
            const double error = strays + slack * std::max(start, start + rise);
            pieces_[k] = {static_cast<float>(start), static_cast<float>(rise / words_per_piece),
                          static_cast<float>(error)};
        }
    }

    bool empty() const { return pieces_.empty(); }

    /// The error is infinite at the two ends.
    Estimate operator()(std::uint32_t word) const {
        const Piece& piece = pieces_[word / words_per_piece];
        return {piece.start + piece.slope * static_cast<float>(word % words_per_piece),
                piece.error};
    }

private:
    static constexpr std::uint32_t count = 512;
    static constexpr std::uint32_t words_per_piece = (std::uint64_t{1} << 32) / count;

    struct Piece {
        float start = 0;
        float slope = 0;  // for each word
        float error = std::numeric_limits<float>::infinity();
    };

    std::vector<Piece> pieces_;
};

/// An estimate of a jump along one axis, in plants.
class RoughOffset {
public:
    explicit RoughOffset(float plants) : plants_{plants}, rounded_{plants + whole} {}

    /// Whether no error up to this size changes the nearest plant. An error from RoughDistances
    /// is so large for an offset of over 5,000 plants that it is false.
    bool survives(float error) const {
        return std::abs(plants_ - (rounded_ - whole)) + error < 0.4999F;
    }

    std::int32_t nearest() const {
        return std::bit_cast<std::int32_t>(rounded_) - std::bit_cast<std::int32_t>(whole);
    }

private:
    static constexpr float whole =
        0x1.8p23F;  // floats near it are whole numbers, and their bits count them

    float plants_;
    float rounded_;
};

}  // namespace padi::detail
