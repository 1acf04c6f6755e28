#pragma once

#include <padi/detail/key.hpp>
#include <padi/engine/validate.hpp>
#include <padi/parameter_keys.hpp>
#include <padi/scenario/settings.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

namespace padi::scenarios {

using detail::Key;
using Words = std::span<const std::string_view>;

// The words for each choice, in the order of its enumerators.
inline constexpr std::array<std::string_view, 2> model_names{"bydv", "seabass"};
inline constexpr std::array<std::string_view, 3> preset_names{"none", "winter-barley",
                                                              "winter-wheat"};
inline constexpr std::array<std::string_view, 5> kernel_names{"neighbour", "uniform", "gaussian",
                                                              "exponential", "cauchy"};
inline constexpr std::array<std::string_view, 2> farm_methods{"stochastic", "deterministic"};

template <class Choice>
Words words_for() {
    if constexpr (std::is_same_v<Choice, ModelName>) return model_names;
    if constexpr (std::is_same_v<Choice, PresetName>) return preset_names;
    if constexpr (std::is_same_v<Choice, KernelName>) return kernel_names;
    if constexpr (std::is_same_v<Choice, FarmMethod>) return farm_methods;
    if constexpr (std::is_same_v<Choice, Edges>) return detail::edges_names;
    if constexpr (std::is_same_v<Choice, Draws>) return detail::draws_names;
}

template <class Choice>
std::string_view word_for(Choice choice) {
    return words_for<Choice>()[static_cast<std::size_t>(choice)];
}

/// As the `day` column counts, to the end of the longest season with the latest start.
inline constexpr detail::Range day_range{1, 366 + max_season_days, detail::Origin::calendar};

/// The scenarios in which a key applies.
enum class Scope {
    all,
    start,         ///< unless the sea bass's own climate gives the temperatures
    temperature,   ///< if neither that climate nor a weather file does
    weather_file,  ///< if a weather file does
    aphids,
    days,  ///< unless the season has a last day
    end,   ///< unless a later source gives its days
    trap_file,
    rectangle,  ///< unless a boundary sets the size
    boundary_file,
    neighbour_kernel,
    radial_kernel,
    seabass,
    climate,
};

/// A key, and where one scenario keeps its value.
struct Setting : Key {
    Scope scope;
    std::variant<int*, std::int64_t*, std::uint32_t*, std::uint64_t*, double*,
                 std::optional<double>*, Curve*, std::optional<Curve>*, std::vector<std::int64_t>*,
                 std::string*, Paths*, Day*, std::optional<Day>*, DailyTemperatures*, TrapValue*,
                 OutlineValue*, std::vector<ScenarioZone>*, PresetName*,
                 std::vector<ScheduledSpray>*, ModelName*, KernelName*, FarmMethod*, Edges*, Draws*>
        member;

    /// Calls `look(value)` with the value in its own type.
    template <class Look>
    auto visit(const Look& look) const {
        return std::visit([&](auto* value) { return look(*value); }, member);
    }

    bool is(const auto& value) const {
        return visit([&](const auto& own) { return static_cast<const void*>(&own) == &value; });
    }

    bool holds_day() const {
        return std::holds_alternative<Day*>(member) ||
               std::holds_alternative<std::optional<Day>*>(member);
    }

    // In these two, `other` is the same key of another scenario.

    void assign(const Setting& other) const {
        visit([&]<class T>(T& value) { value = *std::get<T*>(other.member); });
    }

