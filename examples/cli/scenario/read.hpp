#pragma once

#include "../invocation.hpp"
#include "scenario.hpp"

#include <filesystem>
#include <string_view>
#include <vector>

// All of these throw InvalidInput, which names the key, the value and what is allowed.
namespace padi::cli {

/// A scenario from the bytes of a TOML file. Its `name` starts each message, and anchors its paths.
Scenario parse_scenario(std::string_view bytes, const std::filesystem::path& name);

/// Applies the command line's settings, and refuses any setting that another leaves without effect.
void apply_overrides(Scenario& scenario, const std::vector<Override>& overrides);

/// The command's scenario file, or the defaults, with its overrides.
Scenario load_scenario(const Invocation& invocation);

}  // namespace padi::cli
