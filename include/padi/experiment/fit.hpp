#pragma once

#include <padi/experiment/detail/fit/findings.hpp>
#include <padi/experiment/detail/fit/fit_runs.hpp>
#include <padi/experiment/detail/fit/sampler.hpp>
#include <padi/experiment/model.hpp>
#include <padi/experiment/options.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace padi::experiment {

/// Samples the posterior of a model's values, given observations of its table, by sequential Monte
/// Carlo. Observations with a known error enter through their likelihood, and the others through
/// their distance from a run (approximate Bayesian computation). On a cluster every rank must call
/// it, and all but rank 0 get an empty result.
///
/// Throws InvalidInput if the plan, a prior's range or the journal is refused. Throws Stopped once
/// `Options::stop` is set, and std::runtime_error if a run fails or the journal cannot be written.
/// An InvalidInput from a run keeps its type.
template <Model M>
Fit fit(const M& model, const FitPlan& plan, const Options& options = {}) {
    detail::check_priors(plan.priors);
    detail::require("particles", plan.particles, {10, 1e5});
    const detail::Evidence evidence{plan.observations};
    // A likelihood takes only the runs that it needs, and a distance takes all that it is given.
    const std::size_t usual = (evidence.with_error().empty() ? 20 : 60) * (plan.priors.size() + 1);
    const std::size_t most =
        plan.runs.value_or(std::min<std::size_t>(usual * plan.particles, 100'000'000));
    detail::require("runs", most, {4 * static_cast<double>(plan.particles), detail::most_runs});
    const std::size_t predictions = std::min<std::size_t>(plan.particles, 200);

    detail::FitRuns runs{model, plan, options, most};
    const detail::Sampler sampler{
        plan, evidence, most - predictions,
        [&](const std::vector<detail::Point>& points) { return runs.misfits(points, evidence); }};
    std::vector<detail::Point> chosen;
    const std::size_t at_each = evidence.without_error().empty() ? 1 : 2;  // two show the chance
    for (std::size_t i = 0; i < predictions; ++i)
        chosen.push_back(sampler.points()[(i - i % at_each) * plan.particles / predictions]);
    Fit result{.predictions = runs.tables(chosen),
               .runs = runs.count(),
               .power = sampler.power(),
               .tolerance = sampler.tolerance()};
    if (options.cluster != nullptr && options.cluster->rank() != 0) return {};

    detail::summarise_posterior(plan, sampler.points(), result);
    detail::Findings{plan, evidence, sampler, result}.write();
    return result;
}

}  // namespace padi::experiment
