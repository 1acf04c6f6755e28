#pragma once

#include "campaign.hpp"
#include "output/report.hpp"

#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>

namespace padi::cli {

Report ensemble_report(const Campaign& campaign, const experiment::EnsemblePlan& plan,
                       const experiment::Ensemble& ensemble);

Report sensitivity_report(const Campaign& campaign, const experiment::SensitivityPlan& plan,
                          const experiment::Sensitivity& analysis);

}  // namespace padi::cli
