#pragma once

#include "invocation.hpp"
#include "plan.hpp"

#include <padi/experiment/plans.hpp>

#include <filesystem>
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

    /// The scenario before any key is varied. A key that had no value has its range's low end.
    const Plan& reference() const { return reference_; }

    /// The same without those values, for a run.toml.
    Scenario as_given() const;

    /// The reference's notices, and those that only the end of a factor's range brings.
    const std::vector<std::string>& notices() const { return notices_; }

    /// Whether some runs start before the reference's first temperature, which a run.toml lacks.
    bool varies_start_in_file() const { return earliest_.has_value(); }
    const std::filesystem::path& weather_file() const { return given_.weather_file; }

    /// The scenario with a value for each factor. Throws InvalidInput.
    Plan plan_at(std::span<const double> values) const;

    /// Differs between studies whose runs can differ.
    std::string fingerprint() const;

private:
    void notice_ends_of_ranges(experiment::Method method);

    Scenario given_;
    Scenario scenario_;
    std::vector<experiment::Factor> factors_;

    /// The day of the first temperature, if a weather file was read for several starts.
    std::optional<Date> earliest_;
    Plan reference_;
    std::vector<std::string> notices_;
};

}  // namespace padi::cli
