#pragma once

#include <padi/scenario/keys.hpp>
#include <padi/scenario/write.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Settings that have no effect. Those out of their scope are refused, and the others get a notice.
namespace padi::scenarios {

/// "with KEY = VALUE", cut short if the value is long.
inline std::string with_setting(const Settings& scenario, std::string_view key) {
    const std::string value = value_text(known_key(scenario, key));
    const bool long_list = value.starts_with('[') && value.size() > 30;
    return join("with ", key, " = ", long_list ? "[...]" : value.substr(0, 80));
}

/// Throws InvalidInput for a key that was given outside its scope, unless what overrules it came
/// from a later source.
inline void require_in_scope(const Settings& scenario, const Setting& key) {
    const std::optional<std::string_view> cause = overruled_by(scenario, key);
    if (!cause) return;
    if (in_model(scenario, key)) {
        const Source source = scenario.source_of(key.name);
        const bool about_file = key.scope == Scope::weather_file;
        if (scenario.source_of(*cause) > source) return;
        if (about_file && scenario.source_of("weather.file") > source) return;
        // A printed scenario's defaults may stay when the kernel or the weather is changed.
        if (key.scope != Scope::temperature && has_default(key)) return;
        if (about_file ? scenario.weather_files.empty() : key.scope == Scope::start) {
            refuse(key.name, " has no effect without ", scenario.wording.both("weather.file"));
        }
    } else if (!scenario.given("model")) {
        refuse(key.name, R"( does not apply with model = "bydv": add model = "seabass")");
    }
    refuse(key.name, " does not apply ", with_setting(scenario, *cause), ": remove one of the two");
}

inline void refuse_contradictions(const Settings& scenario) {
    for (const auto& [name, source] : scenario.sources) {
        if (const std::optional<Setting> key = find_key(scenario, name))
            require_in_scope(scenario, *key);
    }
    if ((scenario.has_spray_rule || scenario.parameters.spray_rule != SprayRule{}) &&
        !scenario.given("spray_rule.kill")) {
        refuse("spray_rule.kill is missing: the rule needs it, from 0 to 1");
    }
}

/// Whether the keys that replace this one, which have no default, all have a value.
inline bool is_replaced(const Settings& scenario, const Key& key) {
    return !key.replaced_by[0].empty() &&
           std::ranges::all_of(key.replaced_by, [&](std::string_view by) {
               return by.empty() || !has_default(known_key(scenario, by));
           });
}

/// The key that replaces this one or switches it off, if there is one.
inline std::optional<std::string_view> idled_by(const Settings& scenario, const Key& key) {
    if (is_replaced(scenario, key)) return key.replaced_by[0];
    if (key.switched_by.empty() || scenario.varied.contains(key.switched_by)) return std::nullopt;
    const double level = *std::get<double*>(known_key(scenario, key.switched_by).member);
    return level == 0 ? std::optional{key.switched_by} : std::nullopt;
}

/// Adds a notice for each such key that was given a value of its own.
inline void notice_idle_keys(const Settings& scenario, std::vector<std::string>& notices) {
    for (const Setting& key : keys_of(scenario)) {
        if (!scenario.given(key.name) || overruled_by(scenario, key)) continue;
        const std::optional<std::string_view> cause = idled_by(scenario, key);
        if (!cause || has_default(key)) continue;
        // A switch that is turned off over the file's head makes a control run, and is no slip.
        const bool replaced = is_replaced(scenario, key);
        if (!replaced && scenario.source_of(*cause) > scenario.source_of(key.name)) continue;
        notices.push_back(
            join(key.name, " has no effect ", with_setting(scenario, *cause),
                 replaced ? join(" (", scenario.wording.assignment(*cause, "none"), " undoes that)")
                          : ""));
    }
}

}  // namespace padi::scenarios
