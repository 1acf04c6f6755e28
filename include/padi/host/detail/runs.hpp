#pragma once

#include <padi/host/detail/background_task.hpp>
#include <padi/host/detail/checkpoints.hpp>
#include <padi/host/detail/run_outcome.hpp>
#include <padi/host/detail/settings.hpp>

#include <numeric>
#include <optional>
#include <utility>
#include <vector>

// The tasks that take one run to its end.
namespace padi::host {

/// Returns false if the host stopped it.
inline bool run_with_progress(Runner& runner, TaskState& task) {
    const Results& results = runner.results();
    std::vector<double> spent = runner.model().costs(*results.plan, results.last);
    std::fill_n(spent.begin(), results.rows(), 0);
    std::partial_sum(spent.begin(), spent.end(), spent.begin());
    const auto days = static_cast<std::size_t>(results.plan->season.days_per_step);
    const std::string_view population = results.facts->featured.front();
    const std::size_t place = results.place_of(population, "column");
    runner.run([&](const Runner&) {
        const std::size_t done = results.rows();
        task.set_progress(
            spent[done - 1] / spent.back(),
            join("day ", done * days, " of ", results.last * days, ", ",
                 detail::readable(results.values[(done - 1) * results.kept().size() + place]), " ",
                 population));
        return !task.stop;
    });
    return !task.stop;
}

/// Saves the run at its end, if the argument `checkpoint` names a file.
inline Outcome finish(Runner runner, const Arguments& arguments, TaskState& task) {
    std::optional<scenarios::CheckpointFile> file;
    if (arguments.has("checkpoint"))
        file = checkpoint_file(arguments, "checkpoint", runner.results().plan->settings);
    task.add_notices(runner.results().notices());
    if (!run_with_progress(runner, task)) return {};
    if (file) file->save(runner);
    return outcome_of(runner.results(), runner.field());
}

inline Outcome run_task(const Arguments& arguments, TaskState& task) {
    const Scenario scenario = scenario_of(arguments);
    RunOptions options = arguments.run_options();
    // The zones' table is kept with a run's history.
    options.resumable |= arguments.has("checkpoint") || !scenario.settings().zones.empty();
    return finish(Runner{scenario, options}, arguments, task);
}

inline Outcome resume_task(const Arguments& arguments, TaskState& task) {
    const RunOptions options = arguments.run_options(true);
    const auto resume = [&](std::istream& checkpoint) {
        const auto change = [&](Scenario& scenario) {
            apply_settings(scenario, arguments["settings"], arguments);
        };
        return Runner::resume(checkpoint, options, change, arguments.wording);
    };
    return finish(from_checkpoint_file(arguments, resume), arguments, task);
}

inline Outcome report_task(const Arguments& arguments, TaskState& task) {
    Repeat repeat = read_recipe(arguments.text("recipe"), arguments.wording);
    RunOptions options = arguments.run_options(true);
    options.until = repeat.until;
    Runner runner{scenarios::prepared(std::move(repeat.plan), options)};
    if (!run_with_progress(runner, task)) return {};
    return {.report = page_text(scenarios::run_report(runner.results(), {}, &task.stop))};
}

}  // namespace padi::host
