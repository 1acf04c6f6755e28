#pragma once

#include <padi/engine/calendar.hpp>
#include <padi/engine/validate.hpp>
#include <padi/scenario/any_kernel.hpp>
#include <padi/scenario/effects.hpp>
#include <padi/scenario/multipliers.hpp>
#include <padi/scenario/scenario.hpp>
#include <padi/scenario/schedule.hpp>
#include <padi/scenario/season.hpp>
#include <padi/scenario/site.hpp>

#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace padi {
namespace scenarios {

/// A scenario that has passed every check, with its weather read.
struct Plan {
    /// Its `parameters` have the sprays, the sowing and the trap on the simulation's clock, and its
    /// `farm` has the seed.
    Settings settings;
    Season season;
    AnyKernel kernel;
    std::vector<std::string> notices;
    std::shared_ptr<const detail::ZoneMap> zone_map =
        std::make_shared<detail::ZoneMap>(Parameters{});
    std::optional<Georeference> georeference{};  ///< if it has a boundary

    /// If there are multipliers, `settings` has their products. This is what it was before.
    std::shared_ptr<const Settings> unmultiplied{};

    const Settings& given() const { return unmultiplied ? *unmultiplied : settings; }

    const Parameters& parameters() const { return settings.parameters; }

    /// Those that come on a day, whether or not the crop is up.
    std::int64_t immigrants_on(int day) const {
        return detail::immigrants_on(day, parameters(), zone_map->plants());
    }

    /// Whether it uses anything of a whole season, and so has that table's columns.
    bool uses_season() const {
        return settings.end || settings.row_bearing != 90 || detail::uses_season(parameters());
    }

    /// Makes a copy of its settings end after so many steps.
    void end_after(std::size_t steps, Settings& copy) const {
        const auto count = static_cast<int>(steps);
        copy.*clock_of(copy).steps = count;
        if (!copy.end) return;
        copy.end = season.first_date ? Day{*season.first_date + std::chrono::days{count - 1}}
                                     : season.day_of(count - 1);
        copy.sources["season.end"] = Source::caller;
    }

