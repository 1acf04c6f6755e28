#pragma once

#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/dispersal/radial.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/parameters.hpp>
#include <padi/seabass/climate.hpp>
#include <padi/seabass/parameters.hpp>

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace padi::cli {

inline constexpr int scenario_format = 1;
inline constexpr int max_season_days = 3660;

/// A day as the `day` column counts it, or a date.
using Day = std::variant<int, Date>;

/// One of a few words.
struct Word {
    std::string text;
    std::vector<std::string_view> allowed;

    bool operator==(std::string_view word) const { return text == word; }
};

struct ScheduledSpray {
    Day day;
    Spray spray;  ///< its own day is set once the season is known
};

/// One temperature for every day, or one a day.
using DailyTemperatures = std::variant<double, std::vector<double>>;

/// Where a setting came from. A later source overrules an earlier one.
enum class Source { defaults, file, command_line };

/// Every setting of a run, as the user gave it.
struct Scenario {
    Word model{"bydv", {"bydv", "seabass"}};
    std::string title;
    Parameters parameters;  ///< holds the seed and replicate of either model, and no sprays

    Day start = 70;
    int days = 31;

    DailyTemperatures temperature = 10.0;
    std::filesystem::path weather_file;
    WeatherOptions weather;

    Word kernel{"neighbour", {"neighbour", "uniform", "gaussian", "exponential", "cauchy"}};
    NeighbourWeights weights;
    std::optional<double> scale;
    Wind wind;

    std::vector<ScheduledSpray> sprays;

    Word method{"stochastic", {"stochastic", "deterministic"}};
    int steps = 183;
    seabass::Parameters farm;
    seabass::Climate climate;

    std::map<std::string, Source, std::less<>> sources;  ///< of the keys that were given
    std::set<std::string, std::less<>> varied;           ///< the keys that an analysis varies
    std::vector<std::string> notices;                    ///< for standard error

    Source source_of(std::string_view key) const {
        const auto found = sources.find(key);
        return found == sources.end() ? Source::defaults : found->second;
    }
    bool given(std::string_view key) const { return source_of(key) != Source::defaults; }

    /// Whether the temperatures come from `weather_file`.
    bool reads_weather() const {
        return !weather_file.empty() &&
               source_of("weather.file") >= source_of("weather.temperature");
    }
};

}  // namespace padi::cli
