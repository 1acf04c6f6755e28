#pragma once

#include <padi/engine/calendar.hpp>
#include <padi/scenario/season.hpp>
#include <padi/scenario/typical.hpp>
#include <padi/scenario/write.hpp>

#include <algorithm>
#include <string>
#include <vector>

// Puts a scenario's sprays, sowing and trap on the simulation's clock. What is refused throws
// InvalidInput.
namespace padi::scenarios {

/// The season's span, as "2025-09-20 to 2026-05-31" if `like` is a date, and otherwise as "days 70
/// to 100".
inline std::string span_text(const Season& season, const Day& like) {
    const int last = season.days() - 1;
    return std::holds_alternative<Date>(like)
               ? join(season.date_text(0), " to ", season.date_text(last))
               : join("days ", season.first_day, " to ", season.day_of(last));
}

inline void schedule_sprays(Settings& scenario, const Season& season,
                            std::vector<std::string>& notices) {
    std::vector<Spray>& sprays = scenario.parameters.spray;
    sprays.clear();
    for (const ScheduledSpray& scheduled : scenario.sprays) {
        Spray& spray = sprays.emplace_back(scheduled.spray);
        spray.day = season.index_of(scheduled.day, "spray.day", scenario.wording);
        if (spray.day + spray.days > 0 && spray.day < season.days()) continue;
        notices.push_back(join("the spray ", on_day(scheduled.day),
                               " has no effect: the season is ", span_text(season, scheduled.day)));
    }
}

/// Whether the key's value came from a run.toml. Such a file may record a run that was stopped
/// before the key could act, and it must still repeat that run, so some checks are waived.
inline bool is_recorded(const Settings& scenario, std::string_view key) {
    return scenario.is_run_toml && scenario.source_of(key) == Source::file;
}

/// The crop's age in degree-days at the season's start, if it was sown `days` days earlier.
inline double age_at_start(const Settings& scenario, const Season& season, const Weather* weather,
                           int days) {
    const std::string cause =
        join("crop.sown = ", toml_of(scenario.sown), " is before the season, which starts on ",
             season.day_text(0), ", so give its age then as crop.age");
    if (!weather && !scenario.has_typical_weather())
        refuse(cause, ", or a weather file that reaches back to it");
    const Date sown = *season.first_date - std::chrono::days{days};
    try {
        double age = 0;
        for (const double temperature :
             weather ? weather->period(sown, days).celsius : typical_temperatures(sown, days))
            age += std::max(0.0, temperature - scenario.parameters.crop.base);
        return age;
    } catch (const InvalidInput& refusal) {
        refuse(cause, ". The weather cannot tell it: ", refusal.what());
    }
}

inline void schedule_sowing(Settings& scenario, Season& season, const Weather* weather,
                            std::vector<std::string>& notices) {
    Crop& crop = scenario.parameters.crop;
    crop.sown.reset();
    if (!scenario.sown) return;
    if (scenario.starts_at_sowing() || scenario.sows_at_start()) scenario.sown = *season.first_date;
    const int day = season.index_of(*scenario.sown, "crop.sown", scenario.wording);
    if (day >= season.days() && !is_recorded(scenario, "crop.sown")) {
        refuse("crop.sown = ", toml_of(scenario.sown), " is after the season, which is ",
               span_text(season, *scenario.sown), ": sow earlier, or move ",
               scenario.wording.both("season.start"), " or season.end");
    }
    crop.sown = day;
    if (crop.age > 0 &&
        scenario.source_of("crop.age") <
            std::max(scenario.source_of("crop.sown"), scenario.source_of("season.start"))) {
        notices.push_back(join("the crop keeps the file's crop.age of ", detail::readable(crop.age),
                               " degree-days at ", day < 0 ? "the start" : "sowing",
                               ", although the dates have changed"));
    }
    if (day >= 0 || scenario.given("crop.age") || scenario.varied.contains("crop.age")) return;
    crop.age = age_at_start(scenario, season, weather, -day);
    scenario.sources["crop.age"] = Source::caller;
    notices.push_back(season.routine_notices.emplace_back(
        join("the weather since sowing gives the crop an age of ", detail::readable(crop.age),
             " degree-days at the start")));
}

/// Replaces the name of a trap's file by its samples, so that it is read once.
inline void read_trap(Settings& scenario) {
    const auto* path = std::get_if<std::filesystem::path>(&scenario.trap);
    if (!path) return;
    const Trap trap = Trap::read(*path, scenario.trap_options, scenario.held_files);
    scenario.trap_file = *path;
    scenario.trap_notices = trap.notices();
    scenario.trap = trap.samples();
}

/// Refuses a trap's table that seems to be of another year. A crop may be sown after the flight is
/// over, so samples shortly before or after the season are accepted.
inline void require_same_year(const std::vector<TrapCatch>& samples, const Settings& scenario,
                              const Season& season) {
    constexpr int longest_since = 90;
    constexpr int longest_until = 30;
    const bool near = std::ranges::any_of(samples, [&](const TrapCatch& sample) {
        return sample.day >= -longest_since && sample.day < season.days() + longest_until;
    });
    if (near || is_recorded(scenario, "immigration.trap")) return;
    refuse("immigration.trap has no sample in or near the season, which is ",
           span_text(season, Date{}), ": its table runs from ",
           season.date_text(samples.front().day), " to ", season.date_text(samples.back().day),
           ". Give a table of that year, or move the season");
}

inline void schedule_trap(Settings& scenario, Season& season, std::vector<std::string>& notices) {
    std::vector<TrapCatch>& catches = scenario.parameters.immigration.trap;
    catches.clear();
    read_trap(scenario);
    if (std::holds_alternative<std::monostate>(scenario.trap)) return;
    if (!season.first_date)
        refuse("immigration.trap has dates, so ", scenario.wording.both("season.start"),
               " must be one too");
    const Date start = *season.first_date;
    const auto* samples = std::get_if<std::vector<TrapSample>>(&scenario.trap);
    const Catches period = (samples ? Trap{*samples} : typical_flight(start, season.days()))
                               .period(start, season.days());
    catches = period.samples;
    if (!samples) {
        notices.emplace_back(
            "the aphids' flight is made up: a typical one from September to November. "
            "immigration.trap takes a real table");
        return;
    }
    require_same_year(catches, scenario, season);
    notices.insert(notices.end(), scenario.trap_notices.begin(), scenario.trap_notices.end());
    season.add_routine(scenario.trap_notices);
    notices.insert(notices.end(), period.notices.begin(), period.notices.end());
}

/// Adds a notice if the crop's emergence or the trap's catches leave the field without immigrants.
inline void notice_empty_field(const Parameters& parameters, std::int64_t plants,
                               const Season& season, std::vector<std::string>& notices) {
    if (!parameters.crop.sown && parameters.immigration.trap.empty()) return;
    detail::Calendar calendar;
    bool any_come = false;
    for (int day = 0; day < season.days(); ++day) {
        const Rates rates{.temperature = season.temperatures[static_cast<std::size_t>(day)]};
        if (calendar.pass(day, parameters, plants, rates).immigrants > 0) return;
        any_come = any_come || detail::immigrants_on(day, parameters, plants) > 0;
    }
    if (any_come) {
        notices.emplace_back("no aphid lands: all come before the crop has emerged");
    } else if (!parameters.immigration.trap.empty()) {
        notices.emplace_back(
            "no aphid arrives: the trap catches none in the season, or too few for this field");
    }
}

}  // namespace padi::scenarios
