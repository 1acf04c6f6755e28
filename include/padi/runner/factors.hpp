#pragma once

#include <padi/experiment/detail/design.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/scenario/effects.hpp>
#include <padi/scenario/season.hpp>

#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

// Scenario keys as the factors of an analysis. What is refused throws InvalidInput.
namespace padi::scenarios {

/// A day as the `day` column counts it: from 1 January of the year in which the season starts.
inline int day_number(const Settings& scenario, const Day& day, std::string_view name) {
    const Season calendar = calendar_from(scenario.start);
    if (scenario.starts_at_sowing() && !calendar.first_date && std::holds_alternative<Date>(day))
        refuse("a date for ", name, " needs the year of sowing: give it as ",
               scenario.wording.assignment("crop.sown", "DATE"));
    return calendar.first_day + calendar.index_of(day, name, scenario.wording);
}

/// The one number that a key holds, or none if it has no value.
inline std::optional<double> number_in(const Settings& scenario, const Setting& key) {
    const auto number = [&]<class T>(const T& value, const auto& again) -> std::optional<double> {
        const char* what = "not a number";
        if constexpr (std::is_arithmetic_v<T>) {
            return static_cast<double>(value);
        } else if constexpr (std::is_same_v<T, Day>) {
            return day_number(scenario, value, key.name);
        } else if constexpr (std::is_same_v<T, Curve>) {
            if (value.points().size() == 1) return value.points().front().value;
            what = "a curve here, not one number";
        } else if constexpr (std::is_same_v<T, DailyTemperatures>) {
            if (const double* steady = std::get_if<double>(&value)) return *steady;
            what = "a list or a year here, not one number";
        } else if constexpr (requires { value.has_value(); }) {
            return value ? again(*value, again) : std::nullopt;
        }
        const std::string multiplier = join("factor.", key.name);
        refuse(key.name, " cannot be varied: it is ", what,
               find_key(scenario, multiplier) ? join(". Vary ", multiplier, " instead") : "");
    };
    return key.visit([&](const auto& value) { return number(value, number); });
}

/// For a key that `number_in` accepts. A date is counted from the year of the `reference` start.
inline void set_number(const Setting& key, double number, const Day& reference) {
    key.visit([&]<class T>(T& value) {
        if constexpr (std::is_same_v<T, Day> || std::is_same_v<T, std::optional<Day>>) {
            const auto day = static_cast<int>(std::lround(number));
            const Day was = std::optional<Day>{value}.value_or(day);
            if (std::holds_alternative<Date>(was)) {
                value = detail::date_in_year(detail::year_of(std::get<Date>(reference)), day);
            } else {
                value = day;
            }
        } else if constexpr (std::is_integral_v<T>) {
            value = static_cast<T>(std::round(number));
        } else if constexpr (std::is_convertible_v<double, T>) {
            value = number;
        }
    });
}

/// An index of 0 for a key that the run never reads would pass for a finding. If the results
/// are read `by_day`, a start on the calendar decides which row a day has.
inline void require_effect(const Settings& scenario, const Setting& key, bool by_day = false) {
    const auto refuse_with = [&](std::string_view cause, std::string_view more = {}) {
        refuse(key.name, " cannot be varied: it has no effect ",
               cause.empty() ? "" : with_setting(scenario, cause), more);
    };
    if (const std::optional<std::string_view> cause = overruled_by(scenario, key)) {
        if (!in_model(scenario, key) || !scenario.uses_climate()) refuse_with(*cause);
        refuse_with({}, "with the seasonal curve of seabass.mean and seabass.amplitude");
    }
    if (by_day && key.is(scenario.start) && clock_of(scenario).follows_calendar) return;
    if (const std::optional<std::string_view> cause = idled_by(scenario, key)) refuse_with(*cause);

    // These still shape a map or number the days, but change no count.
    const Field& field = scenario.parameters.field;
    if ((key.is(field.plant_spacing) || key.is(field.row_spacing)) &&
        scenario.kernel <= KernelName::uniform && scenario.trap == TrapValue{} &&
        scenario.boundary == OutlineValue{} && scenario.zones.empty()) {
        refuse_with("dispersal.kernel");
    }
    if (key.is(scenario.row_bearing) && scenario.boundary == OutlineValue{} &&
        scenario.wind.concentration == 0)
        refuse_with("field.boundary", " or wind");
    const bool dated = scenario.reads_weather() || scenario.has_typical_weather() ||
                       !scenario.sprays.empty() || scenario.end || scenario.sown ||
                       scenario.trap != TrapValue{};
    if (key.is(scenario.start) && !dated) {
        refuse_with("weather.temperature",
                    clock_of(scenario).follows_calendar ? " and no spray" : "");
    }
}

inline void require_variable(const Settings& scenario, const Setting& key) {
    const char* reason = nullptr;
    const bool file = scenario.reads_weather();
    const bool start =
        key.is(scenario.start) || (key.is(scenario.sown) && scenario.starts_at_sowing());
    if (key.is(scenario.parameters.seed) || key.is(scenario.parameters.replicate)) {
        refuse(key.name, " cannot be varied: ", scenario.wording.option("replicates"),
               " takes care of chance");
    } else if (key.scope == Scope::weather_file) {
        reason = ": the weather file is read once for all runs";
    } else if (start && !file &&
               std::holds_alternative<std::vector<double>>(scenario.temperature)) {
        reason = " with a list in weather.temperature, which has no dates: use a weather file";
    } else if (start && file && !std::holds_alternative<Date>(scenario.start)) {
        reason = " in a weather file until its year is known: give it as a date";
    }
    if (reason) refuse(key.name, " cannot be varied", reason);
}

/// From LOW:HIGH, which for a day may be dates.
inline experiment::Interval parse_range(const Settings& scenario, const Setting& key,
                                        std::string_view text) {
    const auto end = [&](std::string_view part) {
        part.remove_prefix(std::min(part.find_first_not_of(" +"), part.size()));
        if (const auto number = parse_number<double>(part)) return *number;
        const std::optional<Date> date = detail::parse_iso_date(part);
        if (!date || !key.holds_day()) {
            refuse(scenario.wording.option("vary"), " ", key.name, "=", text,
                   " is not of the form KEY=LOW:HIGH");
        }
        return static_cast<double>(day_number(scenario, *date, key.name));
    };
    const std::size_t colon = text.find(':');
    return {end(text.substr(0, colon)),
            end(colon == std::string_view::npos ? "" : text.substr(colon + 1))};
}

inline void require_within(const Settings& scenario, const Setting& key,
                           const experiment::Factor& factor, experiment::Method method) {
    // A day may be moved into another year, where its number goes below 1 or beyond 366.
    const bool day = key.holds_day();
    const detail::Range allowed = day ? detail::Range{-max_season_days, day_range.high} : key.range;
    const auto [low, high] =
        experiment::detail::reach_of(factor, factor.range ? experiment::Method::sobol : method);
    if (allowed.holds(low) && allowed.holds(high)) return;
    refuse(key.name, " would be varied from ", low, " to ", high,
           ", which is out of range: allowed ", allowed.text(),
           factor.range ? ""
                        : join(". Keep it inside with ",
                               scenario.wording.range(key.name, std::max(low, allowed.low),
                                                      std::min(high, allowed.high))));
}

/// From KEY or KEY=LOW:HIGH. A key that has no value takes the low end as its reference.
inline experiment::Factor factor_of(const Settings& scenario, std::string_view text,
                                    experiment::Method method) {
    const std::size_t equals = text.find('=');
    const Setting key = known_key(scenario, text.substr(0, equals));
    const std::optional<double> value = number_in(scenario, key);
    require_variable(scenario, key);
    experiment::Factor factor{std::string{key.name}};
    if (equals != std::string_view::npos)
        factor.range = parse_range(scenario, key, text.substr(equals + 1));
    const bool oat = method == experiment::Method::oat;
    if (!value && (oat || !factor.range)) {
        refuse(key.name, " has no value to vary around: give it one, as ",
               scenario.wording.assignment(key.name, "VALUE"), oat ? "" : ", or give a range");
    }
    factor.reference = value ? *value : factor.range->low;
    factor.whole =
        key.holds_day() || key.visit([]<class T>(const T&) { return std::is_integral_v<T>; });
    factor.day = key.range.origin == detail::Origin::calendar;
    experiment::detail::check_factor(factor);
    require_within(scenario, key, factor, method);
    return factor;
}

/// The prior of a fit, from KEY=LOW:HIGH or KEY=LOW:HIGH:log. It leaves the former in `text`.
inline experiment::Prior prior_of(const Settings& scenario, std::string& text) {
    constexpr std::string_view log = ":log";
    const bool logarithmic = text.ends_with(log);
    if (logarithmic) text.resize(text.size() - log.size());
    if (text.find('=') == std::string::npos) {
        refuse(known_key(scenario, text).name, " needs a range to be fitted in: give ",
               scenario.wording.range(text, "LOW", "HIGH"));
    }
    const experiment::Factor factor = factor_of(scenario, text, experiment::Method::sobol);
    return {factor.name, *factor.range, logarithmic, factor.whole};
}

}  // namespace padi::scenarios
