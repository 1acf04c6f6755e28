#pragma once

#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/run_batch.hpp>
#include <padi/experiment/detail/summary.hpp>
#include <padi/experiment/model.hpp>
#include <padi/experiment/options.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>

#include <cstddef>
#include <functional>

namespace padi::experiment {

/// Runs replicates 0, 1, 2… of a model, and summarises each cell of its table. All replicates must
/// give tables of one shape. On a cluster every rank must call it, and all but rank 0 get an empty
/// result.
///
/// Throws InvalidInput if the plan, its values or the journal is refused. Throws Stopped once
/// `Options::stop` is set, and std::runtime_error if a run fails or the journal cannot be written.
/// An InvalidInput from a run keeps its type.
template <Model M>
Ensemble ensemble(const M& model, const EnsemblePlan& plan, const Options& options = {}) {
    detail::require("replicates", plan.replicates, {1, detail::most_runs});

    detail::Batch batch;
    // The count and the precision are left out, so that a longer ensemble can extend a shorter.
    batch.identity = detail::join("ensemble of seed ", plan.seed);
    for (const double value : plan.values) batch.identity += detail::join(", ", value);
    batch.extent =
        detail::join(plan.replicates, " to ", plan.precision.value_or(0), " in ", plan.column);
    batch.replicates = plan.replicates;
    batch.check = [&] { detail::check(model, plan.values); };
    batch.memory = [&](std::size_t) { return detail::memory(model, plan.values); };
    batch.name = [](std::size_t index) { return detail::join("replicate ", index); };
    batch.run = [&](std::size_t index, Run run) {
        run.values = plan.values;
        run.key = detail::key_of(plan.seed, index);
        Table table = detail::table_of(model, run);
        if (plan.precision) detail::require_column(table, plan.column);
        return table;
    };

    detail::PrecisionRule rule{plan};
    if (plan.precision) batch.enough = std::ref(rule);

    Ensemble result;
    result.replicates = detail::run_batch(batch, options);
    if (result.replicates.size() == 0) return result;

    result.summary = detail::summarise(result.replicates);
    result.precise = rule.met();
    if (result.replicates.size() == 1) {
        result.notes.emplace_back(
            "One replicate says nothing of the spread: the sd and the interval's width are given "
            "as 0.");
    }
    rule.explain(result.notes);
    if (result.replicates.size() > 1 && !detail::any_spread(result.summary)) {
        result.notes.emplace_back(
            "Every replicate is the same: the model is deterministic, or ignores the replicate's "
            "number.");
    }
    return result;
}

}  // namespace padi::experiment
