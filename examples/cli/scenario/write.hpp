#pragma once

#include "invocation.hpp"
#include "scenario.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

/// A key's value in TOML; empty if it has none.
std::string value_text(const Scenario& scenario, std::string_view key);

/// The keys that say how to read a weather file, where they differ from their defaults. A run.toml
/// leaves them out, as it has the temperatures themselves.
std::vector<Override> reader_settings(const WeatherOptions& options);

/// The scenario as a file to edit: each of its model's keys with its meaning and range. Those
/// without a value or an effect are commented out.
std::string commented_toml(const Scenario& scenario);

inline constexpr std::string_view run_toml_opening = "# The settings of a run.";

/// A run.toml: the settings that have an effect, and the versions. Give it `Plan::scenario`.
/// `remark` says how to repeat the run.
std::string run_toml(const Scenario& scenario,
                     std::string_view remark = "`padi run` on this file repeats it.");

/// The keys of the scenario's model, as a Markdown table for the manual.
std::string markdown_table(const Scenario& scenario);

}  // namespace padi::cli
