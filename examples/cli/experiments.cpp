// `padi ensemble` and `padi sensitivity`. Under padi-mpi every rank runs them.

#include "commands.hpp"
#include "console.hpp"
#include "process.hpp"
#include "progress.hpp"
#include "translate.hpp"

#include <padi/files/experiment_files.hpp>

#include <optional>
#include <utility>

namespace padi::cli {
namespace {

using detail::join;
using detail::TextWriter;
using scenarios::Study;

Study make_study(const Invocation& in, experiment::Method method = {}) {
    return {load_scenario(in), run_options(in), in.threads * in.ranks.on_machine, in.vary, method};
}

/// For run.toml: the design, which is no part of a scenario.
std::string how_to_repeat(const Invocation& in, const Study& study) {
    std::vector<std::string> words{in.command == Command::ensemble ? "ensemble" : "sensitivity",
                                   "run.toml"};
    const auto add = [&](const char* flag, const auto& value) {
        words.insert(words.end(), {flag, join(value)});
    };
    if (!in.method.empty()) add("--method", in.method);
    for (const std::string& key : in.vary) add("--vary", key);
    if (in.samples) add("--samples", *in.samples);
    if (in.replicates) add("--replicates", *in.replicates);
    if (in.precision) add("--precision", *in.precision);
    if (!in.output.empty()) add("--output", in.output);
    if (study.needs_weather_file()) {
        // Files that are joined may differ only in their folders.
        const scenarios::Paths& files = study.plan().settings.weather_files;
        add("--weather", (files.size() == 1 ? files[0].filename() : files[0]).string());
        for (std::size_t i = 1; i < files.size(); ++i) add("--add-weather", files[i].string());
        for (const auto& [key, value] : study.reference().reader_settings)
            add("--set", join(key, "=", value));
    }
    return "This repeats the experiment: " + shell_command(words);
}

/// What one of the two commands does. The first of its tables is printed if there is no --out.
struct ExperimentCommand {
    scenarios::Experiment experiment;
    std::function<std::vector<std::string>()> notes;
    std::vector<scenarios::TableFile> tables;
    std::function<scenarios::Report()> report;
};

/// Does the runs, with a progress bar and with the journal of any `files`.
void do_runs(const Invocation& in, const Study& study, const scenarios::Experiment& experiment,
             scenarios::ExperimentFiles* files) {
    experiment::Options options = study.options();
    // Ranks on one machine look at its free memory at different moments, and the least offer
    // counts. Offering a little more than any run was planned for keeps the largest acceptable.
    if (!in.memory) options.memory += options.memory / 32;
    options.cluster = in.ranks.cluster;
    options.stop = &interrupted;
    if (files) options.journal = files->journal();

    fail_before_memory_runs_out(in);
    catch_interruptions();
    try {
        ProgressBar bar;
        bool begun = false;
        options.progress = [&](const experiment::Progress& runs) {
            if (!std::exchange(begun, true)) {
                say_each(study.notices());
                if (runs.recovered > 0)
                    say(join("picking up after ", runs.recovered, " finished runs"));
                if (files) files->begin(runs.recovered);
            }
            bar.show(static_cast<double>(runs.done) / static_cast<double>(runs.total),
                     join(runs.done, in.precision ? " of at most " : " of ", runs.total, " runs"));
        };
        experiment(options);
    } catch (const experiment::Stopped& stopped) {
        throw Interrupted{join("interrupted: ", stopped.what(),
                               files ? "; the same command picks up from there" : "",
                               files && in.force ? ", without --force" : "")};
    } catch (const InvalidInput& refusal) {
        const std::string cause = refusal.what();
        if (!files || !cause.starts_with(options.journal.string())) throw;
        throw InvalidInput{cause + " (--force starts afresh)"};
    }
}

void run_experiment(const Invocation& in, const Study& study, const ExperimentCommand& command) {
    std::optional<scenarios::ExperimentFiles> files;
    if (in.ranks.leads() && !in.out.empty()) {
        files.emplace(folder_options(in), study, command.experiment, command.tables,
                      how_to_repeat(in, study));
    }
    do_runs(in, study, command.experiment, files ? &*files : nullptr);
    if (!in.ranks.leads()) return;

    say_each(command.notes());
    if (!files) return print(detail::text_from(command.tables.front().put));
    const auto page = files->finish([&] {
        scenarios::Report report = command.report();
        report.repeat(shell_command(in.arguments));
        return report;
    });
    say("the report is " + page.string());
    if (interrupted)
        throw Interrupted{"interrupted after the tables, so the report may lack figures"};
}

}  // namespace

void ensemble_command(const Invocation& invocation) {
    Study study = make_study(invocation);
    const auto plan =
        plan_ensemble(study, *invocation.replicates, invocation.precision, invocation.output);
    experiment::Ensemble ensemble;
    run_experiment(
        invocation, study,
        {.experiment =
             [&](const auto& options) { ensemble = experiment::ensemble(study, plan, options); },
         .notes =
             [&] {
                 std::vector<std::string> notes = ensemble.notes;
                 if (ensemble.precise)
                     notes.push_back(
                         join("the precision took ", ensemble.replicates.size(), " replicates"));
                 return notes;
             },
         .tables = {{"summary.csv", [&](TextWriter& out) { put_summary(out, study, ensemble); }},
                    {"replicates.csv",
                     [&](TextWriter& out) { put_replicates(out, study, ensemble.replicates); }}},
         .report = [&] { return ensemble_report(study, plan, ensemble, &interrupted); }});
}

void sensitivity_command(const Invocation& invocation) {
    const experiment::Method method = method_named(invocation.method, flag_wording);
    Study study = make_study(invocation, method);
    const auto plan = plan_sensitivity(study, method, invocation.output, invocation.replicates,
                                       invocation.samples);
    experiment::Sensitivity analysis;
    run_experiment(
        invocation, study,
        {.experiment =
             [&](const auto& options) { analysis = run_sensitivity(study, plan, options); },
         .notes = [&] { return analysis.notes; },
         .tables = {{"indices.csv",
                     [&](TextWriter& out) { scenarios::put_indices(out, analysis); }},
                    {"runs.csv", [&](TextWriter& out) { put_runs(out, study, plan, analysis); }}},
         .report = [&] { return sensitivity_report(study, plan, analysis); }});
}

}  // namespace padi::cli
