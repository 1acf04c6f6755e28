#pragma once

#include "invocation.hpp"
#include "scenario/scenario.hpp"

#include <padi/experiment/plans.hpp>

#include <vector>

// From --method and --vary to the library's terms. What is refused throws InvalidInput.
namespace padi::cli {

experiment::Method method_of(const Invocation& invocation);

/// A key that has no value in the scenario is given the low end of its range.
std::vector<experiment::Factor> factors_of(const Invocation& invocation, Scenario& scenario);

/// The least and the greatest value that the method gives a factor.
experiment::Interval reach_of(const experiment::Factor& factor, experiment::Method method);

}  // namespace padi::cli
