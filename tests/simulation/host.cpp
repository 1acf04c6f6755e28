#include "support/cases.hpp"
#include "support/fields.hpp"

#include <limits>
#include <stdexcept>

namespace padi::test {
namespace {

Plot ten_days_in() {
    Plot plot{everything_on()};
    while (plot.day() < 10) plot.step(swinging(plot.day()));
    return plot;
}

}  // namespace

TEST_CASE("aphids are visited tile by tile, with field coordinates") {
    Plot plot{still(10, 10, 4)};
    const std::vector<Aphid> in_order{{{3, 3}, 0.5},
                                      {{0, 0}, 1, Stage::winged, Virus::incubating, 15},
                                      {{9, 0}},
                                      {{0, 4}},
                                      {{9, 9}}};
    for (const std::size_t i : {4U, 0U, 3U, 1U, 2U}) plot.add_aphid(in_order[i]);
    CHECK(aphids_of(plot) == in_order);
    CHECK(plot.census().aphids == 5);
    CHECK(plot.census().aphids_incubating == 1);
}

TEST_CASE("a host removes the aphids that it picks, and the census follows") {
    Plot plot = ten_days_in();
    std::vector<Aphid> expected = aphids_of(plot);
    const auto pick = [](const Aphid& aphid) {
        return aphid.virus == Virus::infective || aphid.position.x < 70;
    };
    const auto picked = static_cast<std::int64_t>(std::erase_if(expected, pick));
    CHECK(plot.remove_aphids_if(pick) == picked);
    CHECK((aphids_of(plot) == expected));
    CHECK(plot.census().aphids == std::ssize(expected));
    CHECK(plot.census().aphids_infective == 0);
}

TEST_CASE("a callback that throws, or that changes the simulation, leaves it as it was") {
    Plot plot = ten_days_in();
    const std::uint64_t before = digest(plot);
    int asked = 0;
    const auto tires = [&](const Aphid&) {
        return ++asked < 500 || (throw std::range_error{"no"}, false);
    };
    CHECK_THROWS_AS(plot.remove_aphids_if(tires), std::range_error);
    CHECK_THROWS_WITH(plot.for_each_aphid([&](const Aphid& aphid) { plot.add_aphid(aphid); }),
                      "a callback must not change the simulation");
    CHECK_THROWS_AS(plot.for_each_aphid([&](const Aphid&) { plot = Plot{sized(1, 1)}; }),
                    std::logic_error);
    CHECK(digest(plot) == before);
    CHECK(plot.step(10.0) == ten_days_in().step(10.0));
}

TEST_CASE("counts by block are those of a visit, whether or not blocks fit the tiles") {
    Plot plot = ten_days_in();
    plot.set_execution({.threads = 3});
    for (const std::int64_t block : {1, 7, 64, 100, 1000}) {
        AphidCounts expected{{plot.parameters().field, block}, {plot.parameters().field, block}};
        plot.for_each_aphid([&](const Aphid& aphid) {
            Grid& grid = aphid.virus == Virus::healthy ? expected.healthy : expected.carriers;
            ++grid(aphid.position.x / block, aphid.position.y / block);
        });
        CHECK((plot.count_aphids(block).healthy == expected.healthy));
        CHECK((plot.count_aphids(block).carriers == expected.carriers));
    }
}

TEST_CASE("an inoculated plant is infected one incubation period later, as a primary infection") {
    Plot plot{still(10, 10, 4)};
    const std::vector<Position> by_row{{9, 0}, {0, 1}, {5, 1}};
    for (const Position plant : by_row) CHECK(plot.inoculate(plant));
    CHECK_FALSE(plot.inoculate({0, 1}));
    while (plot.day() < 3) CHECK(plot.step(idle).plants_incubating == 3);
    CHECK(plot.step(idle).plants_primary == 3);
    CHECK(plot.newly_infected() == by_row);
    CHECK(plot.step(idle).plants_infected == 3);
    CHECK(plot.newly_infected().empty());
}

TEST_CASE("a copy has the same future, and outlives and ignores its source") {
    auto source = std::make_unique<Plot>(ten_days_in());
    Plot copy = *source;
    Plot assigned{sized(1, 1)};
    assigned = *source;
    CHECK(source->step(12.0) == copy.step(12.0));
    source->remove_aphids_if([](const Aphid&) { return true; });
    source.reset();
    assigned.step(rates_at(12, assigned.parameters().aphid));
    CHECK(digest(assigned) == digest(copy));
}

TEST_CASE("what a run is built on cannot change") {
    Plot plot{sized(10, 10)};
    const auto refusal = [&](auto change) {
        Parameters next = plot.parameters();
        change(next);
        return refusal_of([&] { plot.set_parameters(next); });
    };
    CHECK(refusal([](Parameters& p) { p.field.width = 11; }) ==
          "field.width is fixed for a run: it cannot change from 10 to 11");
    CHECK(refusal([](Parameters& p) { p.field.height = 9; }).starts_with("field.height is fixed"));
    CHECK(refusal([](Parameters& p) { p.field.tile = 5; }).starts_with("field.tile is fixed"));
    CHECK(refusal([](Parameters& p) {
              p.field.row_spacing = 1;
          }).starts_with("field.row_spacing is"));
    CHECK(refusal([](Parameters& p) {
              p.field.plant_spacing = 1;
          }).starts_with("field.plant_spacing is"));
    CHECK(refusal([](Parameters& p) {
              p.virus.plant_incubation_days = 5;
          }).starts_with("virus.plant_"));
    CHECK(refusal([](Parameters& p) {
              p.virus.aphid_incubation_days = 5;
          }).starts_with("virus.aphid_"));
    CHECK(plot.parameters() == sized(10, 10));
    CHECK(refusal([](Parameters& p) { p.field.edges = Edges::wrap; }).empty());
}

TEST_CASE("every numeric parameter is refused below and above its range, by name") {
    Parameters parameters;
    int keys = 0;
    detail::for_each_key(parameters, [&]<class T>(const detail::Key& key, T& value) {
        if constexpr (std::is_arithmetic_v<T>) {
            const T good = value;
            std::vector<T> bad{static_cast<T>(key.range.low - 1),
                               static_cast<T>(key.range.high + 1)};
            if (std::is_floating_point_v<T>) bad.push_back(std::numeric_limits<T>::quiet_NaN());
            for (const T wrong : bad) {
                value = wrong;
                CHECK(refusal_of([&] { Plot{parameters}; }) ==
                      detail::join(key.name, " = ", wrong, " is out of range: allowed ",
                                   key.range.text()));
            }
            value = good;
            ++keys;
        }
    });
    CHECK(keys > 20);
}

TEST_CASE("other bad input is refused with its cause, and changes nothing") {
    CHECK(
        refusal_of([] { Plot{sized(1'000'000, 100'001)}; }).ends_with("up to 100000000000 plants"));
    CHECK(refusal_of([] {
              Plot{sized(70'000, 70'000, 1)};
          }).starts_with("field.tile = 1 is too small"));
    Parameters parameters = sized(10, 10);
    parameters.spray = {{.kill = 1, .area = Area{0, 0, 11, 5}}};
    CHECK(refusal_of([&] {
              Plot{parameters};
          }).starts_with("spray.area = [0, 0, 11, 5] is out of range"));
    parameters.spray.clear();
    parameters.spray_rule.kill = 0.5;

    Plot plot{parameters};
    CHECK(refusal_of([&] { plot.step(283.15); }) ==
          "temperature = 283.15 is out of range: allowed -90 to 60");
    CHECK(refusal_of([&] { plot.step({.fecundity = -1}); }).starts_with("rates.fecundity = -1"));
    CHECK(refusal_of([&] { plot.step(idle); }).ends_with("needs rates.temperature"));
    CHECK(refusal_of([&] {
              plot.inoculate({10, 0});
          }) == "position (10, 0) is outside the 10 × 10 field");
    CHECK(refusal_of([&] { plot.add_aphid({{0, -1}}); }).starts_with("position (0, -1)"));
    CHECK(refusal_of([&] { plot.add_aphid({{}, 1.5}); }).starts_with("an aphid's age = 1.5"));
    CHECK(refusal_of([&] {
              plot.add_aphid({{}, 0, Stage::nymph, Virus::incubating});
          }).ends_with("1 to 15"));
    CHECK(refusal_of([&] { plot.count_aphids(0); }).starts_with("block = 0"));
    CHECK(refusal_of([&] { plot.set_execution({.threads = 0}); }).starts_with("threads = 0"));
    CHECK(plot.step(10.0) == Plot{parameters}.step(10.0));
}

TEST_CASE("the cap stops the same day on any threads, and the last census stays") {
    Plot free{sized(300, 300, 64)};
    Census last;
    while (free.census().aphids + Plot{free}.step(10.0).births <= 20'000) last = free.step(10.0);
    for (const Execution execution : {Execution{1, false, 20'000}, Execution{3, true, 20'000}}) {
        Plot capped{free.parameters(), {}, execution};
        while (capped.day() < free.day()) capped.step(10.0);
        CHECK_THROWS_AS(capped.step(10.0), PopulationLimit);
        CHECK(capped.census() == last);
        CHECK_THROWS_AS(capped.step(10.0), std::logic_error);
        CHECK_THROWS_AS(aphids_of(capped), std::logic_error);
        capped = free;
        CHECK(digest(capped) == digest(free));
    }
}

TEST_CASE("a simulation or a curve that was moved from is refused") {
    Parameters parameters = sized(100, 100);
    Plot first{parameters};
    Plot second = std::move(first);
    // NOLINTBEGIN(bugprone-use-after-move): that is the case under test
    CHECK_THROWS_AS(first.step(10.0), std::logic_error);
    CHECK_THROWS_AS(first.inoculate({}), std::logic_error);
    first = second;
    CHECK(first.step(10.0) == second.step(10.0));

    const Parameters taken = std::move(parameters);
    CHECK(refusal_of([&] { Plot{parameters}; }) == "aphid.survival is a curve that was moved from");
    // NOLINTEND(bugprone-use-after-move)
    CHECK(taken == sized(100, 100));
}

/// A layout with room for 10,000 aphids, whose sweeps fail if there are just 13.
struct Frail : ArrayOfRecords {
    static void reserve(std::size_t count) {
        if (count > 10'000) throw std::bad_alloc{};
    }
    template <class Update>
    void sweep(Update update) {
        if (size() == 13) throw std::bad_alloc{};
        ArrayOfRecords::sweep(update);
    }
};

TEST_CASE("room that cannot be had is not asked for again, nor more than the cap allows") {
    Simulation<Frail> field{still(20, 10, 10)};
    field.add_aphid({});
    CHECK_THROWS_AS(field.reserve(1e9), std::bad_alloc);
    field.add_aphid({.position = {15, 0}});
    field.set_execution({.max_aphids = 1000});
    field.reserve(1e9);
    CHECK(field.step(idle).aphids == 2);
}

TEST_CASE("a layout that fails in a removal is not used again") {
    Simulation<Frail> field{still(13, 1)};
    for (int x = 0; x < 13; ++x) field.add_aphid({.position = {x, 0}});
    CHECK_THROWS_AS(field.remove_aphids_if([](const Aphid&) { return true; }), std::bad_alloc);
    CHECK_THROWS_AS(field.count_aphids(), std::logic_error);
}

TEST_CASE("a host's own draws under the same seed say nothing of the engine's") {
    constexpr int replicates = 400;
    for (int purpose = 0; purpose < 8; ++purpose) {
        int foretold = 0;
        for (std::uint32_t replicate = 0; replicate < replicates; ++replicate) {
            Parameters parameters = still(2, 1);
            parameters.replicate = replicate;
            parameters.immigration.counts = {1};
            Plot plot{parameters};
            plot.step(idle);
            Stream own{{parameters.seed, replicate, 0, 0, static_cast<std::uint8_t>(purpose)}};
            foretold += aphids_of(plot).front().position.x == own.below(2);
        }
        CHECK(is_binomial(foretold, replicates, 0.5));
    }
}

TEST_CASE("the digest tells apart fields that differ only in their T-sum") {
    Plot cool{still(5, 5)};
    Plot warm = cool;
    CHECK(cool.step(5.0) == warm.step(20.0));
    CHECK(digest(cool) != digest(warm));
}

TEST_CASE("an exception inside a thread reaches the host") {
    Plot plot{sized(300, 300, 64),
              {[](Position, const Field&, Stream&) -> Position { throw std::bad_alloc{}; }},
              {.threads = 3}};
    CHECK_THROWS_AS(plot.step(10.0), std::bad_alloc);
}

}  // namespace padi::test
