#pragma once

#include <padi/host/detail/background_task.hpp>
#include <padi/host/detail/design.hpp>
#include <padi/host/detail/experiment_figures.hpp>
#include <padi/host/detail/run_outcome.hpp>

#include <array>
#include <cstddef>
#include <filesystem>
#include <string>

// The tasks that do many runs.
namespace padi::host {

inline Outcome outcome_of(const scenarios::Experiment& done, const Design& design, std::size_t runs,
                          const TaskState& task) {
    constexpr std::array kinds{"an ensemble", "a sensitivity analysis", "a contrast", "a fit"};
    Outcome outcome{.title = title_of(done.settings),
                    .summary = join(kinds.at(static_cast<std::size_t>(design.kind)), " of ",
                                    detail::readable(runs), runs == 1 ? " run" : " runs"),
                    .report = page_text(done.report(&task.stop))};
    for (const scenarios::TableFile& file : done.tables) {
        const std::filesystem::path name = file.name;
        const std::string text = detail::text_from(file.put);
        if (outcome.tables.empty()) outcome.figure = experiment_figure(text, design, done.settings);
        if (name.extension() == ".csv") {
            outcome.tables.push_back(read_table(name.stem().string(), text));
        } else {
            outcome.fitted = text;
        }
    }
    return outcome;
}

template <Design::Kind Kind>
Outcome experiment_task(const Arguments& arguments, TaskState& task) {
    Scenario scenario = scenario_of(arguments);
    const Design design = design_of(Kind, arguments, scenario);
    const RunOptions how = arguments.run_options();
    const scenarios::Experiment planned = make_experiment(scenario, design, how, how.threads);
    task.add_notices(planned.notices);

    std::size_t runs = 0;
    experiment::Options options = planned.options;
    options.stop = &task.stop;
    options.progress = [&](const experiment::Progress& so_far) {
        runs = so_far.done;
        const bool open = design.precision || Kind == Design::Kind::fit;
        task.set_progress(static_cast<double>(runs) / static_cast<double>(so_far.total),
                          join(runs, open ? " of at most " : " of ", so_far.total, " runs"));
    };
    planned.run(options);
    task.add_notices(planned.notes());
    return outcome_of(planned, design, runs, task);
}

}  // namespace padi::host
