#pragma once

#include "scenario.hpp"

#include <optional>
#include <string>
#include <string_view>

// Settings that are allowed, and yet change nothing.
namespace padi::cli {

/// "with KEY = VALUE", cut short if the value is long.
std::string with_setting(const Scenario& scenario, std::string_view key);

/// The setting that replaces a key or switches it off, if there is one. Unlike a key that is
/// `overruled_by` another, it may stay in a scenario.
std::optional<std::string_view> idled_by(const Scenario& scenario, std::string_view key);

/// Adds a notice for each such key that was given a value of its own.
void notice_idle_keys(Scenario& scenario);

}  // namespace padi::cli
