#pragma once

#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/design.hpp>
#include <padi/experiment/detail/morris.hpp>
#include <padi/experiment/detail/oat.hpp>
#include <padi/experiment/detail/run_batch.hpp>
#include <padi/experiment/detail/sobol.hpp>
#include <padi/experiment/model.hpp>
#include <padi/experiment/options.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>

#include <cstddef>
#include <span>
#include <utility>

namespace padi::experiment {

namespace detail {

/// A method's constructor lays out the sets, and its `analyse` reads their outputs.
template <class Analysis, Model M>
Sensitivity analyse_with(const M& model, const SensitivityPlan& plan, const Options& options) {
    Sensitivity result;
    const Analysis analysis{plan, result};
    const auto locate = [&](std::size_t index) {
        const Set& set = result.sets[index / plan.replicates];
        return std::pair{std::span{set.values}, set.first_replicate + index % plan.replicates};
    };

    Batch batch;
    batch.identity = identity_of(plan, result.sets);
    batch.sets = result.sets.size();
    batch.replicates = plan.replicates;
    batch.check = [&] {
        for (const auto& corner : corners_of(analysis.ranges()))
            check_at(model, plan.factors, corner);
        for (const Set& set : result.sets) check_at(model, plan.factors, set.values);
    };
    batch.memory = [&](std::size_t set) { return memory(model, result.sets[set].values); };
    batch.name = [&](std::size_t index) {
        const auto [values, replicate] = locate(index);
        return join("replicate ", replicate, " at ", describe(plan.factors, values));
    };
    batch.run = [&](std::size_t index, Run run) {
        const auto [values, replicate] = locate(index);
        run.values = values;
        run.key = key_of(plan.seed, replicate);
        return last_of(table_of(model, run), plan.column);
    };

    const Outputs outputs = run_batch(batch, options);
    if (outputs.size() == 0) return {};
    share_out(outputs, plan.replicates, result);
    analysis.analyse(result);
    return result;
}

}  // namespace detail

/// Measures how much each factor moves one column of the last row of a model's table. On a cluster
/// every rank must call it, and all but rank 0 get an empty result.
///
/// Throws InvalidInput, before any run, if the plan, a factor's range or the journal is refused.
/// Throws Stopped once `Options::stop` is set, and std::runtime_error if a run fails or the journal
/// cannot be written. An InvalidInput from a run keeps its type.
template <Model M>
Sensitivity sensitivity(const M& model, const SensitivityPlan& plan, const Options& options = {}) {
    detail::check_plan(plan);
    switch (plan.method) {
        case Method::oat:
            return detail::analyse_with<detail::OneAtATime>(model, plan, options);
        case Method::morris:
            return detail::analyse_with<detail::Morris>(model, plan, options);
        case Method::sobol:
            return detail::analyse_with<detail::Sobol>(model, plan, options);
    }
    throw InvalidInput{"the method is none of oat, morris and sobol"};
}

}  // namespace padi::experiment
