#include "idle.hpp"

#include "keys.hpp"
#include "write.hpp"

#include <array>
#include <utility>

namespace padi::cli {
namespace {

/// Each first key is ignored while the second has a value.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> replacements{{
    {"immigration.per_plant_per_day", "immigration.counts"},
    {"immigration.days", "immigration.counts"},
    {"aphid.nymph_degree_days", "aphid.nymph_development"},
    {"aphid.adult_degree_days", "aphid.adult_ageing"},
    {"aphid.births_per_degree_day", "aphid.fecundity"},
}};

std::optional<std::string_view> replaced_by(const Scenario& scenario, std::string_view key) {
    for (const auto& [replaced, by] : replacements) {
        if (key == replaced && !value_text(scenario, by).empty()) return by;
    }
    const AphidBiology& aphid = scenario.parameters.aphid;
    const bool all_curves = aphid.nymph_development && aphid.adult_ageing && aphid.fecundity;
    if (all_curves && (key == "aphid.base_temperature" || key == "aphid.upper_temperature")) {
        return "aphid.nymph_development";
    }
    return std::nullopt;
}

}  // namespace

std::string with_setting(const Scenario& scenario, std::string_view key) {
    const std::string value = value_text(scenario, key);
    const bool list = value.starts_with('[');
    return detail::join("with ", key, " = ",
                        list && value.size() > 30 ? "[...]" : value.substr(0, 80));
}

std::optional<std::string_view> idled_by(const Scenario& scenario, std::string_view key) {
    const auto off = [&](std::string_view name) {
        return key != name && value_text(scenario, name) == "0" && !scenario.varied.contains(name);
    };
    if (key == "dispersal.wind_towards" && off("dispersal.wind_concentration")) {
        return "dispersal.wind_concentration";
    }
    if (key == "seabass.warmest_day" && off("seabass.amplitude")) return "seabass.amplitude";
    if (key.starts_with("spray_rule.") && off("spray_rule.kill")) return "spray_rule.kill";
    return replaced_by(scenario, key);
}

void notice_idle_keys(Scenario& scenario) {
    const Scenario defaults;
    for (const auto& [key, source] : scenario.sources) {
        const std::optional<std::string_view> cause = idled_by(scenario, key);
        if (!cause || overruled_by(scenario, key)) continue;
        if (value_text(scenario, key) == value_text(defaults, key)) continue;
        // A switch that the command line turns off is a control run, and no slip.
        const bool replaced = replaced_by(scenario, key).has_value();
        if (!replaced && scenario.source_of(*cause) > source) continue;
        scenario.notices.push_back(
            detail::join(key, " has no effect ", with_setting(scenario, *cause),
                         replaced ? detail::join(" (--set ", *cause, "=none undoes that)") : ""));
    }
}

}  // namespace padi::cli