    bool equals(const Setting& other) const {
        return visit([&]<class T>(T& value) { return value == *std::get<T*>(other.member); });
    }
};

/// The key that multiplies `curve`, and has an effect wherever that has.
inline Key multiplier_of(const Setting& curve, std::string_view name) {
    const bool is_optional = !std::holds_alternative<Curve*>(curve.member);
    return {.name = name,
            .range = {0, 1e6},
            .meaning = curve.range.high == 1
                           ? "Multiplies every value of the key that it names, up to 1."
                           : "Multiplies every value of the key that it names.",
            .displaced_by = curve.displaced_by,
            .needs = is_optional ? curve.name : curve.needs,
            .added_later = true};
}

/// Every scenario key. Reading, checking, writing and varying all work from this list, to which the
/// library's types bring their own keys. Change a value through it only if `scenario` may change.
inline std::vector<Setting> keys_of(const Settings& scenario) {
    auto& s = const_cast<Settings&>(scenario);
    std::vector<Setting> keys;
    keys.reserve(128);
    Scope scope = Scope::all;
    const auto add = [&]<class T>(const Key& key, T& value) __attribute__((noinline)) {
        // The library has these on its own clock or in the field's metres, and a scenario does not.
        if constexpr (std::is_same_v<T, std::vector<Spray>>) {
            keys.push_back({key, scope, &s.sprays});
        } else if constexpr (std::is_same_v<T, std::vector<TrapCatch>>) {
            keys.push_back({key, scope, &s.trap});
        } else if constexpr (std::is_same_v<T, std::vector<Polygon>>) {
            keys.push_back({key, scope, &s.boundary});
        } else if constexpr (std::is_same_v<T, std::vector<Zone>>) {
            keys.push_back({key, scope, &s.zones});
        } else if constexpr (std::is_same_v<T, std::optional<int>>) {
            keys.push_back({key, scope, &s.sown});
            keys.back().range = day_range;
        } else {
            keys.push_back({key, scope, &value});
        }
    };

    add({"model", {}, "The aphids and their virus, or the sea bass and their parasite."}, s.model);
    add({"title", {}, "The report's heading."}, s.title);
    add({"seed", {0, 0x1p64}, "One seed gives one result. From 2^63 on, put it in quotes."},
        s.parameters.seed);
    add({"replicate", {0, 0xFFFFFFFF}, "Which of the seed's independent runs this is."},
        s.parameters.replicate);
    scope = Scope::aphids;
    add({.name = "preset",
         .meaning = "Values for a crop's whole season, on which the other keys go.",
         .added_later = true},
        s.preset);
    scope = Scope::start;
    add({"season.start",
         {1, 366, detail::Origin::calendar},
         "The first day: a day of the year, or a date."},
        s.start);
    scope = Scope::days;
    add({"season.days", {1, max_season_days}, "Days to simulate."}, s.days);
    scope = Scope::end;
    add({"season.end", day_range,
         "The last day, in place of season.days: a date, or a number of the day column."},
        s.end);

    scope = Scope::temperature;
    add({"weather.temperature", detail::temperatures,
         "Daily mean in °C: one number, a list with one a day, or \"typical\" for a made-up year."},
        s.temperature);
    scope = Scope::weather_file;
    add({"weather.file",
         {},
         "A weather table in place of weather.temperature, or a list to join; relative to the "
         "scenario."},
        s.weather_files);
    detail::for_each_key(s.weather, add);

    scope = Scope::aphids;
    add({"dispersal.kernel", {}, "Where an aphid that moves goes."}, s.kernel);
    scope = Scope::neighbour_kernel;
    detail::for_each_key(s.weights, add);
    scope = Scope::radial_kernel;
    add(detail::scale_key, s.scale);
    detail::for_each_key(s.wind, add);
    scope = Scope::aphids;
    detail::for_each_key(s.parameters, add);
    for (Setting& key : keys) {
        if (key.is(s.parameters.field.width) || key.is(s.parameters.field.height))
            key.scope = Scope::rectangle;
    }
    add({.name = "field.row_bearing",
         .range = {-360, 360, detail::Origin::arbitrary},
         .meaning = "The rows' direction, in degrees clockwise from north.",
         .added_later = true},
        s.row_bearing);
    scope = Scope::boundary_file;
    add({"field.feature",
         {},
         "Which of several in the boundary's file: a number from 1, or a property's value."},
        s.feature);
    scope = Scope::trap_file;
    detail::for_each_key(s.trap_options, add);

    scope = Scope::aphids;
    for (std::size_t i = 0; i < multiplier_names.size(); ++i) {
        const auto curve = std::ranges::find(keys, multiplied_key(multiplier_names[i]), &Key::name);
        add(multiplier_of(*curve, multiplier_names[i]), s.multipliers[i]);
    }

    scope = Scope::seabass;
    add({"seabass.method", {}, "Each host on its own, or the limit of many hosts."}, s.method);
    add({"seabass.steps", {1, max_season_days / 2.0}, "Steps of two days to simulate."}, s.steps);
    detail::for_each_key(s.farm, add);
    scope = Scope::climate;
    detail::for_each_key(s.climate, add);
    return keys;
}

/// The key of this name, which must outlive it. A spray's numbers are named by its place in the
/// list, from 1: spray.1.day, spray.1.kill and spray.1.days. So are those of a zone, as
/// zone.1.landing.
inline std::optional<Setting> find_key(const Settings& scenario, std::string_view name) {
    for (const Setting& key : keys_of(scenario)) {
        if (key.name == name) return key;
    }
    int place = 0;
    for (ScheduledSpray& scheduled : const_cast<Settings&>(scenario).sprays) {
        const auto part = [&](detail::Range range, auto& value) {
            return Setting{{name, range, ""}, Scope::aphids, &value};
        };
        const std::string spray = join("spray.", ++place);
        if (name == spray + ".day") return part(day_range, scheduled.day);
        if (name == spray + ".kill") return part(detail::chances, scheduled.spray.kill);
        if (name == spray + ".days") return part(detail::spray_days, scheduled.spray.days);
    }
    std::optional<Setting> found;
    place = 0;
    for (ScenarioZone& given : const_cast<Settings&>(scenario).zones) {
        const std::string zone = join("zone.", ++place);
        detail::for_each_key(given.zone, [&](const Key& key, auto& value) {
            if (name == join(zone, key.name.substr(key.name.find('.'))))
                found = {{name, key.range}, Scope::aphids, &value};
        });
    }
    return found;
}

/// The key under which a scenario file holds a value: `spray` for `spray.2.kill`, `zone` for
/// `zone.1.landing`, and for any other name the name itself.
inline std::string_view key_in_file(std::string_view name) {
    const std::string_view table = name.substr(0, name.find('.'));
    return table == "spray" || table == "zone" ? table : name;
}

/// Levenshtein's: the letters to add, drop or change.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t changed = diagonal + (letter != b[j - 1]);
            diagonal = row[j];
            row[j] = std::min({changed, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

/// Throws InvalidInput, and suggests the nearest known key.
[[noreturn]] inline void refuse_unknown_key(const Settings& scenario, std::string_view name) {
    name = name.substr(0, 200);
    if (name.starts_with("spray.")) {
        const std::size_t sprays = scenario.sprays.size();
        refuse("unknown key ", name, ": sprays are set together, as spray=[{day=85, kill=0.9}]. ",
               "Outside the scenario's file, spray.N.day, spray.N.kill and spray.N.days then name ",
               "the N-th, from 1, and this scenario has ", sprays,
               sprays == 1 ? " spray" : " sprays");
    }
    if (name.starts_with("zone.")) {
        refuse("unknown key ", name,
               R"(: zones are set together, as zone=[{name="edge", margin=6}]. )",
               "Outside the scenario's file, zone.N.landing and the like then name a number of the "
               "N-th, from 1, and this scenario has ",
               scenario.zones.size());
    }
    if (name.starts_with("factor.") && find_key(scenario, multiplied_key(name))) {
        refuse("unknown key ", name, ": set ", multiplied_key(name),
               " itself, as only a curve or a list of counts has a factor");
    }
    const auto last_part = [](std::string_view key) { return key.substr(key.rfind('.') + 1); };
    const auto distance = [&](const Setting& known) {
        // The right name in the wrong table is nearly right.
        return std::min(edit_distance(name, known.name),
                        2 + 2 * edit_distance(last_part(name), last_part(known.name)));
    };
    refuse("unknown key ", name, ": the nearest known one is ",
           std::ranges::min(keys_of(scenario), {}, distance).name);
}

/// The same as `find_key`, for a name that a user gave.
inline Setting known_key(const Settings& scenario, std::string_view name) {
    if (const std::optional<Setting> key = find_key(scenario, name)) return *key;
    refuse_unknown_key(scenario, name);
}

inline bool has_default(const Setting& key) {
    const Settings defaults;
    const std::optional<Setting> usual = find_key(defaults, key.name);
    return usual && key.equals(*usual);
}

inline bool in_model(const Settings& scenario, const Setting& key) {
    if (key.scope < Scope::aphids) return true;
    return (key.scope >= Scope::seabass) == (scenario.model == ModelName::seabass);
}

/// The key that takes this one out of its scope, such as "dispersal.kernel" for `dispersal.scale`.
inline std::optional<std::string_view> overruled_by(const Settings& scenario, const Setting& key) {
    const auto unless = [](bool applies, std::string_view cause) {
        return applies ? std::nullopt : std::optional{cause};
    };
    if (!in_model(scenario, key)) return "model";
    const bool file = scenario.reads_weather();
    const bool climate = scenario.uses_climate();
    switch (key.scope) {
        case Scope::start:
            return scenario.starts_at_sowing() ? "preset" : unless(!climate, "weather.temperature");
        case Scope::days:
            return scenario.ends_in_may() ? "preset"
                                          : unless(!scenario.ends_by_day(), "season.end");
        case Scope::end:
            return unless(!scenario.end || scenario.ends_by_day(), "season.days");
        case Scope::rectangle:
            return unless(scenario.boundary == OutlineValue{}, "field.boundary");
        case Scope::boundary_file:
            return unless(std::holds_alternative<std::filesystem::path>(scenario.boundary),
                          "field.boundary");
        case Scope::trap_file:
            return unless(std::holds_alternative<std::filesystem::path>(scenario.trap),
                          "immigration.trap");
        case Scope::temperature:
            return unless(!file && !climate, "weather.file");
        case Scope::weather_file:
            return unless(file, "weather.temperature");
        case Scope::climate:
            return unless(climate, file ? "weather.file" : "weather.temperature");
        case Scope::neighbour_kernel:
            return unless(scenario.kernel == KernelName::neighbour, "dispersal.kernel");
        case Scope::radial_kernel:
            return unless(scenario.kernel > KernelName::uniform, "dispersal.kernel");
        default:
            return std::nullopt;
    }
}

}  // namespace padi::scenarios
