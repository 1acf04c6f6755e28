#include "support/statistics.hpp"

#include <padi/random/alias_table.hpp>
#include <padi/random/chance.hpp>
#include <padi/random/choice.hpp>
#include <padi/random/stream.hpp>

#include <Random123/philox.h>
#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <random>
#include <set>
#include <vector>

namespace padi::test {

static_assert(std::uniform_random_bit_generator<Stream>);

TEST_CASE("a stream is Random123's Philox4x32-10 over the documented counter") {
    std::mt19937_64 random{1};
    for (int trial = 0; trial < 50; ++trial) {
        const auto word = [&] { return static_cast<std::uint32_t>(random()); };
        const StreamKey key{random(), word(), word(), word() >> 8,
                            static_cast<std::uint8_t>(word())};
        Stream stream{key};
        for (std::uint32_t block = 0; block < 300; ++block) {
            const auto expected =
                r123::Philox4x32{}({{block, key.place, key.day * 256 + key.purpose, key.replicate}},
                                   {{static_cast<std::uint32_t>(key.seed),
                                     static_cast<std::uint32_t>(key.seed >> 32)}});
            for (const std::uint32_t right : expected) REQUIRE(stream() == right);
        }
    }
}

TEST_CASE("uniform numbers have the mean and variance of (0, 1)") {
    Stream stream{{.seed = 2}};
    Sample sample;
    for (int i = 0; i < 100'000; ++i) sample.add(stream.uniform());
    CHECK(sample.has_mean(0.5));
    CHECK(std::abs(sample.variance() - 1.0 / 12) < allowed_errors * sample.variance_error());
}

TEST_CASE("a bound that does not divide 2^32 is still even") {
    // Without rejection, multiples of 3 would come up half the time.
    Stream stream{{.seed = 3}};
    constexpr int trials = 60'000;
    int multiples = 0;
    for (int i = 0; i < trials; ++i) multiples += stream.below(3U << 30) % 3 == 0;
    CHECK(is_binomial(multiples, trials, 1.0 / 3));
}

TEST_CASE("chances of 0 and 1 are exact, and others are the nearest threshold") {
    CHECK_FALSE(detail::Chance{0}.hit_by(0));
    CHECK(detail::Chance{1}.hit_by(Stream::max()));
    CHECK(detail::Chance{0.25}.last_hit() == (1U << 30) - 1);
    CHECK(detail::Chance{0.05}.last_hit() == 214'748'364);  // 0.05 × 2³² = 214,748,364.8
}

TEST_CASE("a choice never picks an outcome of weight 0") {
    const detail::Choice choice{std::array{0.0, 1.0, 0.0, 3.0, 0.0}};
    CHECK(choice.pick(0) == 1);
    CHECK(choice.pick((1U << 30) - 1) == 1);
    CHECK(choice.pick(1U << 30) == 3);
    CHECK(choice.pick(Stream::max()) == 3);
}

TEST_CASE("an alias table gives each outcome its share of all words") {
    std::array<double, 256> weights{};
    for (std::size_t k = 0; k < weights.size(); ++k) weights[k] = static_cast<double>(k % 4);
    const detail::AliasTable table{weights};
    std::array<double, 256> picked{};
    for (std::uint32_t step = 0; step < 1U << 20; ++step) ++picked.at(table.pick(step << 12));
    for (std::size_t k = 0; k < weights.size(); ++k) {
        // Each column that an outcome has a part of may be off by one step.
        CHECK(std::abs(picked[k] - weights[k] / 384 * 0x1p20) <= 4 * weights[k]);
    }
}

TEST_CASE("the Poisson table inverts the distribution function") {
    CHECK(detail::Choice::poisson(0).pick(Stream::max()) == 0);
    for (const double mean : {1e-6, 0.3, 1.404, 7.9, 60.0, 500.0}) {
        const detail::Choice choice = detail::Choice::poisson(mean);
        double below = 0;
        for (std::uint32_t k = 0; k < 700; ++k) {
            const double mass = std::exp(k * std::log(mean) - mean - std::lgamma(k + 1.0));
            if (mass > 1e-8) {
                CHECK(choice.pick(static_cast<std::uint32_t>(below * 0x1p32 + 2)) == k);
                CHECK(choice.pick(static_cast<std::uint32_t>((below + mass) * 0x1p32 - 2)) == k);
            }
            below += mass;
        }
    }
}

TEST_CASE("a day that would wrap round to another stream is refused") {
    CHECK_NOTHROW(Stream{{.day = (1U << 24) - 1}});
    CHECK_THROWS_AS(Stream{{.day = 1U << 24}}, InvalidInput);
}

}  // namespace padi::test
