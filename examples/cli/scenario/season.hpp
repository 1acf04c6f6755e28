#pragma once

#include "scenario.hpp"

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace padi {
class Weather;
}

namespace padi::cli {

/// The days of a run. An index counts them from 0, as the simulation does.
struct Season {
    int first_day = 1;  ///< of the year
    std::optional<Date> first_date;
    std::vector<double> temperatures;  ///< one a day, or for sea bass one a step

    int length() const { return static_cast<int>(temperatures.size()); }

    /// Empty if the dates are unknown.
    std::string date_text(int index) const;

    /// May lie outside the season. `name` is the key or flag that gave the day, for a refusal.
    int index_of(const Day& day, std::string_view name) const;

    /// The same for a flag's number or date, which must be within the season.
    int index_within(std::string_view text, std::string_view flag) const;
};

/// The scenario's start as a date. A day of the year is the first such day in the file, with a
/// notice.
Date first_date_in(const Weather& weather, Scenario& scenario);

/// Reads the scenario's weather file, if it has one, and puts its temperatures and the first date
/// in the file's place. The scenario then needs no other file.
/// It need not cover the first days, if their temperatures are `past`.
void take_in_weather(Scenario& scenario, std::span<const double> past = {});

/// The season of a scenario that has taken in its weather.
Season season_of(const Scenario& scenario);

}  // namespace padi::cli
