// The rules of a whole season, each against arithmetic.

#include "support/fields.hpp"

#include <padi/io/checkpoint.hpp>
#include <padi/io/table.hpp>

#include <sstream>

namespace padi::test {
namespace {

Rates at(double temperature, Rates rates = idle) {
    rates.temperature = temperature;
    return rates;
}

/// A crop that is sown on day 0 and up at once.
Parameters cropped(std::int64_t side) {
    Parameters parameters = still(side, side, 64);
    parameters.crop = {.sown = 0, .emergence = 0};
    return parameters;
}

}  // namespace

TEST_CASE("a crop's age adds up the earlier days from sowing, and immigrants wait for emergence") {
    Parameters parameters = still(10, 10);
    parameters.immigration.counts.assign(7, 3);
    parameters.crop = {.sown = 2, .base = 4, .age = 5, .emergence = 17};
    Plot plot{parameters};
    std::vector<double> ages;
    std::vector<std::int64_t> landed;
    for (const double temperature : {20, 20, 10, 1, 10, 14, 9}) {
        const Census census = plot.step(at(temperature));
        ages.push_back(census.crop_age);
        landed.push_back(census.immigrants);
    }
    CHECK(ages == std::vector<double>{0, 0, 5, 11, 11, 17, 27});
    CHECK(landed == std::vector<std::int64_t>{0, 0, 0, 0, 0, 3, 3});
    CHECK(plot.census().aphids == 6);
}

TEST_CASE("before emergence no aphid bites, and the T-sum does not count") {
    Parameters parameters = cropped(3);
    parameters.crop.emergence = 40;
    parameters.spray_rule = {.degree_days = 34, .kill = 1};
    Plot plot{parameters};
    stock(plot, {.virus = Virus::infective});
    for (int day = 0; day < 5; ++day) {
        const Census census = plot.step(at(20));
        CHECK(census.plants_incubating == (day < 2 ? 0 : 9));
        CHECK(census.sprays == (day == 4));  // after two days of 17 from day 2
    }
}

TEST_CASE("no aphid is born on a crop that is not sown or has not emerged") {
    Parameters parameters = cropped(30);
    parameters.crop = {.sown = 2, .emergence = 40};
    Plot plot{parameters};
    stock(plot, {.stage = Stage::wingless});
    for (int day = 0; day < 5; ++day)
        CHECK((plot.step({.fecundity = 2, .temperature = 20}).births > 0) == (day == 4));
}

TEST_CASE("the crop's curves scale inoculation, fecundity and survival") {
    Parameters parameters = cropped(200);
    parameters.crop.age = 300;
    parameters.virus.inoculation = 0.8;
    parameters.crop.susceptibility = Curve{{0, 1}, {400, 0}};
    parameters.crop.fecundity = Curve{{200, 1}, {1200, 6}};
    parameters.crop.survival = Curve{{0, 0.2}, {500, 0.7}};
    Plot plot{parameters};
    stock(plot, {.stage = Stage::wingless, .virus = Virus::infective});
    const Census census = plot.step(at(10, {.fecundity = 2, .survival = 0.9}));
    CHECK(is_binomial(census.wingless, 40'000, 0.9 * 0.5));
    CHECK(is_binomial(census.plants_incubating, census.wingless, 0.8 * 0.25));
    const double births = 2 * 1.5 * static_cast<double>(census.wingless);
    CHECK(std::abs(static_cast<double>(census.births) - births) <
          allowed_errors * std::sqrt(births));

    parameters.crop.survival = parameters.crop.susceptibility = 7;  // chances stop at 1
    plot.set_parameters(parameters);
    CHECK(plot.step(at(10, {.survival = 0.5})).deaths == 0);
    CHECK(plot.census().plants_incubating == census.wingless);
}

TEST_CASE("a plant loses the damage of the age at which it is first bitten") {
    Parameters parameters = cropped(10);
    parameters.crop.damage = Curve{{0, 0.8}, {40, 0}};
    Plot plot{parameters};
    const auto bite = [&](int plants) {
        for (int x = 0; x < plants; ++x)
            plot.add_aphid({.position = {x, 0}, .virus = Virus::infective});
        return plot.step(at(10)).yield_loss;
    };
    CHECK(bite(2) == doctest::Approx(2 * 0.8 / 100));
    CHECK(bite(5) == doctest::Approx((2 * 0.8 + 3 * 0.6) / 100));
    CHECK(bite(5) == doctest::Approx(0.034));
    plot.inoculate({9, 9});
    CHECK(plot.census().yield_loss == doctest::Approx(0.034 + 0.4 / 100));
}

TEST_CASE("each newborn has wings by itself, with the chance for its parent's crowd") {
    Parameters parameters = still(100, 100, 64);
    parameters.aphid.winged_offspring = Curve{{2, 0.1}, {10, 0.9}};
    for (const auto& [crowd, chance] : {std::pair{1, 0.1}, {5, 0.4}, {30, 0.9}}) {
        Plot plot{parameters};
        stock(plot, {.stage = Stage::wingless});
        stock(plot, {}, crowd - 1);
        const Census census = plot.step({.fecundity = 3, .survival = 0.9});
        CHECK(is_binomial(census.nymphs_winged, census.births, chance));

        // Of Poisson litters thinned one by one, so many have no wings at all.
        std::vector<bool> has_wings(10'000);
        for (const Aphid& aphid : aphids_of(plot)) {
            if (aphid.wings)
                has_wings[static_cast<std::size_t>(aphid.position.y * 100 + aphid.position.x)] =
                    true;
        }
        CHECK(is_binomial(std::ranges::count(has_wings, true), census.wingless,
                          1 - std::exp(-3 * chance)));
    }
}

TEST_CASE_TEMPLATE("a nymph with wings lives as any nymph, and leaves when it would moult", Layout,
                   PackedColumns, Cohorts) {
    Simulation<Layout, AnyKernel> plot{still(2, 1)};
    plot.add_aphid({.position = {0, 0}, .wings = true});
    plot.add_aphid({.position = {1, 0}});
    const Rates rates{.nymph_development = 0.5, .adult_ageing = 0.01, .fecundity = 20};
    plot.step(rates);
    const Census before = plot.step(rates);
    CHECK((before.nymphs == 2 && before.nymphs_winged == 1 && before.births == 0));
    CHECK(aphids_of(plot).front() == Aphid{.age = 1, .wings = true});
    std::ostringstream table;
    write_aphids(table, plot);
    CHECK(
        table.str() ==
        "x,y,stage,age,virus,incubation,wings\n0,0,nymph,1,healthy,0,1\n1,0,nymph,1,healthy,0,0\n");

    const Census after = plot.step(rates);
    CHECK((after.flown == 1 && after.emigrants == 1 && after.deaths == 0));
    CHECK((after.wingless == 1 && after.winged == 0 && after.nymphs_winged == 0));
    for (const Aphid& aphid : aphids_of(plot)) CHECK(aphid.position.x == 1);
    CHECK_FALSE(
        refusal_of([&] { plot.add_aphid({.stage = Stage::winged, .wings = true}); }).empty());
}

TEST_CASE_TEMPLATE("the pace sets how many days of incubation pass", Layout, ArrayOfRecords,
                   PackedColumns, Cohorts) {
    // A plant with 4 days to go, and an aphid with 15.
    for (const auto& [pace, plant_day, aphid_day] : {std::tuple{1.0, 4, 15},
                                                     {0.5, 8, 30},
                                                     {0.1, 40, 150},
                                                     {0.3, 14, 50},
                                                     {2.5, 2, 6},
                                                     {15.0, 1, 1},
                                                     {0.0, 0, 0}}) {
        for (const bool simd : {false, true}) {
            Parameters parameters = still(2, 1);
            parameters.virus.pace = Curve{{0, 0}, {10, pace}};
            parameters.virus.inoculation = 0;
            Simulation<Layout, AnyKernel> plot{parameters, {}, {.simd = simd}};
            plot.inoculate({0, 0});
            plot.add_aphid({.position = {1, 0}, .virus = Virus::incubating, .incubation = 15});
            for (int day = 1; day <= 160; ++day) {
                const Census census = plot.step(at(10));
                REQUIRE(census.plants_newly_infected == (day == plant_day));
                REQUIRE(std::ssize(plot.newly_infected()) == (day == plant_day));
                REQUIRE(census.plants_primary == (pace > 0 && day >= plant_day));
                REQUIRE(census.aphids_infective == (pace > 0 && day >= aphid_day));
            }
        }
    }
}

TEST_CASE("a trap's count is spread over its days, and fractions are carried over") {
    Parameters parameters = still(10, 10);
    parameters.field.plant_spacing = parameters.field.row_spacing = 0.2;  // 4 m²
    parameters.immigration.counts = {1000};
    parameters.immigration.per_catch = 0.1;
    parameters.immigration.trap = {{4, 15}, {7, 0}, {11, 7}};
    const auto arrivals = [&] {
        Plot plot{parameters};
        std::vector<std::int64_t> days(13);
        for (std::int64_t& landed : days) landed = plot.step(idle).immigrants;
        return days;
    };
    CHECK(arrivals() == std::vector<std::int64_t>{0, 0, 2, 2, 2, 0, 0, 0, 0, 1, 1, 0, 0});
    for (TrapCatch& sample : parameters.immigration.trap) sample.day -= 9;
    CHECK(arrivals() == std::vector<std::int64_t>{1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});
    parameters.immigration.trap = {{3, 1}, {3, 1}};
    CHECK(refusal_of(arrivals) == "immigration.trap: its days must rise, but 3 follows 3");
}

TEST_CASE("the forecast is exact with a crop, a trap and a steady share of wings") {
    Parameters parameters = still(30, 30);
    parameters.immigration.trap = {{6, 900}, {13, 2000}};
    parameters.aphid.winged_offspring = 0.4;
    parameters.crop = {.sown = 1,
                       .emergence = 60,
                       .fecundity = Curve{{0, 1}, {600, 0.2}},
                       .survival = Curve{{200, 1}, {600, 0.8}}};
    const std::vector<double> weather(35, 16.0);
    std::vector<Sample> days(weather.size());
    for (parameters.replicate = 0; parameters.replicate < 60; ++parameters.replicate) {
        Plot plot{parameters};
        for (Sample& day : days) day.add(static_cast<double>(plot.step(16.0).aphids));
    }
    const std::vector<double> expected = forecast(parameters, weather);
    for (std::size_t day = 0; day < days.size(); ++day) CHECK(days[day].has_mean(expected[day]));
    CHECK(expected.back() > 500);
}

TEST_CASE("a crop needs temperatures, and cannot be moved once it is sown") {
    Parameters parameters = cropped(2);
    parameters.crop.sown = 3;
    Plot plot{parameters};
    CHECK(refusal_of([&] { plot.step(idle); }).ends_with("needs rates.temperature"));
    plot.step(10.0);
    parameters.crop = {.sown = 1, .age = 20};
    plot.set_parameters(parameters);
    CHECK(plot.step(10.0).crop_age == 20);
    const auto refusal_with = [&](const Crop& crop) {
        parameters.crop = crop;
        return refusal_of([&] { plot.set_parameters(parameters); });
    };
    CHECK(refusal_with({.sown = 5, .age = 20}).starts_with("crop.sown cannot change"));
    CHECK(refusal_with({}).starts_with("crop.sown cannot change"));
    CHECK(refusal_with({.sown = 1}).starts_with("crop.age is fixed"));
    CHECK(refusal_with({.sown = 1, .age = 20, .damage = Curve{{-5, 0}}})
              .starts_with("crop.damage's age = -5"));
    CHECK(refusal_with({.sown = 1, .age = 20, .damage = 0.5}).empty());
}

}  // namespace padi::test
