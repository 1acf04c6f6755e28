#include "season.hpp"

#include <padi/io/weather.hpp>

#include <algorithm>
#include <charconv>
#include <cstddef>

namespace padi::cli {
namespace {

using detail::join;

int days_needed(const Scenario& scenario) {
    return scenario.model == "seabass" ? seabass::days_per_step * scenario.steps : scenario.days;
}

/// What to do about temperatures that cover only `days`.
std::string what_would_fit(const Scenario& scenario, int days) {
    return scenario.model == "seabass"
               ? join(days / seabass::days_per_step, " steps would fit (seabass.steps)")
               : join(days, " days would fit (season.days)");
}

}  // namespace

std::string Season::date_text(int index) const {
    return first_date ? detail::iso_text(*first_date + std::chrono::days{index}) : "";
}

int Season::index_of(const Day& day, std::string_view name) const {
    if (const int* number = std::get_if<int>(&day)) return *number - first_day;
    if (!first_date) {
        throw InvalidInput{join(name, " = ", detail::iso_text(std::get<Date>(day)),
                                " is a date, so season.start (--start) must be one too")};
    }
    return detail::days_between(*first_date, std::get<Date>(day));
}

int Season::index_within(std::string_view text, std::string_view flag) const {
    int index = -1;
    unsigned short number = 0;
    const char* end = text.data() + text.size();
    if (const std::optional<Date> date = detail::parse_iso_date(text)) {
        index = index_of(*date, flag);
    } else if (std::from_chars(text.data(), end, number).ptr == end) {
        index = index_of(int{number}, flag);
    }
    if (index < 0 || index >= length()) {
        const std::string dates = join(", or ", date_text(0), " to ", date_text(length() - 1));
        throw InvalidInput{join(flag, " = ", text, " is not a day of the season: allowed ",
                                first_day, " to ", first_day + length() - 1,
                                first_date ? dates : "")};
    }
    return index;
}

Date first_date_in(const Weather& weather, Scenario& scenario) {
    if (const Date* date = std::get_if<Date>(&scenario.start)) return *date;
    Date date = weather.first_day();
    if (scenario.model == "bydv" || scenario.given("season.start")) {
        while (detail::day_of_year(date) != std::get<int>(scenario.start))
            date += std::chrono::days{1};
    }
    scenario.notices.push_back(join("starting on ", detail::iso_text(date),
                                    "; choose another date with --start or season.start"));
    return date;
}

void take_in_weather(Scenario& scenario, std::span<const double> past) {
    if (!scenario.reads_weather()) {
        scenario.weather_file.clear();
        return;
    }
    const Weather weather = Weather::read(scenario.weather_file, scenario.weather);
    const Date start = first_date_in(weather, scenario);
    const int covered = detail::days_between(start, weather.last_day()) + 1;
    try {
        const int done = std::min(static_cast<int>(past.size()), days_needed(scenario));
        Temperatures period =
            weather.period(start + std::chrono::days{done}, days_needed(scenario) - done);
        period.celsius.insert(period.celsius.begin(), past.begin(), past.begin() + done);
        scenario.temperature = std::move(period.celsius);
        for (std::string& notice : period.notices) scenario.notices.push_back(std::move(notice));
    } catch (const InvalidInput& refusal) {
        if (covered <= 0 || covered >= days_needed(scenario)) throw;
        throw InvalidInput{join(refusal.what(), "; ", what_would_fit(scenario, covered))};
    }
    scenario.start = start;
    scenario.sources["weather.temperature"] = scenario.source_of("weather.file");
    scenario.sources.erase("weather.file");
}

Season season_of(const Scenario& scenario) {
    Season season;
    if (const Date* date = std::get_if<Date>(&scenario.start)) season.first_date = *date;
    season.first_day =
        season.first_date ? detail::day_of_year(*season.first_date) : std::get<int>(scenario.start);

    const auto days = static_cast<std::size_t>(days_needed(scenario));
    if (const auto* list = std::get_if<std::vector<double>>(&scenario.temperature)) {
        if (list->size() < days) {
            throw InvalidInput{join("weather.temperature has ", list->size(), " values for ", days,
                                    " days: give more, or a weather file; ",
                                    what_would_fit(scenario, static_cast<int>(list->size())))};
        }
        season.temperatures = *list;
        season.temperatures.resize(days);
    } else {
        season.temperatures.assign(days, std::get<double>(scenario.temperature));
    }

    if (scenario.model == "seabass") {
        const std::vector<double> daily = std::exchange(season.temperatures, {});
        for (std::size_t day = 0; day < days; day += seabass::days_per_step) {
            season.temperatures.push_back(scenario.given("weather.temperature")
                                              ? (daily[day] + daily[day + 1]) / 2
                                              : scenario.climate.temperature(season.length()));
        }
    }
    return season;
}

}  // namespace padi::cli
