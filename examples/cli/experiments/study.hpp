#pragma once

#include "invocation.hpp"
#include "plan.hpp"

#include <padi/experiment/plans.hpp>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace padi::cli {

/// An experiment's scenario, with the keys that it varies.
class Study {
public:
    /// Reads the scenario and its weather file, once for all runs. Throws InvalidInput.
    explicit Study(const Invocation& invocation);

    /// One for each --vary, in the order given.
    const std::vector<experiment::Factor>& factors() const { return factors_; }

    /// The scenario as it was given.
    const Plan& reference() const { return reference_; }

    /// The scenario with a value for each factor. Throws InvalidInput.
    Plan plan_at(std::span<const double> values) const;

    /// Differs between studies whose runs can differ.
    std::string fingerprint() const;

private:
    Scenario scenario_;
    std::vector<experiment::Factor> factors_;

    /// The day of the first temperature, if a weather file was read for several starts.
    std::optional<Date> earliest_;
    Plan reference_;
};

}  // namespace padi::cli
