#pragma once

#include "farm.hpp"
#include "output/report.hpp"

#include <string_view>

namespace padi::cli {

inline constexpr std::string_view farm_title = "Sea bass and their gill parasite";
inline constexpr std::string_view farm_day_label = "Day since stocking";

/// Runs a plan to draw it. Throws Interrupted after a signal.
FarmHistory run_for_report(const Plan& plan, bool burdens);

/// The distribution of burdens through time. `whose` names the run, as "in replicate 0".
HeatMap burden_map(const Plan& plan, const FarmHistory& history, std::string_view whose);

/// Says what the model is not.
void add_farm_warning(Report& report);

/// The page of a single run, whose history has its burdens and at least one step.
Report farm_report(const Plan& plan, const FarmHistory& history);

}  // namespace padi::cli
