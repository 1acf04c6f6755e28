#include <padi/random/binomial.hpp>
#include <padi/random/poisson.hpp>
#include <padi/seabass/detail/band.hpp>
#include <padi/seabass/detail/binomial_table.hpp>

#include <seabass/goodness_of_fit.hpp>
#include <support/statistics.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <limits>

namespace {

using padi::Stream;
using padi::StreamKey;
using padi::detail::binomial;
using padi::detail::poisson;
using padi::detail::seabass::Band;
using padi::detail::seabass::BinomialTable;
using padi::test::fits;
using padi::test::Frequencies;
using padi::test::Law;

template <class Draw>
Frequencies frequencies(const Draw& draw, int draws = 100'000) {
    Stream stream{StreamKey{.seed = 11}};
    Frequencies seen;
    for (int done = 0; done < draws; ++done) ++seen[draw(stream)];
    return seen;
}

/// For a mean so small that a test of the shape would need more draws than time allows.
template <class Draw>
bool has_rare_mean(const Draw& draw, double mean) {
    const double draws = 40 / mean;
    Stream stream{StreamKey{.seed = 12}};
    std::int64_t sum = 0;
    for (int done = 0; done < draws; ++done) sum += draw(stream);
    return padi::test::is_binomial(sum, draws, mean);
}

/// For a mean so large that the textbook formula fails, and the law is normal to 10⁻⁶.
template <class Draw>
void check_normal(const Draw& draw, const Law& law) {
    constexpr int draws = 100'000;
    Stream stream{StreamKey{.seed = 13}};
    padi::test::Sample scores;
    int far_out = 0;
    std::int64_t odd = 0;
    for (int done = 0; done < draws; ++done) {
        const std::int64_t count = draw(stream);
        const double score = (static_cast<double>(count) - law.mean) / std::sqrt(law.variance());
        scores.add(score);
        far_out += std::abs(score) > 2.5;
        odd += count % 2;
    }
    CHECK(scores.has_mean(0));
    CHECK(std::abs(scores.variance() - 1) < padi::test::allowed_errors * scores.variance_error());
    CHECK(padi::test::is_binomial(far_out, draws, std::erfc(2.5 / std::sqrt(2))));
    CHECK(padi::test::is_binomial(odd, draws, 0.5));
}

}  // namespace

TEST_CASE("Poisson draws follow their law from a mean of 0.001 to 10^9") {
    for (const double mean : {1e-3, 0.1, 1.0, 9.99, 10.0, 15.5, 47.0, 1e3, 1e6, 1e9}) {
        CAPTURE(mean);
        const auto draw = [&](Stream& stream) { return poisson(stream, mean); };
        CHECK(fits(frequencies(draw), Law::poisson(mean)));
    }
}

TEST_CASE("binomial draws follow their law from a mean of 0.001 to 10^9") {
    // Either side of each switch: of the rarer outcome, of the method, and of the squeezes.
    for (const Law law :
         {Law{0.3, 1}, Law{1e-3, 1000}, Law{2.5, 5}, Law{9.5, 19}, Law{10, 20}, Law{10.5, 20},
          Law{9.99, 1e9}, Law{10, 1e9}, Law{36, 40}, Law{30, 100}, Law{250, 1e6}, Law{800, 1000},
          Law{1e6 - 3, 1e6}, Law{1e6, 1e9}, Law{1e9, 2e9}, Law{1e9, 1e11}}) {
        CAPTURE(law.mean);
        CAPTURE(law.trials);
        const auto draw = [&](Stream& stream) {
            return binomial(stream, static_cast<std::int64_t>(law.trials), law.mean / law.trials);
        };
        CHECK(fits(frequencies(draw), law));
    }
}

TEST_CASE("the test of fit tells a law from its neighbours") {
    const Frequencies seen = frequencies([](Stream& stream) { return binomial(stream, 100, 0.3); });
    CHECK_FALSE(fits(seen, Law::binomial(100, 0.303)));
    CHECK_FALSE(fits(seen, Law::binomial(120, 0.25)));
    CHECK_FALSE(fits(seen, Law::poisson(30)));
}

