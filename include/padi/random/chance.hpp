#pragma once

#include <padi/random/stream.hpp>

#include <algorithm>
#include <cstdint>

namespace padi::detail {

/// A probability as an integer threshold, so that a trial is one comparison and the same on every
/// machine. It is rounded to the nearest 2⁻³²; 0 and 1 are exact.
class Chance {
public:
    constexpr Chance() = default;
    constexpr explicit Chance(double probability)
        : threshold_{(static_cast<std::uint64_t>(std::clamp(probability, 0.0, 1.0) * 0x1p33) + 1) /
                     2} {}

    constexpr bool hit_by(std::uint32_t word) const { return word < threshold_; }
    constexpr bool never() const { return threshold_ == 0; }
    constexpr bool always() const { return threshold_ == std::uint64_t{1} << 32; }

    /// How many of the 2³² words hit.
    constexpr std::uint64_t hits() const { return threshold_; }

    /// The largest word that hits. Has no meaning if `never()`.
    constexpr std::uint32_t last_hit() const { return static_cast<std::uint32_t>(threshold_ - 1); }

    /// A trial. A certain outcome takes no word from the stream.
    bool happens(Stream& stream) const { return always() || (!never() && hit_by(stream())); }

    constexpr bool operator<(Chance other) const { return threshold_ < other.threshold_; }

private:
    std::uint64_t threshold_ = 0;
};

}  // namespace padi::detail