    /// The same scenario with nothing left to a preset or a file. It has the temperatures and the
    /// first date in place of a weather file, whose name is kept only to be shown.
    Settings standalone() const {
        Settings whole = given();
        whole.preset = PresetName::none;
        if (season.first_date) whole.start = *season.first_date;
        end_after(season.temperatures.size(), whole);
        if (!settings.reads_weather()) {
            whole.weather_files.clear();
            return whole;
        }
        whole.temperature = season.daily;
        whole.sources["weather.temperature"] = settings.source_of("weather.file");
        whole.sources.erase("weather.file");
        return whole;
    }
};

inline AnyKernel make_kernel(const Settings& scenario) {
    if (scenario.kernel == KernelName::neighbour) return {NearestNeighbour{scenario.weights}};
    if (scenario.kernel == KernelName::uniform) return {UniformRandom{}};
    if (!scenario.scale) {
        refuse("dispersal.kernel = ", toml_of(scenario.kernel),
               " needs dispersal.scale, in metres");
    }
    Wind wind = scenario.wind;  // a kernel's north is across the rows
    if (scenario.row_bearing != 90)
        wind.towards = std::fmod(wind.towards + 90 - scenario.row_bearing, 360);
    if (scenario.kernel == KernelName::gaussian) return {Radial{Gaussian{*scenario.scale}, wind}};
    if (scenario.kernel == KernelName::cauchy) return {Radial{Cauchy{*scenario.scale}, wind}};
    return {Radial{Exponential{*scenario.scale}, wind}};
}

/// For the aphid model's settings that are allowed, and may well not do what was meant.
inline void notice_likely_slips(const Settings& scenario, std::int64_t plants,
                                std::vector<std::string>& notices) {
    const Immigration& immigration = scenario.parameters.immigration;
    if (immigration.counts.empty() && immigration.trap.empty() && immigration.days > 0 &&
        immigration.per_plant_per_day > 0 &&
        detail::immigrants_on(0, scenario.parameters, plants) == 0) {
        notices.emplace_back(
            "no aphid arrives: on so small a field, immigration.per_plant_per_day rounds to none");
    }
    const bool moved = scenario.start_in_file && scenario.start != Day{*scenario.start_in_file};
    if (moved && immigration.trap.empty() && !immigration.counts.empty() &&
        scenario.source_of("immigration.counts") == Source::file) {
        notices.emplace_back(
            "the arrivals in immigration.counts move with the new start; immigration.trap keeps "
            "them on their dates");
    }
    const auto* list = std::get_if<std::vector<double>>(&scenario.temperature);
    if (!list || scenario.reads_weather()) return;
    if (moved && scenario.source_of("weather.temperature") == Source::file) {
        notices.push_back(join("the list in weather.temperature moves with the new start; ",
                               scenario.wording.name("weather.file"), " gives each date its own"));
    }
    if (std::ssize(*list) > scenario.days && !scenario.varied.contains("season.days") &&
        !scenario.varied.contains("season.end")) {
        notices.push_back(join("only the first ", scenario.days, " of the ", list->size(),
                               " values of weather.temperature are used"));
    }
}

/// Checks values that are known not to contradict each other, and resolves them. The `weather` is
/// that of `read_weather`, and need not cover the days whose temperatures are `past`.
inline Plan make_plan(Settings scenario, const std::optional<Weather>& weather,
                      std::span<const double> past = {}) {
    validate(scenario.farm);
    validate(scenario.climate);
    std::vector<std::string> notices = scenario.notices;
    const Weather* file = weather ? &*weather : nullptr;
    Season season = make_season(scenario, file, past, notices);
    scenario.*clock_of(scenario).steps = season.steps();
    schedule_sprays(scenario, season, notices);
    schedule_sowing(scenario, season, file, notices);
    schedule_trap(scenario, season, notices);
    const std::optional<Georeference> georeference = place_field(scenario);
    detail::validate(scenario.parameters);
    std::shared_ptr<const Settings> unmultiplied = apply_multipliers(scenario);
    auto zone_map = std::make_shared<const detail::ZoneMap>(scenario.parameters);
    detail::check_landing(scenario.parameters, *zone_map);
    notice_empty_zones(scenario.parameters, *zone_map, notices);
    if (georeference) {
        const Field& field = scenario.parameters.field;
        notices.push_back(season.routine_notices.emplace_back(
            join("the boundary holds ", detail::readable(zone_map->plants()), " plants on ",
                 area_text(zone_map->plants(), field), ", in a grid of ", field.width, " × ",
                 field.height)));
    }
    scenario.farm.seed = scenario.parameters.seed;
    scenario.farm.replicate = scenario.parameters.replicate;
    AnyKernel kernel = make_kernel(scenario);
    notice_idle_keys(unmultiplied ? *unmultiplied : scenario, notices);
    if (scenario.model == ModelName::bydv)
        notice_likely_slips(scenario, zone_map->plants(), notices);
    if (past.empty()) notice_empty_field(scenario.parameters, zone_map->plants(), season, notices);
    return {std::move(scenario), std::move(season), std::move(kernel),      std::move(notices),
            std::move(zone_map), georeference,      std::move(unmultiplied)};
}

/// Makes every check, and reads the weather. Throws InvalidInput.
inline Plan make_plan(const Scenario& scenario) {
    refuse_contradictions(scenario.settings());
    return make_plan(scenario.settings(), read_weather(scenario.settings()));
}

}  // namespace scenarios

/// Returns the dispersal kernel that a scenario describes, for a `Simulation` of your own. Throws
/// InvalidInput if the kernel's keys are incomplete, such as a radial kernel without a scale.
inline AnyKernel kernel_of(const Scenario& scenario) {
    return scenarios::make_kernel(scenario.settings());
}

}  // namespace padi