TEST_CASE("a mean of 10^-6 comes true as often as it should") {
    CHECK(has_rare_mean([](Stream& stream) { return poisson(stream, 1e-6); }, 1e-6));
    // A chance of 10⁻¹⁸ is lost in 1 − chance.
    CHECK(has_rare_mean([](Stream& stream) { return binomial(stream, 1'000'000'000'000, 1e-18); },
                        1e-6));
}

TEST_CASE("the samplers hold at the top of their ranges") {
    check_normal([](Stream& stream) { return poisson(stream, 8e15); }, Law::poisson(8e15));
    check_normal([](Stream& stream) { return binomial(stream, std::int64_t{1} << 53, 0.7); },
                 Law::binomial(0x1p53, 0.7));
}

TEST_CASE("certain outcomes are exact and take nothing from the stream") {
    Stream stream{StreamKey{}};
    for (const std::int64_t trials : {0LL, 1LL, 25LL, 1'000'000'000LL, 1LL << 53}) {
        CHECK(binomial(stream, trials, 0) == 0);
        CHECK(binomial(stream, trials, 1) == trials);
    }
    CHECK(binomial(stream, 0, 0.4) == 0);
    CHECK(poisson(stream, 0) == 0);
    CHECK(stream() == Stream{StreamKey{}}());

    constexpr double tiniest = std::numeric_limits<double>::denorm_min();
    CHECK(binomial(stream, 1000, tiniest) == 0);
    CHECK(poisson(stream, tiniest) == 0);
}

TEST_CASE("the rejection step's tests agree with the exact chances") {
    for (const Law law : {Law{10, 20}, Law{10, 1e6}, Law{40, 100}, Law{900, 3000}}) {
        const double chance = law.mean / law.trials;
        const padi::detail::BinomialShape shape{law.trials, chance};
        const double peak = law.chance_of(static_cast<std::int64_t>((law.trials + 1) * chance));
        const auto reach = static_cast<int>(10 * std::sqrt(law.variance()));
        const auto mean = static_cast<int>(law.mean);
        for (int count = std::max(0, mean - reach); count <= mean + reach; ++count) {
            CAPTURE(law.trials);
            CAPTURE(count);
            CHECK(std::exp(padi::detail::log_poisson_chance(count, law.mean)) /
                      Law::poisson(law.mean).chance_of(count) ==
                  doctest::Approx(1).epsilon(1e-10));
            if (count > law.trials) continue;
            CHECK(shape.reaches(count, law.chance_of(count) / peak * (1 - 1e-8)));
            CHECK_FALSE(shape.reaches(count, law.chance_of(count) / peak * (1 + 1e-8)));
        }
    }
}

TEST_CASE("a band holds the exact chances, and all but 10^-12 of their sum") {
    Band band{1e-16};
    for (const Law law : {Law{1e-6, 0}, Law{3, 0}, Law{900.5, 0}, Law{0.2, 1}, Law{760, 800}}) {
        if (law.trials == 0) {
            band.set_poisson(law.mean);
        } else {
            band.set_binomial(static_cast<int>(law.trials), law.mean / law.trials);
        }
        auto count = static_cast<std::int64_t>(band.first());
        double covered = 0;
        for (const double chance : band.chances()) {
            const double exact = law.chance_of(count++);
            CHECK(chance / exact == doctest::Approx(1).epsilon(1e-11));
            covered += exact;
        }
        CHECK(covered > 1 - 1e-12);
    }
}

TEST_CASE("draws from the binomial table follow their law") {
    BinomialTable table;
    for (const double chance : {0.002, 0.5, 0.95}) {
        table.set(9999, chance);
        for (const std::uint32_t trials : {1U, 7U, 63U, 64U, 65U, 799U, 9999U}) {
            CAPTURE(chance);
            CAPTURE(trials);
            const auto draw = [&](Stream& stream) { return table.draw(stream, trials); };
            CHECK(fits(frequencies(draw), Law::binomial(trials, chance)));
        }
    }
}

TEST_CASE("the binomial table is exact at chances 0 and 1, up to its last row") {
    BinomialTable table;
    Stream stream{StreamKey{}};
    for (const std::uint32_t most : {1U, 63U, 64U, 127U, 128U, 799U}) {
        for (const std::uint32_t chance : {0U, 1U}) {
            table.set(static_cast<int>(most), chance);
            for (std::uint32_t trials = 0; trials <= most; ++trials) {
                CHECK(table.draw(stream, trials) == chance * trials);
            }
        }
    }
}
