#include "support/fields.hpp"

namespace padi::test {

TEST_CASE("a curve is straight between its points and flat beyond them") {
    const Curve curve{{0, 1}, {10, 3}, {20, 0}};
    for (const auto& [temperature, value] :
         {std::pair{-40.0, 1.0}, {0, 1}, {2.5, 1.5}, {10, 3}, {15, 1.5}, {20, 0}, {55, 0}}) {
        CHECK(curve(temperature) == value);
    }
    CHECK(Curve{0.7}(33) == 0.7);
    CHECK(refusal_of([] {
              Curve{{5, 1}, {5, 2}};
          }) == "a curve's temperatures must rise, but 5 follows 5");
}

TEST_CASE("rates come from degree-days, unless a curve replaces them") {
    AphidBiology aphid;
    CHECK(rates_at(10, aphid).nymph_development == 6.0 / 111);
    CHECK(rates_at(35, aphid).adult_ageing == 22.0 / 69);
    CHECK(rates_at(-3, aphid).fecundity == 0);
    aphid.nymph_degree_days = 2;
    aphid.fecundity = Curve{{0, 0}, {20, 4}};
    CHECK(rates_at(10, aphid).nymph_development == 1);
    CHECK(rates_at(1, aphid).fecundity == 0.2);
}

TEST_CASE("survival is drawn before births, and spares the newborns") {
    Plot plot{still(200, 200)};
    stock(plot, {.stage = Stage::wingless});
    const Census census = plot.step({.fecundity = 2, .survival = 0.7});
    CHECK(is_binomial(census.deaths, 40'000, 0.3));
    CHECK(census.killed == 0);
    CHECK(census.nymphs == census.births);
    const double expected = 2 * static_cast<double>(census.wingless);
    CHECK(std::abs(static_cast<double>(census.births) - expected) <
          allowed_errors * std::sqrt(expected));
    CHECK(plot.step({.survival = 0}).aphids == 0);
}

TEST_CASE("crowding counts all aphids on the plant, before any die") {
    Parameters parameters = still(100, 100, 64);
    parameters.aphid.plant_capacity = 10;
    for (const int crowd : {1, 6, 10, 25}) {
        Plot plot{parameters};
        stock(plot, {.stage = Stage::wingless});
        stock(plot, {}, crowd - 1);
        const Census census = plot.step({.fecundity = 3, .survival = 0.5});
        const double expected =
            static_cast<double>(census.wingless) * 3 * std::max(0.0, 1 - crowd / 10.0);
        CHECK(std::abs(static_cast<double>(census.births) - expected) <=
              allowed_errors * std::sqrt(expected));
    }
}

TEST_CASE("crowding counts the day's immigrants, and not another tile's aphids") {
    Parameters parameters = still(1, 1);
    parameters.aphid.plant_capacity = 500;
    parameters.immigration.counts = {500};
    CHECK(Plot{parameters}.step({.fecundity = 5}).births == 0);

    parameters = still(128, 64, 64);
    parameters.aphid.plant_capacity = 20;
    Plot plot{parameters};
    for (int i = 0; i < 20; ++i) plot.add_aphid({.position = {5, 5}, .stage = Stage::wingless});
    plot.add_aphid({.position = {64 + 5, 5}, .stage = Stage::wingless});
    CHECK(std::abs(plot.step({.fecundity = 400}).births - 380) < allowed_errors * std::sqrt(380));
}

TEST_CASE("crowding holds back an only parent that moults today, wherever it stands") {
    Parameters parameters = still(2, 1);
    parameters.aphid.plant_capacity = 80;
    for (const int place : {0, 15, 16, 39}) {
        Plot plot{parameters};
        for (int i = 0; i < 40; ++i) plot.add_aphid({.age = i == place ? 0.95F : 0});
        const Census census = plot.step({.nymph_development = 0.1, .fecundity = 400});
        CHECK(std::abs(census.births - 200) < allowed_errors * std::sqrt(200));
    }
}

TEST_CASE("a spray kills on its days, in its half-open area") {
    Parameters parameters = still(20, 20, 8);
    const Area area{3, 7, 16, 9};
    parameters.spray = {{.day = 1, .kill = 1, .days = 2, .area = area}};
    Plot plot{parameters};
    for (const bool sprayed : {false, true, true, false}) {
        plot.remove_aphids_if([](const Aphid&) { return true; });
        stock(plot, {});
        CHECK(plot.step(idle).killed == 13 * 2 * sprayed);
        CHECK(plot.census().sprays == sprayed);
        const auto inside = [&](const Aphid& aphid) { return area.contains(aphid.position); };
        CHECK(std::ranges::any_of(aphids_of(plot), inside) == !sprayed);
    }
}

TEST_CASE("overlapping sprays and the weather act independently, the sprays first") {
    Parameters parameters = still(300, 100, 64);
    parameters.spray = {{.kill = 0.5, .area = Area{0, 0, 200, 100}},
                        {.kill = 0.2, .area = Area{100, 0, 300, 100}}};
    Plot plot{parameters};
    stock(plot, {}, 2);
    const Census census = plot.step({.survival = 0.9});
    const Grid left = plot.count_aphids(100).healthy;
    CHECK(is_binomial(left(0, 0), 20'000, 0.5 * 0.9));
    CHECK(is_binomial(left(1, 0), 20'000, 0.5 * 0.8 * 0.9));
    CHECK(is_binomial(left(2, 0), 20'000, 0.8 * 0.9));
    CHECK(is_binomial(census.killed, 60'000, (0.5 + 0.6 + 0.2) / 3));
    CHECK(is_binomial(census.deaths - census.killed, 60'000 - census.killed, 0.1));
}

TEST_CASE("the T-sum rule sprays the day after the sum is reached, and starts again afterwards") {
    const auto spray_days = [](const SprayRule& rule, double temperature) {
        Parameters parameters = still(1, 1);
        parameters.spray_rule = rule;
        Plot plot{parameters};
        std::vector<int> days;
        while (plot.day() < 30) {
            stock(plot, {});
            if (plot.step({.temperature = temperature}).killed > 0) days.push_back(plot.day() - 1);
        }
        return days;
    };
    CHECK(spray_days({.kill = 1}, 20) == std::vector{10, 21});
    CHECK(spray_days({.kill = 1, .days = 3}, 20) == std::vector{10, 11, 12, 23, 24, 25});
    CHECK(spray_days({.degree_days = 1, .base = 0, .kill = 1}, 0.1) == std::vector{10, 21});
    CHECK(spray_days({.kill = 1}, -10).empty());
    CHECK(spray_days({}, 20).empty());
}

}  // namespace padi::test
