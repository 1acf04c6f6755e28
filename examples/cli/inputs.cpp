// The two commands that show what padi makes of its input.

#include "commands.hpp"
#include "console.hpp"
#include "plan.hpp"
#include "scenario/read.hpp"
#include "scenario/write.hpp"

#include <padi/io/weather.hpp>

#include <filesystem>

namespace padi::cli {

void weather_command(const Invocation& invocation) {
    std::vector<Override> overrides = invocation.overrides;
    overrides.push_back({"weather.file", invocation.file.string(), true});
    Scenario scenario;
    apply_overrides(scenario, overrides);
    for (const auto& [key, source] : scenario.sources) {
        if (!key.starts_with("weather.") && !key.starts_with("season.")) {
            throw InvalidInput{key + " does not apply to `padi weather`"};
        }
    }

    const Weather weather = Weather::read(scenario.weather_file, scenario.weather);
    const bool started = scenario.given("season.start");
    const Date start = started ? first_date_in(weather, scenario) : weather.first_day();
    const bool whole = !started && !scenario.given("season.days");
    const Temperatures period = weather.period(
        start, whole ? detail::days_between(start, weather.last_day()) + 1 : scenario.days);

    for (const std::string& notice : scenario.notices) say(notice);
    for (const std::string& notice : period.notices) say(notice);
    std::string table = "date,temperature\n";
    Date date = start;
    for (const double temperature : period.celsius) {
        table += detail::join(detail::iso_text(date), ",", real_text(temperature), "\n");
        date += std::chrono::days{1};
    }
    print(table);
}

void scenario_command(const Invocation& invocation) {
    Scenario scenario = load_scenario(invocation);
    // A relative path would be read from wherever the printed scenario is saved.
    if (!scenario.weather_file.empty()) {
        scenario.weather_file = std::filesystem::absolute(scenario.weather_file);
    }
    for (const std::string& notice : make_plan(scenario).scenario.notices) say(notice);
    print(invocation.markdown ? markdown_table(scenario) : commented_toml(scenario));
}

}  // namespace padi::cli
