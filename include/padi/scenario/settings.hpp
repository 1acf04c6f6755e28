#pragma once

#include <padi/detail/read_file.hpp>
#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/dispersal/radial.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/outline.hpp>
#include <padi/io/trap.hpp>
#include <padi/parameters.hpp>
#include <padi/scenario/wording.hpp>
#include <padi/seabass/climate.hpp>
#include <padi/seabass/parameters.hpp>

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace padi::scenarios {

inline constexpr int scenario_format = 1;
inline constexpr int max_season_days = 3660;

enum class ModelName { bydv, seabass };
enum class PresetName { none, winter_barley, winter_wheat };
enum class KernelName { neighbour, uniform, gaussian, exponential, cauchy };
enum class FarmMethod { stochastic, deterministic };

/// A day as the `day` column counts it, or a date.
using Day = std::variant<int, Date>;

struct ScheduledSpray {
    Day day;
    Spray spray;  ///< `spray.day` is set once the season is known

    bool operator==(const ScheduledSpray&) const = default;
};

/// The value "typical", which asks for made-up input.
struct Typical {
    bool operator==(const Typical&) const = default;
};

/// One temperature for every day, one a day, or those of a typical year.
using DailyTemperatures = std::variant<double, std::vector<double>, Typical>;

/// No trap, a typical flight, a file that has yet to be read, or the samples.
using TrapValue =
    std::variant<std::monostate, Typical, std::filesystem::path, std::vector<TrapSample>>;

/// No outline, a GeoJSON file that has yet to be read, or its polygons.
using OutlineValue = std::variant<std::monostate, std::filesystem::path, Outline>;

struct ScenarioZone {
    Zone zone;  ///< `zone.polygon` is set once the field is placed
    OutlineValue polygon;
    std::string feature;

    bool operator==(const ScenarioZone&) const = default;
};

using Paths = std::vector<std::filesystem::path>;

/// The keys that multiply a curve or a list. Each is "factor." followed by the key that it
/// multiplies.
inline constexpr auto multiplier_names = std::to_array<std::string_view>(
    {"factor.immigration.counts", "factor.immigration.trap", "factor.aphid.nymph_development",
     "factor.aphid.adult_ageing", "factor.aphid.fecundity", "factor.aphid.survival",
     "factor.aphid.winged_offspring", "factor.virus.pace", "factor.crop.susceptibility",
     "factor.crop.fecundity", "factor.crop.survival", "factor.crop.damage"});

constexpr std::string_view multiplied_key(std::string_view multiplier) {
    return multiplier.substr(multiplier.find('.') + 1);
}

/// Where a value came from. A later source overrules an earlier one.
enum class Source { defaults, preset, file, caller };

/// The value of every scenario key, as the user gave it.
struct Settings {
    ModelName model = ModelName::bydv;
    PresetName preset = PresetName::none;
    std::string title;
    Parameters parameters;  ///< holds the seed and replicate of either model

    Day start = 70;
    int days = 31;
    std::optional<Day> end;
    std::optional<Day> sown;

    DailyTemperatures temperature = 10.0;
    Paths weather_files;
    WeatherOptions weather;
    detail::HeldFiles held_files;  ///< weather and trap files that a host holds in memory

    OutlineValue boundary;
    std::string feature;
    double row_bearing = 90;
    std::vector<ScenarioZone> zones;
    Paths other_files;  ///< the files from which polygons or observations were read

    TrapValue trap;
    TrapOptions trap_options;
    std::filesystem::path trap_file;        ///< the file from which the samples were read
    std::vector<std::string> trap_notices;  ///< notices from reading that file

    KernelName kernel = KernelName::neighbour;
    NeighbourWeights weights;
    std::optional<double> scale;
    Wind wind;

    std::vector<ScheduledSpray> sprays;
    std::vector<double> multipliers = std::vector<double>(multiplier_names.size(), 1);

    FarmMethod method = FarmMethod::stochastic;
    int steps = 183;
    seabass::Parameters farm;
    seabass::Climate climate;

    std::map<std::string, Source, std::less<>> sources;  ///< the source of each key that was given
    std::set<std::string, std::less<>> varied;           ///< the keys that an analysis varies
    bool has_spray_rule = false;  ///< whether the table [spray_rule] was given, even if it is empty
    bool is_run_toml = false;     ///< whether the scenario was read from the record of a run
    std::optional<Date> start_in_file;
    std::filesystem::path file;        ///< the file that the scenario was read from
    std::vector<std::string> notices;  ///< notices from reading that file
    Wording wording;

    Source source_of(std::string_view key) const {
        const auto found = sources.find(key);
        return found == sources.end() ? Source::defaults : found->second;
    }
    bool given(std::string_view key) const { return source_of(key) != Source::defaults; }

    /// Whether the temperatures come from `weather_files`.
    bool reads_weather() const {
        return !weather_files.empty() &&
               source_of("weather.file") >= source_of("weather.temperature");
    }

    bool has_typical_weather() const {
        return !reads_weather() && std::holds_alternative<Typical>(temperature);
    }

    /// Whether the temperatures come from `climate`.
    bool uses_climate() const {
        return model == ModelName::seabass && !reads_weather() && !given("weather.temperature");
    }

    /// The files that a run reads besides the scenario file, and so must not overwrite.
    Paths data_files() const {
        Paths all = weather_files;
        all.insert(all.end(), other_files.begin(), other_files.end());
        if (!trap_file.empty()) all.push_back(trap_file);
        return all;
    }

    /// Calls `change(path)` for each file that a key names.
    void for_each_path(const auto& change) {
        const auto if_path = [&](auto& value) {
            if (auto* path = std::get_if<std::filesystem::path>(&value)) change(*path);
        };
        for (std::filesystem::path& path : weather_files) change(path);
        if_path(trap);
        if_path(boundary);
        for (ScenarioZone& zone : zones) if_path(zone.polygon);
    }

    // Unless it is told otherwise, a preset's season runs from sowing to the next 31 May.

    bool starts_at_sowing() const {
        return preset != PresetName::none && sown && !given("season.start");
    }
    bool sows_at_start() const {
        return preset != PresetName::none && source_of("crop.sown") == Source::preset &&
               given("season.start") && !varied.contains("crop.sown");
    }
    bool ends_in_may() const { return preset != PresetName::none && !end && !given("season.days"); }

    /// Whether `end` and not `days` says how long the season is.
    bool ends_by_day() const {
        return end && (source_of("season.end") >= source_of("season.days") ||
                       varied.contains("season.end"));
    }
};

/// How a model counts time.
struct Clock {
    int days_per_step;
    int Settings::*steps;
    std::string_view steps_key;
    std::string_view steps_name;
    bool follows_calendar;  ///< whether days are days of the year, not counted from the start
};

inline Clock clock_of(const Settings& settings) {
    if (settings.model == ModelName::bydv) return {1, &Settings::days, "season.days", "days", true};
    return {seabass::days_per_step, &Settings::steps, "seabass.steps", "steps", false};
}

}  // namespace padi::scenarios
