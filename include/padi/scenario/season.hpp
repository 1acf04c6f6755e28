#pragma once

#include <padi/io/weather.hpp>
#include <padi/scenario/detail/read_value.hpp>
#include <padi/scenario/settings.hpp>
#include <padi/scenario/typical.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace padi::scenarios {

/// The notice of the typical year's weather starts with these words.
inline constexpr std::string_view made_up_weather = "the weather is made up: a smooth typical year";

/// The days of a run. An index counts days from 0, and a step is one row of the table.
struct Season {
    int first_day = 1;  ///< numbered as in the `day` column
    std::optional<Date> first_date{};
    int days_per_step = 1;
    std::vector<double> temperatures{};  ///< one for each step
    std::vector<double> daily{};         ///< one for each day, if from a file or the typical year
    std::vector<std::string> routine_notices{};  ///< notices on how the input was read

    /// Adds to `routine_notices` each of a reader's notices that reports no flaw in the file.
    void add_routine(const std::vector<std::string>& from_reader) {
        for (const std::string& notice : from_reader) {
            const auto has = [&](const char* words) {
                return notice.find(words) != std::string::npos;
            };
            if (std::ranges::any_of(
                    std::array{"took ", "the station is", "the site is", "dates have"}, has) &&
                std::ranges::none_of(
                    std::array{"no line end", "to be swapped", "extremes as", "took the mean of"},
                    has))
                routine_notices.push_back(notice);
        }
    }

    int steps() const { return static_cast<int>(temperatures.size()); }
    int days() const { return steps() * days_per_step; }

    /// The day on which a step ends.
    int day_of(int step) const { return first_day + (step + 1) * days_per_step - 1; }

    /// The date of a day's index, or an empty string if the dates are unknown.
    std::string date_text(int index) const {
        return first_date ? detail::iso_text(*first_date + std::chrono::days{index}) : "";
    }

    /// "day 75", with its date in brackets if that is known.
    std::string day_text(int index) const {
        return join("day ", first_day + index, first_date ? " (" + date_text(index) + ")" : "");
    }

    /// The index of a day, which may lie outside the season. `name` is the key or option that gave
    /// the day, and is used in error messages.
    int index_of(const Day& day, std::string_view name, const Wording& wording) const {
        if (const int* number = std::get_if<int>(&day)) return *number - first_day;
        if (!first_date) {
            refuse(name, " = ", detail::iso_text(std::get<Date>(day)), " is a date, so ",
                   wording.both("season.start"), " must be one too");
        }
        return detail::days_between(*first_date, std::get<Date>(day));
    }

    /// The step that holds an option's day, which is a number or a date within the season.
    int step_holding(std::string_view text, std::string_view option, const Wording& wording) const {
        const std::string name = wording.option(option);
        int index = -1;
        if (const auto date = detail::parse_iso_date(text)) index = index_of(*date, name, wording);
        if (const auto number = parse_number<std::uint16_t>(text)) index = *number - first_day;
        if (index < 0 || index >= days()) {
            refuse(name, " = ", text, " is not a day of the season: allowed ", first_day, " to ",
                   first_day + days() - 1,
                   first_date ? join(", or ", date_text(0), " to ", date_text(days() - 1)) : "");
        }
        return index / days_per_step;
    }
};

/// "on day 75" or "on 2025-03-16", whichever way it was given.
inline std::string on_day(const Day& day) {
    const Date* date = std::get_if<Date>(&day);
    return date ? "on " + detail::iso_text(*date) : join("on day ", std::get<int>(day));
}

/// A season without temperatures, whose days are those of the year from `start`.
inline Season calendar_from(const Day& start) {
    const Date* date = std::get_if<Date>(&start);
    return date ? Season{detail::day_of_year(*date), *date} : Season{std::get<int>(start)};
}

/// Reads the scenario's weather files, if it uses any.
inline std::optional<Weather> read_weather(const Settings& scenario) {
    if (!scenario.reads_weather()) return std::nullopt;
    return Weather::read_joined(scenario.weather_files, scenario.weather, scenario.held_files);
}

/// The start as a date. If the start is a day of the year, the first such day in the weather is
/// taken, and a notice says so.
inline Date first_date_in(const Weather& weather, const Settings& scenario,
                          std::vector<std::string>& notices) {
    if (const Date* date = std::get_if<Date>(&scenario.start)) return *date;
    Date date = weather.first_day();
    if (clock_of(scenario).follows_calendar || scenario.given("season.start")) {
        if (std::get<int>(scenario.start) > 366)
            refuse("crop.sown is past the year's end, so give it as a date");
        while (detail::day_of_year(date) != std::get<int>(scenario.start))
            date += std::chrono::days{1};
    }
    notices.push_back(
        join("starting on ", detail::iso_text(date), "; choose another date with ",
             scenario.starts_at_sowing() ? "crop.sown" : scenario.wording.both("season.start")));
    return date;
}

