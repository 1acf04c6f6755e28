#pragma once

#include "scenario.hpp"

#include <padi/detail/key.hpp>

#include <optional>
#include <string_view>

// Scenario keys that hold one number: a constant curve, a steady temperature and a day among them.
namespace padi::cli {

struct NumericKey {
    detail::Range range;
    bool whole = false;
    std::optional<double> value;  ///< none if unset; a date as the `day` column counts it
};

/// Throws InvalidInput if the key is unknown, or holds anything but one number.
NumericKey numeric_key(const Scenario& scenario, std::string_view name);

/// Throws InvalidInput if the value is out of the key's range.
void set_number(Scenario& scenario, std::string_view name, double value);

/// Takes back the value of a key that has no default.
void unset_number(Scenario& scenario, std::string_view name);

}  // namespace padi::cli
