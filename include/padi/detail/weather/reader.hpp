#pragma once

#include <padi/detail/weather/options.hpp>
#include <padi/detail/weather/series.hpp>

#include <sstream>

namespace padi::detail::weather {

/// Reads a table of `date,temperature`, in order of date and in °C.
inline Series read_series(const std::string& text, const WeatherOptions&) {
    std::istringstream lines{text};
    std::string line;
    if (!std::getline(lines, line) || line != "date,temperature") {
        throw InvalidInput{"the header must be date,temperature"};
    }
    std::vector<Day> days;
    for (std::uint32_t number = 2; std::getline(lines, line); ++number) {
        const auto date = parse_iso_date(line.substr(0, 10));
        double celsius = 0;
        if (!date || !(std::istringstream{line.substr(line.find(',') + 1)} >> celsius)) {
            throw InvalidInput{join("cannot read line ", number)};
        }
        days.push_back({*date, celsius, Flaw::none, number});
    }
    return {days, {"took the column temperature, in °C"}};
}

}  // namespace padi::detail::weather
