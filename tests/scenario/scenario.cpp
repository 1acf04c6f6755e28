#include "support/scratch_folder.hpp"

#include <padi/scenario/plan.hpp>

#include <doctest/doctest.h>

#include <set>
#include <string>

namespace padi::scenarios {

TEST_CASE("a key takes numbers, lists, dates, words and TOML, and gives TOML back") {
    Scenario scenario;
    scenario.set("seed", UINT64_MAX).set("field.width", 30).set("aphid.survival", 0.25F);
    scenario.set("weather.temperature", {4.5, 6})
        .set("season.start", *detail::make_date(2024, 2, 29));
    scenario.set("field.edges", "wrap")
        .set("title", std::string{"[a] = 'b'"})
        .set("spray", "[{day=70, kill=1}]");
    CHECK(scenario.get("seed") == "\"18446744073709551615\"");
    CHECK(scenario.get("field.width") == "30");
    CHECK(scenario.get("aphid.survival") == "0.25");
    CHECK(scenario.get("weather.temperature") == "[4.5, 6]");
    CHECK(scenario.get("season.start") == "2024-02-29");
    CHECK(scenario.get("field.edges") == "\"wrap\"");
    CHECK(scenario.get("title") == "\"[a] = 'b'\"");
    CHECK(scenario.get("spray.1.kill") == "1");
    CHECK(scenario.get("aphid.plant_capacity").empty());
}

TEST_CASE("a refused value changes nothing") {
    Scenario scenario = Scenario::parse("immigration.counts = [1, 2]");
    CHECK_THROWS_AS(scenario.set("immigration.counts", "[3, -4]"), InvalidInput);
    CHECK_THROWS_AS(scenario.set("field", "{height = 5, width = 0}"), InvalidInput);
    CHECK(scenario.get("immigration.counts") == "[1, 2]");
    CHECK(scenario.get("field.height") == "1000");
    CHECK_THROWS_WITH(scenario.get("feild.width"),
                      "unknown key feild.width: the nearest known one is field.width");
}

TEST_CASE("keys are unique, and the conditions name keys of the right kind") {
    const Settings settings;
    std::set<std::string_view> names;
    for (const Setting& key : keys_of(settings)) {
        CAPTURE(key.name);
        CHECK(names.insert(key.name).second);
        for (const std::string_view other : key.replaced_by) {
            CHECK((other.empty() || value_text(known_key(settings, other)).empty()));
        }
        CHECK((key.switched_by.empty() ||
               std::holds_alternative<double*>(known_key(settings, key.switched_by).member)));
    }
}

TEST_CASE("a plan resolves the weather and the sprays, and leaves the scenario as it was given") {
    const test::ScratchFolder folder;
    folder.put("w.csv",
               "date,temperature\n2023-12-31,1\n2024-01-01,2\n2024-01-02,4\n2024-01-03,8\n");
    Scenario scenario =
        Scenario::read(folder.put("s.toml", "weather.file = 'w.csv'\nseason.start = 365"));
    SUBCASE("aphids") {
        const Plan plan =
            make_plan(scenario.set("season.days", 3).set("spray", "{day=2024-01-02, kill=1}"));
        CHECK(plan.season.temperatures == std::vector<double>{1, 2, 4});
        CHECK(plan.season.day_text(2) == "day 367 (2024-01-02)");
        CHECK(plan.parameters().spray.at(0).day == 2);
        CHECK(value_text(known_key(plan.settings, "weather.temperature")) == "10");

        const Plan again = make_plan(Scenario::parse(run_toml(plan.standalone())));
        CHECK(again.parameters() == plan.parameters());
        CHECK(again.season.temperatures == plan.season.temperatures);
    }
    SUBCASE("sea bass") {
        const Plan plan = make_plan(scenario.set("model", "seabass").set("seabass.steps", 2));
        CHECK(plan.season.temperatures == std::vector<double>{1.5, 6});
        CHECK(plan.season.day_of(1) == 4);
    }
}

TEST_CASE("a remedy is in the words of the front") {
    const auto refusal = [](Scenario scenario) {
        try {
            make_plan(scenario.set("weather.unit", "F"));
        } catch (const InvalidInput& error) {
            return std::string{error.what()};
        }
        return std::string{};
    };
    CHECK(refusal({}) == "weather.unit has no effect without weather.file");
    CHECK(refusal(Scenario{{.shortcut = [](std::string_view) {
              return std::string{"weather="};
          }}}) == "weather.unit has no effect without weather.file (weather=)");
}

}  // namespace padi::scenarios
