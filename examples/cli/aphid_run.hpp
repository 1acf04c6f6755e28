#pragma once

#include "history.hpp"
#include "invocation.hpp"
#include "layouts/engine.hpp"
#include "plan.hpp"

#include <istream>
#include <memory>
#include <vector>

namespace padi::cli {

/// A run of the aphid model, ready for its next day.
struct AphidRun {
    Plan plan;
    int last = 0;  ///< the number of days after which it stops
    std::vector<DayRecord> days;
    std::unique_ptr<Engine> engine;
    std::vector<Override> reader_settings;  ///< with which its weather file was read
    bool changed_on_resume = false;         ///< if so, its scenario alone no longer repeats it
};

// Both make every check that can be made before the first day, and throw InvalidInput.
AphidRun start_run(const Invocation& invocation, Plan plan);
AphidRun restore_run(const Invocation& invocation, std::istream& checkpoint);

}  // namespace padi::cli
