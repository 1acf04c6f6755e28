#pragma once

#include <padi/runner/design.hpp>
#include <padi/scenario/effects.hpp>
#include <padi/scenario/scenario.hpp>

#include <boost/algorithm/string/trim.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// The scenarios that a contrast compares. What is refused throws InvalidInput.
namespace padi::scenarios {

/// From KEY=V1,V2,... A comma within brackets or quotes is part of its value.
inline Across parse_across(std::string_view text, const Wording& wording) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos)
        refuse(wording.option("across"), " ", text, " is not of the form KEY=V1,V2,...");
    Across across{std::string{text.substr(0, equals)}, {""}};
    int depth = 0;
    char quote = 0;
    bool escaped = false;
    for (const char c : text.substr(equals + 1)) {
        std::string& value = across.values.back();
        if (quote == 0 && depth == 0 && c == ',') {
            across.values.emplace_back();
            continue;
        }
        if (quote != 0) {
            if (c == quote && !escaped) quote = 0;
            escaped = quote == '"' && c == '\\' && !escaped;
        } else if ((c == '"' || c == '\'') && (depth > 0 || value.empty())) {
            quote = c;
        } else {
            depth += int{c == '[' || c == '{'} - int{c == ']' || c == '}'};
        }
        if (c != ' ' || !value.empty()) value += c;
    }
    const auto is_space = [](char c) { return c == ' '; };
    boost::trim_if(across.key, is_space);
    for (std::string& value : across.values) boost::trim_if(value, is_space);
    return across;
}

/// One value of each key.
struct Combination {
    Scenario scenario;
    std::vector<std::string> values{};
};

inline void check_across(const Scenario& scenario, const Across& across) {
    const Settings& settings = scenario.settings();
    const Setting key = known_key(settings, across.key);
    if (key.is(settings.parameters.seed) || key.is(settings.parameters.replicate)) {
        refuse(key.name, " cannot be compared: ", settings.wording.option("replicates"),
               " takes care of chance");
    }
    if (key.is(settings.model)) refuse("model cannot be compared, as the models' columns differ");
    if (across.values.empty() || std::ranges::count(across.values, "") > 0)
        refuse(settings.wording.option("across"), " lacks a value of ", key.name);
    for (const std::string& value : across.values) {
        if (std::ranges::count(across.values, value) > 1)
            refuse(settings.wording.option("across"), " gives ", key.name, " = ", value, " twice");
    }
}

/// The last key changes fastest.
inline std::vector<Combination> combinations_of(const Scenario& scenario,
                                                const std::vector<Across>& keys) {
    const std::string option = scenario.settings().wording.option("across");
    if (keys.empty()) refuse("a contrast needs values to compare: give ", option);
    std::vector<Combination> all{{scenario}};
    for (const Across& across : keys) {
        if (std::ranges::count(keys, across.key, &Across::key) > 1)
            refuse(option, " names ", across.key, " twice");
        detail::require("the number of combinations", all.size() * across.values.size(), {0, 1000});
        std::vector<Combination> longer;
        for (const Combination& before : all) {
            check_across(before.scenario, across);
            for (const std::string& value : across.values) {
                Combination& next = longer.emplace_back(before);
                next.scenario.set(across.key, value);
                next.values.push_back(value);
            }
        }
        all = std::move(longer);
    }
    return all;
}

/// Equal rows for a key that no run reads would pass for a finding.
inline void require_some_effect(const std::vector<Combination>& all, std::string_view name) {
    std::optional<std::string_view> cause;
    for (const Combination& one : all) {
        const Settings& settings = one.scenario.settings();
        const Setting key = known_key(settings, name);
        cause = overruled_by(settings, key);
        if (!cause) cause = idled_by(settings, key);
        if (!cause) return;
    }
    refuse(name, " cannot be compared: it has no effect ",
           with_setting(all.back().scenario.settings(), *cause));
}

/// A combination's settings. Where kernels are compared, each sets the others' keys aside.
inline Settings settings_among(const Combination& one, const std::vector<Combination>& all) {
    Settings settings = one.scenario.settings();
    for (const Setting& key : keys_of(settings)) {
        const auto reads = [&](const Combination& other) {
            return !overruled_by(other.scenario.settings(), key);
        };
        if (overruled_by(settings, key) == "dispersal.kernel" && std::ranges::any_of(all, reads))
            settings.sources.erase(std::string{key.name});
    }
    refuse_contradictions(settings);
    return settings;
}

}  // namespace padi::scenarios
