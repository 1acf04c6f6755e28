// `padi ensemble`, `sensitivity`, `contrast` and `fit`. Under padi-mpi every rank runs them.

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
using scenarios::Design;
using scenarios::Experiment;

Design design_of(const Invocation& in) {
    Design design = in.design;
    for (const std::string& text : in.across)
        design.across.push_back(parse_across(text, flag_wording));
    return design;
}

/// For run.toml: the design, which is no part of a scenario.
std::string how_to_repeat(const Invocation& in, const Experiment& experiment) {
    const Design& design = in.design;
    const scenarios::FitDesign& fit = design.fit;
    std::vector<std::string> words{in.command_name, "run.toml"};
    const auto add = [&](const char* flag, const std::string& value) {
        if (!value.empty()) words.insert(words.end(), {flag, value});
    };
    const auto add_number = [&](const char* flag, const auto& number) {
        if (number) add(flag, join(*number));
    };
    add("--method", design.method);
    for (const std::string& key : design.vary) add("--vary", key);
    for (const std::string& key : in.across) add("--across", key);
    add("--years", design.years);
    add_number("--samples", design.samples);
    add_number("--replicates", design.replicates);
    add_number("--precision", design.precision);
    add("--output", design.output);
    add("--observed", fit.observed.file.string());
    add("--check", fit.check.file.string());
    add("--fit-until", fit.fit_until);
    for (const std::string& column : fit.reading.columns) add("--columns", column);
    add("--site", fit.reading.site);
    add("--date-format", fit.reading.date_format);
    add_number("--particles", fit.particles);
    add_number("--runs", fit.runs);
    if (experiment.weather) {
        // Files that are joined may differ only in their folders.
        const auto& [files, settings] = *experiment.weather;
        add("--weather", (files.size() == 1 ? files[0].filename() : files[0]).string());
        for (std::size_t i = 1; i < files.size(); ++i) add("--add-weather", files[i].string());
        for (const auto& [key, value] : settings) add("--set", join(key, "=", value));
    }
    return "This repeats the experiment: " + shell_command(words);
}

/// Does the runs, with a progress bar and with the journal of any `files`.
void do_runs(const Invocation& in, const Experiment& experiment,
             scenarios::ExperimentFiles* files) {
    experiment::Options options = experiment.options;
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
                say_each(experiment.notices);
                if (runs.recovered > 0)
                    say(join("picking up after ", runs.recovered, " finished runs"));
                if (files) files->begin(runs.recovered);
            }
            bar.show(
                static_cast<double>(runs.done) / static_cast<double>(runs.total),
                join(runs.done,
                     in.design.precision || in.design.kind == Design::Kind::fit ? " of at most "
                                                                                : " of ",
                     runs.total, " runs"));
        };
        experiment.run(options);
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

}  // namespace

void experiment_command(const Invocation& in) {
    const Experiment experiment = make_experiment(load_scenario(in), design_of(in), run_options(in),
                                                  in.threads * in.ranks.on_machine);
    std::optional<scenarios::ExperimentFiles> files;
    if (in.ranks.leads() && !in.out.empty())
        files.emplace(folder_options(in), experiment, how_to_repeat(in, experiment));
    do_runs(in, experiment, files ? &*files : nullptr);
    if (!in.ranks.leads()) return;

    say_each(experiment.notes());
    if (!files) return print(detail::text_from(experiment.tables.front().put));
    const auto page = files->finish([&] {
        scenarios::Report report = experiment.report(&interrupted);
        report.repeat(shell_command(in.arguments));
        return report;
    });
    say("the report is " + page.string());
    if (interrupted)
        throw Interrupted{"interrupted after the tables, so the report may lack figures"};
}

}  // namespace padi::cli
