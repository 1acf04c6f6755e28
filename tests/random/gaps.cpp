#include <padi/random/choice_guide.hpp>
#include <padi/random/gaps.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstdint>

namespace padi::test {
namespace {

using detail::Gaps;

/// How many of the 2³² words give each gap. Within each 2²⁴ of them the gap changes at most once.
std::array<double, Gaps::longest + 1> words_for_each_gap(const Gaps& gaps) {
    std::array<double, Gaps::longest + 1> words{};
    for (std::uint32_t column = 0; column < 256; ++column) {
        const std::uint32_t first = column << 24;
        std::uint32_t low = 0;
        std::uint32_t high = 1U << 24;
        while (high - low > 1) {
            const std::uint32_t middle = (low + high) / 2;
            (gaps.pick(first + middle) == gaps.pick(first) ? low : high) = middle;
        }
        words.at(gaps.pick(first)) += high;
        words.at(gaps.pick(first + 0xFFFFFF)) += (1U << 24) - high;
    }
    return words;
}

}  // namespace

TEST_CASE("the gaps' cumulative chances are the geometric ones, to one word in 2³²") {
    for (const double wanted :
         {0x1p-32, 0x3p-32, 1e-7, 1e-4, 0.004, 0.05, 0.25, 0.5, 0.9, 1 - 0x1p-32, 1.0}) {
        INFO("chance ", wanted);
        const detail::Chance chance{wanted};
        const double hit = static_cast<double>(chance.hits()) * 0x1p-32;
        const auto words = words_for_each_gap(Gaps{chance});
        double so_far = 0;
        for (std::uint32_t misses = 0; misses < Gaps::longest; ++misses) {
            so_far += words.at(misses);
            const double exact = -std::expm1((misses + 1) * std::log1p(-hit));
            REQUIRE(std::abs(so_far - exact * 0x1p32) <= 0.501);
        }
        CHECK(so_far + words.back() == 0x1p32);
    }
}

TEST_CASE("a guide gives its choice's outcome or none, and seldom none") {
    for (const double mean : {0.0, 0.01, 1.4, 5.7, 40.0, 250.0, 500.0}) {
        INFO("mean ", mean);
        const auto choice = detail::Choice::poisson(mean);
        const detail::ChoiceGuide guide{choice};
        int unsettled = 0;
        for (std::uint32_t top = 0; top < 512; ++top) {
            const std::uint32_t outcome = guide(top << 23);
            if (outcome == detail::ChoiceGuide::unsettled) {
                ++unsettled;
            } else {
                REQUIRE(outcome == choice.pick(top << 23));
                REQUIRE(outcome == choice.pick(top << 23 | 0x7FFFFF));
            }
        }
        if (mean < 10) CHECK(unsettled <= 16);
    }
}

}  // namespace padi::test
