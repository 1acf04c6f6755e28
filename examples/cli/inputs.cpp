// The two commands that show what padi makes of its input.

#include "commands.hpp"
#include "console.hpp"
#include "translate.hpp"

namespace padi::cli {

void weather_command(const Invocation& invocation) {
    Invocation with_file = invocation;
    with_file.overrides.push_back({"weather.file", invocation.file.string(), true});
    Scenario scenario{flag_wording};
    apply_overrides(scenario, with_file);
    const scenarios::Settings& settings = scenario.settings();
    refuse_contradictions(settings);
    for (const auto& [key, source] : settings.sources) {
        if (!key.starts_with("weather.") && !key.starts_with("season."))
            detail::refuse(key, " does not apply to `padi weather`");
    }

    const Weather weather = *read_weather(settings);
    std::vector<std::string> notices;
    const bool started = settings.given("season.start");
    Date date = started ? first_date_in(weather, settings, notices) : weather.first_day();
    const bool whole = !started && !settings.given("season.days") && !settings.end;
    const Temperatures period =
        weather.period(date, whole ? detail::days_between(date, weather.last_day()) + 1
                                   : length_of(settings, scenarios::calendar_from(date)));
    say_each(notices);
    say_each(period.notices);
    print(detail::text_from([&](detail::TextWriter& table) {
        table.row("date", "temperature");
        for (const double temperature : period.celsius) {
            table.row(detail::iso_text(date), temperature);
            date += std::chrono::days{1};
        }
    }));
}

void scenario_command(const Invocation& invocation) {
    const Scenario scenario = load_scenario(invocation);
    say_each(scenarios::make_plan(scenario).notices);
    print(invocation.markdown ? markdown_table(scenario.settings())
                              : commented_toml(scenario.settings()));
}

}  // namespace padi::cli
