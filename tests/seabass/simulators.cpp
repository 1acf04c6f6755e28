#include <padi/seabass/seabass.hpp>

#include <support/statistics.hpp>

#include <doctest/doctest.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

namespace {

using namespace padi::seabass;
using doctest::Approx;
using padi::test::allowed_errors;
using padi::test::Sample;
using Table = std::vector<Census>;

constexpr Climate constant_20{.mean = 20, .amplitude = 0};
constexpr std::array counts{&Census::hosts, &Census::parasites, &Census::adults,
                            &Census::eggs,  &Census::recruited, &Census::host_deaths};

template <class Simulator>
Table run(Simulator simulator, int steps = 183, const Climate& climate = {}) {
    Table table(static_cast<std::size_t>(steps));
    int step = 0;
    for (Census& row : table) row = simulator.step(climate.temperature(step++));
    return table;
}

std::vector<Table> ensemble(Parameters farm, std::uint32_t runs, int steps = 183,
                            const Climate& climate = {}) {
    std::vector<Table> tables;
    for (farm.replicate = 0; farm.replicate < runs; ++farm.replicate) {
        tables.push_back(run(Stochastic{farm}, steps, climate));
    }
    return tables;
}

const Census& on_day(const Table& table, int day) {
    return table.at(static_cast<std::size_t>(day / 2 - 1));
}

Sample sample_of(const std::vector<Table>& tables, int day, double Census::*column) {
    Sample sample;
    for (const Table& table : tables) sample.add(on_day(table, day).*column);
    return sample;
}

/// FNV-1a's step over the bits of every count and dispersion.
std::uint64_t digest(const Table& table) {
    std::uint64_t hash = 0xCBF29CE484222325;
    const auto add = [&](double value) {
        hash = (std::rotl(hash, 31) ^ std::bit_cast<std::uint64_t>(value)) * 0x100000001B3;
    };
    for (const Census& row : table) {
        for (const auto column : counts) add(row.*column);
        add(row.dispersion);
    }
    return hash;
}

/// Runs a farm, and checks that each row is finite, adds up, and agrees with `burdens()`.
template <class Simulator>
Census check_sound(const Parameters& farm, int steps = 60, const Climate& climate = constant_20) {
    Simulator simulator{farm};
    Census last{.hosts = static_cast<double>(farm.hosts)};
    for (int step = 0; step < steps; ++step) {
        CAPTURE(step);
        const Census row = simulator.step(climate.temperature(step));
        for (const auto column : counts) {
            REQUIRE((row.*column >= 0 && row.*column < 0x1p53));
            if (std::is_same_v<Simulator, Stochastic>) REQUIRE(std::fmod(row.*column, 1) == 0);
        }
        REQUIRE(row.day == 2 * step + 2);
        REQUIRE(row.hosts + row.host_deaths == Approx(last.hosts).epsilon(1e-12));
        REQUIRE(row.adults <= row.parasites * (1 + 1e-12));
        REQUIRE(row.parasites <= (last.parasites + row.recruited) * (1 + 1e-12));

        const std::vector<double> burdens = simulator.burdens();
        REQUIRE(burdens.size() == farm.lethal);
        const double mean = row.hosts > 0 ? row.parasites / row.hosts : 0;
        double hosts = 0;
        double parasites = 0;
        double squares = 0;
        for (std::size_t index = 0; index < burdens.size(); ++index) {
            const auto burden = static_cast<double>(index);
            hosts += burdens[index];
            parasites += burdens[index] * burden;
            squares += burdens[index] * (burden - mean) * (burden - mean);
        }
        REQUIRE(hosts == Approx(row.hosts).epsilon(1e-12));
        REQUIRE(parasites == Approx(row.parasites).epsilon(1e-12));
        REQUIRE(row.dispersion == Approx(parasites > 0 ? squares / parasites : 0).epsilon(1e-9));
        last = row;
    }
    return last;
}

/// From an independent implementation of the model; the means and sds are of 200 runs.
struct Reference {
    int day;
    double Census::*column;
    double deterministic;
    double mean;
    double sd;
};
constexpr std::array<Reference, 8> references{{
    {90, &Census::hosts, 4823.13, 4823, 13},
    {270, &Census::hosts, 4487.94, 4487, 22},
    {300, &Census::hosts, 3595.97, 3586, 62},
    {366, &Census::hosts, 583.45, 582, 23},
    {90, &Census::parasites, 22'759.7, 22'768, 155},
    {270, &Census::parasites, 1'149'976, 1'150'494, 13'060},
    {300, &Census::parasites, 1'597'055, 1'593'302, 19'276},
    {366, &Census::parasites, 193'738, 193'101, 8'898},
}};

}  // namespace

TEST_CASE("the deterministic year matches an independent implementation") {
    const Table year = run(Deterministic{Parameters{}});
    for (const Reference& reference : references) {
        CHECK(on_day(year, reference.day).*reference.column ==
              Approx(reference.deterministic).epsilon(1e-5));
    }
}

TEST_CASE("the stochastic year's mean and sd match an independent implementation") {
    constexpr std::uint32_t runs = 32;
    const std::vector<Table> years = ensemble({}, runs);
    for (const Reference& reference : references) {
        CAPTURE(reference.day);
        const Sample sample = sample_of(years, reference.day, reference.column);
        const double error = std::sqrt(1.0 / runs + 1.0 / 200);
        CHECK(std::abs(sample.mean() - reference.mean) < allowed_errors * error * reference.sd);
        CHECK(std::abs(std::log(sample.variance()) / 2 - std::log(reference.sd)) <
              allowed_errors * error / std::sqrt(2));
    }
}

TEST_CASE("the two simulators agree on other farms") {
    const std::array farms{
        Parameters{.hosts = 2000, .classes = 2, .tolerated = 20, .lethal = 60, .supply = 3000},
        Parameters{.hosts = 3000,
                   .classes = 4,
                   .tolerated = 30,
                   .lethal = 200,
                   .death_at_20 = 0.2,
                   .hatch_degree_days = 0,
                   .aggregation = 0},
        Parameters{.hosts = 1500,
                   .natural_mortality = 0.02,
                   .death_q10 = 0.5,
                   .base = 12,
                   .supply = 20'000,
                   .half_saturation = 0,
                   .aggregation = 6},
        Parameters{.hosts = 1000,
                   .tolerated = 700,
                   .death_at_20 = 0.9,
                   .death_q10 = 1,
                   .supply = 2'600'000,
                   .aggregation = 0.1}};
    const Climate summer{.warmest_day = 20};
    for (const Parameters& farm : farms) {
        const Table limit = run(Deterministic{farm}, 30, summer);
        const std::vector<Table> tables = ensemble(farm, 40, 30, summer);
        for (const int day : {2, 24, 60}) {
            for (const auto column : {&Census::hosts, &Census::parasites, &Census::recruited}) {
                CAPTURE(farm.hosts);
                CAPTURE(day);
                CHECK(sample_of(tables, day, column).has_mean(on_day(limit, day).*column));
            }
        }
    }
}

TEST_CASE_TEMPLATE("a cohort's first steps follow from arithmetic", Simulator, Stochastic,
                   Deterministic) {
    // At 20 °C an adult lays 12 × 0.5 eggs a step, and they hatch in their second step.
    const Parameters farm{.hosts = 20'000,
                          .classes = 3,
                          .natural_mortality = 0,
                          .death_at_20 = 0.5,
                          .eggs_per_degree = 0.5,
                          .egg_survival = 0.25,
                          .hatch_degree_days = 48,
                          .supply = 1e6,
                          .settlement = 0.8,
                          .half_saturation = 20'000,
                          .aggregation = 0};
    const Table table = run(Simulator{farm}, 4, constant_20);
    const auto near = [](double count, double mean, double variance) {
        const bool drawn = std::is_same_v<Simulator, Stochastic>;
        return std::abs(count - mean) <= (drawn ? allowed_errors * std::sqrt(variance) : 1e-6);
    };
    CHECK(near(table[0].recruited, 400'000, 400'000));
    CHECK(near(table[0].parasites, 200'000, 200'000));
    CHECK(near(table[0].dispersion, 1, 2.0 / farm.hosts));
    CHECK(table[0].adults == 0);
    CHECK(near(table[1].adults, 100'000, 100'000));
    CHECK(table[1].eggs == 0);
    CHECK(near(table[2].eggs, 150'000, 150'000 + 1.5 * 1.5 * 100'000));
    CHECK(near(table[2].adults, 150'000, 150'000));
    CHECK(near(table[2].recruited, 400'000, 400'000));
    CHECK(near(table[3].recruited, 415'000, 415'000 + 0.15 * 0.15 * 100'000));
    CHECK(table[3].host_deaths == 0);
}

TEST_CASE_TEMPLATE("farms at the edges give sound tables", Simulator, Stochastic, Deterministic) {
    SUBCASE("one host") {
        CHECK(check_sound<Simulator>({.hosts = 1}, 20).parasites > 0);
    }
    SUBCASE("no hosts left") {
        for (const Parameters& farm : {Parameters{.natural_mortality = 1, .half_saturation = 0},
                                       Parameters{.supply = 1e12}}) {
            const Census last = check_sound<Simulator>(farm, 5);
            CHECK(last == Census{.day = 10, .temperature = 20});
        }
    }
    SUBCASE("hosts that dwindle while all larvae still settle") {
        const Parameters farm{.natural_mortality = 0.9, .half_saturation = 0};
        CHECK(check_sound<Simulator>(farm, 400).hosts == 0);
    }
    SUBCASE("no supply") {
        const Census last = check_sound<Simulator>({.natural_mortality = 0, .supply = 0});
        CHECK(last == Census{.day = 120, .temperature = 20, .hosts = 5000});
    }
    SUBCASE("two age classes") {
        const Census last = check_sound<Simulator>({.hosts = 500, .classes = 2}, 20);
        CHECK(last.adults > 0);
        CHECK(last.adults == Approx(last.parasites).epsilon(1e-12));
    }
    SUBCASE("water so warm that every parasite dies") {
        const Climate hot{.mean = 60, .amplitude = 0};
        CHECK(check_sound<Simulator>({.death_q10 = 3}, 5, hot).parasites == 0);
    }
    SUBCASE("water too cold for eggs") {
        const Census last = check_sound<Simulator>({.hosts = 500, .base = 25});
        CHECK(last.adults > 0);
        CHECK(last.eggs == 0);
    }
    SUBCASE("each key at each end of its range") {
        const Parameters small{.hosts = 300, .classes = 3, .tolerated = 1, .lethal = 100};
        Parameters farm = small;
        padi::detail::for_each_key(farm, [&](const padi::detail::Key& key, auto& value) {
            for (const double end : {key.range.low, key.range.high}) {
                CAPTURE(key.name);
                CAPTURE(end);
                value = static_cast<std::remove_reference_t<decltype(value)>>(end);
                if (farm.tolerated >= farm.lethal) farm.lethal = farm.tolerated + 1;
                check_sound<Simulator>(farm, farm.hosts > small.hosts ? 1 : 12);
                farm = small;
            }
        });
    }
}

TEST_CASE("one seed gives one result on any number of threads") {
    const Parameters farm{.seed = 5, .hosts = 1500};
    const Table alone = run(Stochastic{farm});
    for (const int threads : {2, 3, 8}) CHECK(run(Stochastic{farm, threads}) == alone);
    CHECK(run(Stochastic{{.seed = 6, .hosts = 1500}}) != alone);
    CHECK(run(Stochastic{{.seed = 5, .replicate = 1, .hosts = 1500}}) != alone);
}

TEST_CASE("a seed gives the same year on every compiler and machine") {
    // A change here changes what seeds give, and so must raise the stream version.
    CHECK(digest(run(Stochastic{Parameters{}})) == 0x07F0342A15AA8429);
    // At 20 °C this simulator needs no cos or pow, whose last bits differ between maths libraries.
    CHECK(digest(run(Deterministic{Parameters{}}, 80, constant_20)) == 0x5CE2DD0DE2A44B3E);
}

TEST_CASE_TEMPLATE("a copy carries on as the original does", Simulator, Stochastic, Deterministic) {
    Simulator original{Parameters{.hosts = 300}};
    for (int step = 0; step < 20; ++step) original.step(20);
    Simulator copy = original;
    for (int step = 0; step < 20; ++step) CHECK(copy.step(20) == original.step(20));
    copy = std::move(original);
    // NOLINTNEXTLINE(bugprone-use-after-move): that is the case under test
    CHECK_THROWS_AS(original.step(20), std::logic_error);
}

TEST_CASE("the seasonal curve peaks on the warmest day") {
    CHECK(Climate{}.temperature(110) == Approx(17.3 + 7.8));
    CHECK(Climate{.warmest_day = 182.5}.temperature(0) == Approx(17.3 - 7.8));
    CHECK(Climate{.warmest_day = 91.25}.temperature(365) == Approx(17.3));
}

TEST_CASE_TEMPLATE("each key refuses a value out of range by name", Settings, Parameters, Climate) {
    Settings settings;
    CHECK_NOTHROW(validate(settings));
    padi::detail::for_each_key(settings, [&](const padi::detail::Key& key, auto& value) {
        using Value = std::remove_reference_t<decltype(value)>;
        std::vector<double> bad{key.range.low - 1, key.range.high + 1};
        if (std::is_floating_point_v<Value>) bad.push_back(std::nan(""));
        for (const double wrong : bad) {
            value = static_cast<Value>(wrong);
            const std::string start =
                padi::detail::join(key.name, " = ", value, " is out of range");
            CHECK_THROWS_WITH_AS(validate(settings), doctest::Contains(start.c_str()),
                                 padi::InvalidInput);
        }
        settings = {};
    });
}

TEST_CASE_TEMPLATE("a simulator refuses contradictions by name", Simulator, Stochastic,
                   Deterministic) {
    CHECK_THROWS_WITH_AS(Simulator{Parameters{.lethal = 400}},
                         "seabass.tolerated = 400 must be below seabass.lethal = 400",
                         padi::InvalidInput);
    CHECK_THROWS_WITH_AS(
        (Simulator{{.hosts = 10'000'000, .classes = 21}}),
        doctest::Contains("seabass.hosts = 10000000 is too many for seabass.classes"),
        padi::InvalidInput);
}

TEST_CASE("an impossible climate and no threads are refused by name") {
    CHECK_THROWS_WITH_AS(validate(Climate{.mean = 55}),
                         doctest::Contains("seabass.mean = 55 and seabass.amplitude = 7.8"),
                         padi::InvalidInput);
    CHECK_THROWS_WITH_AS((Stochastic{Parameters{}, 0}), doctest::Contains("threads = 0"),
                         padi::InvalidInput);
}

TEST_CASE_TEMPLATE("a refused temperature changes nothing", Simulator, Stochastic, Deterministic) {
    Simulator simulator{Parameters{}};
    for (const double wrong : {293.15, std::nan(""), -std::numeric_limits<double>::infinity()}) {
        CHECK_THROWS_WITH_AS(simulator.step(wrong), doctest::Contains("temperature = "),
                             padi::InvalidInput);
    }
    CHECK(run(simulator, 3) == run(Simulator{Parameters{}}, 3));
}
