#pragma once

#include "scenario.hpp"

#include <padi/detail/key.hpp>
#include <padi/parameter_keys.hpp>

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace padi::cli {

using detail::Key;

/// As the `day` column counts, to the end of the longest season with the latest start.
inline constexpr detail::Range spray_day_range{1, 366 + max_season_days};

/// Every scenario key with its member. Reading, checking, `padi scenario`, `--vary` and the
/// reference page all work from this list. The library's types declare their own keys.
template <detail::MaybeConst<Scenario> S, class Visit>
void for_each_scenario_key(S& scenario, Visit&& visit) {
    visit(Key{"model", {}, "The aphids and their virus, or the sea bass and their parasite."},
          scenario.model);
    visit(Key{"title", {}, "The report's heading."}, scenario.title);
    visit(Key{"seed", {0, 0x1p64}, "One seed gives one result. From 2^63 on, put it in quotes."},
          scenario.parameters.seed);
    visit(Key{"replicate", {0, 0xFFFFFFFF}, "Which of the seed's independent runs this is."},
          scenario.parameters.replicate);

    visit(Key{"season.start", {1, 366}, "The first day: a day of the year, or a date."},
          scenario.start);
    visit(Key{"season.days", {1, max_season_days}, "Days to simulate."}, scenario.days);

    visit(Key{"weather.temperature", detail::temperatures,
              "Daily mean in °C: one number, or a list with one a day."},
          scenario.temperature);
    visit(Key{"weather.file", {}, "A weather table in its place, relative to the scenario."},
          scenario.weather_file);
    detail::for_each_key(scenario.weather, visit);

    visit(Key{"dispersal.kernel", {}, "Where an aphid that moves goes."}, scenario.kernel);
    detail::for_each_key(scenario.weights, visit);
    visit(detail::scale_key, scenario.scale);
    detail::for_each_key(scenario.wind, visit);

    detail::for_each_key(scenario.parameters, [&]<class T>(const Key& key, T& value) {
        // A scenario's sprays have days of the year or dates.
        if constexpr (detail::MaybeConst<T, std::vector<Spray>>) {
            visit(key, scenario.sprays);
        } else {
            visit(key, value);
        }
    });

    visit(Key{"seabass.method", {}, "Each host on its own, or the limit of many hosts."},
          scenario.method);
    visit(Key{"seabass.steps", {1, max_season_days / 2.0}, "Steps of two days to simulate."},
          scenario.steps);
    detail::for_each_key(scenario.farm, visit);
    detail::for_each_key(scenario.climate, visit);
}

/// Calls `visit(key, member)` for the one key of this name. A spray's numbers are named by its
/// place in the list, from 1: spray.1.day, spray.1.kill and spray.1.days. Returns whether there is
/// one.
template <detail::MaybeConst<Scenario> S, class Visit>
bool visit_key(S& scenario, std::string_view name, const Visit& visit) {
    bool found = false;
    const auto offer = [&](const Key& key, auto& member) {
        if (key.name != name) return;
        found = true;
        visit(key, member);
    };
    for_each_scenario_key(scenario, offer);
    int place = 0;
    for (auto& scheduled : scenario.sprays) {
        const std::string spray = detail::join("spray.", ++place);
        offer({spray + ".day", spray_day_range, ""}, scheduled.day);
        offer({spray + ".kill", detail::chances, ""}, scheduled.spray.kill);
        offer({spray + ".days", detail::spray_days, ""}, scheduled.spray.days);
    }
    return found;
}

/// Whether the scenario's model has a key at all.
bool in_model(const Scenario& scenario, std::string_view key);

/// The setting that leaves a key without effect, such as "dispersal.kernel" for `dispersal.scale`.
std::optional<std::string_view> overruled_by(const Scenario& scenario, std::string_view key);

/// Throws InvalidInput, and suggests the nearest known key.
[[noreturn]] void refuse_unknown_key(const Scenario& scenario, std::string_view key);

}  // namespace padi::cli
