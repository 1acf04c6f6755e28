#include "support/fields.hpp"

namespace padi::test {
namespace {

/// A still field whose plants are infected where x is even, and incubating where y is 0.
Plot striped(Parameters parameters, const AnyKernel& kernel = {}) {
    const Dispersal dispersal =
        std::exchange(parameters.dispersal, {.move_probability = 0, .leaving = {}});
    Plot plot{parameters, kernel};
    for (std::int64_t plant = 0; plant < parameters.field.plants(); plant += 2) {
        plot.inoculate({plant % parameters.field.width, plant / parameters.field.width});
    }
    while (plot.census().plants_incubating > 0) plot.step(idle);
    for (std::int64_t x = 0; x < parameters.field.width; ++x) plot.inoculate({x, 0});
    parameters.dispersal = dispersal;
    plot.set_parameters(parameters);
    return plot;
}

}  // namespace

TEST_CASE("the virus takes its two incubation periods to go from plant to aphid to plant") {
    for (const int plant_days : {1, 4, 365}) {
        for (const int aphid_days : {1, 2, 15}) {
            Parameters parameters = still(1, 1);
            parameters.virus = {plant_days, aphid_days};
            Plot plot{parameters};
            stock(plot, {.virus = Virus::infective}, 2);
            stock(plot, {});
            for (int day = 0; day <= plant_days + aphid_days; ++day) {
                const Census census = plot.step(idle);
                REQUIRE(census.plants_incubating == (day < plant_days));
                REQUIRE(census.plants_infected == (day >= plant_days));
                REQUIRE(std::ssize(plot.newly_infected()) == (day == plant_days));
                const bool infective = day == plant_days + aphid_days;
                REQUIRE(census.aphids_incubating == (day >= plant_days && !infective));
                REQUIRE(census.aphids_infective == 2 + infective);
            }
        }
    }
}

TEST_CASE(
    "an aphid bites on the day that it becomes infective, also in a tile it has just reached") {
    Parameters parameters = still(4, 1, 1);
    parameters.dispersal.move_probability = 1;
    Plot plot{parameters, jump_by(1, 0)};
    plot.add_aphid({.position = {0, 0}, .virus = Virus::incubating, .incubation = 2});
    plot.step(idle);
    plot.step(idle);
    CHECK(plot.plant({1, 0}) == PlantHealth::healthy);
    CHECK(plot.plant({2, 0}) == PlantHealth::incubating);
}

TEST_CASE("an infection is primary if an immigrant bit first, and an immigrant wins a tie") {
    Parameters parameters = still(4, 1, 1);
    parameters.dispersal.move_probability = 1;
    // Only those on plant 3 really move: to plant 2, where they feed after its own aphids.
    Plot plot{parameters, {[](Position from, const Field&, Stream&) {
                  return Position{std::min<std::int64_t>(from.x, 2), 0};
              }}};
    const auto add = [&](std::int64_t x, Stage stage) {
        plot.add_aphid({{x, 0}, 0, stage, Virus::infective});
    };
    add(0, Stage::nymph);
    add(1, Stage::wingless);
    add(1, Stage::winged);
    add(2, Stage::nymph);
    add(3, Stage::winged);
    plot.step(idle);
    add(0, Stage::winged);  // a day late
    while (plot.day() < 4) CHECK(plot.step(idle).plants_primary == 0);
    CHECK(plot.step(idle).plants_primary == 2);
    CHECK(plot.step(idle).plants_secondary == 1);
}

TEST_CASE("transmission happens with its chance for each aphid and day") {
    Parameters parameters = still(200, 100, 64);
    parameters.virus.acquisition = 0.3;
    parameters.virus.inoculation = 0.2;
    Plot plot = striped(parameters);
    stock(plot, {}, 2);
    stock(plot, {.virus = Virus::infective}, 3);
    const Census census = plot.step(idle);
    CHECK(is_binomial(census.aphids_incubating, 2 * 10'000, 0.3));
    CHECK(is_binomial(census.plants_incubating - 100, 9900, 1 - 0.8 * 0.8 * 0.8));

    parameters.virus.acquisition = parameters.virus.inoculation = 0;
    plot.set_parameters(parameters);
    CHECK(plot.step(idle).aphids_incubating == census.aphids_incubating);
    CHECK(plot.census().plants_incubating == census.plants_incubating);
}

TEST_CASE(
    "vector preference multiplies the chance of leaving, and an incubating plant looks healthy") {
    Parameters parameters = still(2, 2);
    parameters.dispersal = {0.2,
                            {.healthy_on_healthy = 0.5,
                             .healthy_on_infected = 2,
                             .carrier_on_healthy = 0,
                             .carrier_on_infected = 50}};
    const auto leavers = [&](Position plant, Virus virus) {
        Plot plot = striped(parameters, jump_by(9, 9));
        for (int i = 0; i < 20'000; ++i) {
            plot.add_aphid({plant, 0, Stage::nymph, virus, virus == Virus::incubating ? 9 : 0});
        }
        return plot.step(idle).emigrants;
    };
    const Position infected{0, 1};
    for (const Position looks_healthy : {Position{1, 1}, Position{1, 0}}) {
        CHECK(is_binomial(leavers(looks_healthy, Virus::healthy), 20'000, 0.1));
        CHECK(leavers(looks_healthy, Virus::infective) == 0);
    }
    CHECK(is_binomial(leavers(infected, Virus::healthy), 20'000, 0.4));
    CHECK(leavers(infected, Virus::incubating) == 20'000);
    CHECK(leavers(infected, Virus::infective) == 20'000);
}

}  // namespace padi::test