/// The start, as a date wherever the weather or the calendar can give one.
inline Day start_of(const Settings& scenario, const Weather* weather,
                    std::vector<std::string>& notices) {
    if (weather) return first_date_in(*weather, scenario, notices);
    const bool needs_dates = scenario.preset != PresetName::none ||
                             scenario.has_typical_weather() ||
                             std::holds_alternative<Typical>(scenario.trap);
    const int* number = std::get_if<int>(&scenario.start);
    return number && needs_dates ? detail::date_in_year(typical_year, *number) : scenario.start;
}

/// The number of days in the scenario's season. `calendar` supplies the season's start.
inline int length_of(const Settings& scenario, const Season& calendar) {
    if (scenario.ends_in_may()) {
        const std::chrono::year_month_day first{*calendar.first_date};
        const auto year = first.year() + std::chrono::years{first.month() > std::chrono::May};
        return detail::days_between(first, year / 5 / 31) + 1;
    }
    const Clock clock = clock_of(scenario);
    if (!scenario.ends_by_day()) return scenario.*clock.steps * clock.days_per_step;
    const int days = calendar.index_of(*scenario.end, "season.end", scenario.wording) + 1;
    if (days < 1) {
        refuse("season.end, ", on_day(*scenario.end), ", is before the season's start on ",
               calendar.day_text(0),
               std::holds_alternative<int>(*scenario.end)
                   ? ": the days of the next year count on from 366"
                   : "");
    }
    if (days > max_season_days)
        refuse("season.end makes a season of ", days, " days: allowed up to ", max_season_days);
    return days;
}

/// Advice for an error message, when the temperatures cover only `days` days.
inline std::string what_would_fit(const Clock& clock, int days) {
    return join(days / clock.days_per_step, " ", clock.steps_name, " would fit (", clock.steps_key,
                ")");
}

/// The daily temperatures from `start`. The first days are taken from `past`, so `weather` need not
/// cover them.
inline std::vector<double> read_days(const Weather& weather, Date start, int days,
                                     std::span<const double> past, const Clock& clock,
                                     std::vector<std::string>& notices) {
    try {
        const int done = std::min(static_cast<int>(past.size()), days);
        Temperatures period = weather.period(start + std::chrono::days{done}, days - done);
        period.celsius.insert(period.celsius.begin(), past.begin(), past.begin() + done);
        notices.insert(notices.end(), period.notices.begin(), period.notices.end());
        return period.celsius;
    } catch (const InvalidInput& refusal) {
        const int covered = detail::days_between(start, weather.last_day()) + 1;
        if (covered <= 0 || covered >= days) throw;
        refuse(refusal.what(), "; ", what_would_fit(clock, covered));
    }
}

/// The scenario's season, from its `weather` if it reads any.
inline Season make_season(const Settings& scenario, const Weather* weather,
                          std::span<const double> past, std::vector<std::string>& notices) {
    const Clock clock = clock_of(scenario);
    std::vector<std::string> about_start;
    Season season = calendar_from(start_of(scenario, weather, about_start));
    notices.insert(notices.end(), about_start.begin(), about_start.end());
    const int days = length_of(scenario, season);
    season.days_per_step = clock.days_per_step;
    if (!clock.follows_calendar) season.first_day = 1;

    if (weather) {
        season.daily = read_days(*weather, *season.first_date, days, past, clock, notices);
        season.routine_notices = about_start;
        season.add_routine(weather->period(*season.first_date, 0).notices);
    } else if (scenario.has_typical_weather()) {
        season.daily = typical_temperatures(*season.first_date, days);
        notices.push_back(join(made_up_weather, ". ", scenario.wording.name("weather.file"),
                               " takes a real one"));
    }
    const auto* list = !season.daily.empty()
                           ? &season.daily
                           : std::get_if<std::vector<double>>(&scenario.temperature);
    if (list && std::ssize(*list) < days) {
        refuse("weather.temperature has ", list->size(), " values for ", days,
               " days: give more, or a weather file; ",
               what_would_fit(clock, static_cast<int>(list->size())));
    }
    const bool climate = scenario.uses_climate();
    for (int day = 0; day < days; day += clock.days_per_step) {
        if (climate) {
            season.temperatures.push_back(scenario.climate.temperature(season.steps()));
        } else if (list) {  // a step is one day or two
            const auto first = list->begin() + day;
            season.temperatures.push_back((first[0] + first[clock.days_per_step - 1]) / 2);
        } else {
            season.temperatures.push_back(std::get<double>(scenario.temperature));
        }
    }
    return season;
}

}  // namespace padi::scenarios
