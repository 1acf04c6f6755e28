#pragma once

#include "animation.hpp"
#include "aphid_run.hpp"
#include "invocation.hpp"
#include "report.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

/// What the report of an aphid run is made from.
struct RunStory {
    const Invocation& invocation;
    const AphidRun& run;
    const Animation& animation;
    const std::vector<double>& seconds;  ///< one for each day to report
    std::string settings;                ///< run.toml
    std::string_view stopped;            ///< why it ended early, if it did
};

Report run_report(const RunStory& story);

/// "1,234 of 10,000 plants infected (12.3 %), and 5,678 aphids".
std::string outcome_text(const Census& census, const Field& field);

}  // namespace padi::cli
