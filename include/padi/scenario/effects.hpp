#pragma once

#include <padi/scenario/keys.hpp>
#include <padi/scenario/write.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Finds settings that have no effect. A setting outside its scope is refused, and any other gets a
// notice.
namespace padi::scenarios {

/// "with KEY = VALUE", cut short if the value is long, or "without KEY".
inline std::string with_setting(const Settings& scenario, std::string_view key) {
    const std::string value = value_text(known_key(scenario, key));
    if (value.empty()) return join("without ", key);
    const bool long_list = value.starts_with('{') || (value.starts_with('[') && value.size() > 30);
    return join("with ", key, " = ", long_list ? "[...]" : value.substr(0, 80));
}

/// Throws InvalidInput for a key that was given outside its scope, unless the setting that
/// overrules the key came from a later source.
inline void require_in_scope(const Settings& scenario, const Setting& key) {
    const std::optional<std::string_view> cause = overruled_by(scenario, key);
    if (!cause) return;
    if (in_model(scenario, key)) {
        const Source source = scenario.source_of(key.name);
        const bool about_file = key.scope == Scope::weather_file;
        if (scenario.source_of(*cause) > source) return;
        if (about_file && scenario.source_of("weather.file") > source) return;
        // A printed scenario lists every default, so keys at their defaults are mostly tolerated
        // when the user then changes the kernel or the weather.
        const bool insists = key.scope == Scope::temperature ||
                             ((key.scope == Scope::days || key.scope == Scope::rectangle) &&
                              source == Source::caller);
        if (!insists && has_default(key)) return;
        if (key.scope == Scope::trap_file || key.scope == Scope::boundary_file)
            refuse(key.name, " has no effect unless ", *cause, " is a file");
        if (about_file ? scenario.weather_files.empty() : key.scope == Scope::start) {
            refuse(key.name, " has no effect without ", scenario.wording.both("weather.file"));
        }
    } else if (!scenario.given("model")) {
        refuse(key.name, R"( does not apply with model = "bydv": add model = "seabass")");
    }
    refuse(key.name, " does not apply ", with_setting(scenario, *cause), ": remove one of the two");
}

inline void refuse_contradictions(const Settings& scenario) {
    if (scenario.preset != PresetName::none)
        require_in_scope(scenario, known_key(scenario, "preset"));
    for (const auto& [name, source] : scenario.sources) {
        if (const std::optional<Setting> key = find_key(scenario, name))
            require_in_scope(scenario, *key);
    }
    if ((scenario.has_spray_rule || scenario.parameters.spray_rule != SprayRule{}) &&
        !scenario.given("spray_rule.kill")) {
        refuse("spray_rule.kill is missing: the rule needs it, from 0 to 1");
    }
}

/// The key that replaces `key`, if it has been given a value. Replacing keys have no default.
inline std::optional<std::string_view> replaced_by(const Settings& scenario, const Key& key) {
    const auto has_value = [&](std::string_view by) {
        return by.empty() || !has_default(known_key(scenario, by));
    };
    if (!key.displaced_by.empty() && has_value(key.displaced_by)) return key.displaced_by;
    if (!key.replaced_by[0].empty() && std::ranges::all_of(key.replaced_by, has_value))
        return key.replaced_by[0];
    return std::nullopt;
}

/// The key that replaces this one or switches it off, if there is one.
inline std::optional<std::string_view> idled_by(const Settings& scenario, const Key& key) {
    if (const auto other = replaced_by(scenario, key)) return other;
    if (!key.needs.empty() && has_default(known_key(scenario, key.needs))) return key.needs;
    if (key.switched_by.empty() || scenario.varied.contains(key.switched_by)) return std::nullopt;
    const double level = *std::get<double*>(known_key(scenario, key.switched_by).member);
    return level == 0 ? std::optional{key.switched_by} : std::nullopt;
}

/// Adds a notice for each key that the user set to other than its default, but that another key
/// replaces or switches off.
inline void notice_idle_keys(const Settings& scenario, std::vector<std::string>& notices) {
    for (const Setting& key : keys_of(scenario)) {
        if (scenario.source_of(key.name) <= Source::preset || overruled_by(scenario, key) ||
            scenario.varied.contains(key.name))
            continue;
        const std::optional<std::string_view> cause = idled_by(scenario, key);
        if (!cause || has_default(key)) continue;
        // A caller who switches off what the file turns on is making a control run, not a mistake.
        const bool replaced = replaced_by(scenario, key).has_value();
        if (!replaced && scenario.source_of(*cause) > scenario.source_of(key.name)) continue;
        notices.push_back(
            join(key.name, " has no effect ", with_setting(scenario, *cause),
                 replaced ? join(" (", scenario.wording.assignment(*cause, "none"), " undoes that)")
                          : ""));
    }
}

}  // namespace padi::scenarios
