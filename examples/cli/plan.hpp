#pragma once

#include "kernel.hpp"
#include "scenario/scenario.hpp"
#include "scenario/season.hpp"

#include <padi/parameters.hpp>

#include <span>

namespace padi::cli {

/// A scenario that has passed every check, in the form that the library takes.
struct Plan {
    Scenario scenario;  ///< with its weather taken in, and with all notices
    Season season;
    Parameters parameters;  ///< for the aphid model, with the sprays on the simulation's clock
    ChosenKernel kernel;
    seabass::Parameters farm;  ///< for the sea bass model, with the seed and replicate
};

/// Reads the weather file, if there is one. Throws InvalidInput. The file need not cover the days
/// whose temperatures are `past`.
Plan make_plan(Scenario scenario, std::span<const double> past = {});

}  // namespace padi::cli
