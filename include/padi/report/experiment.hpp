#pragma once

#include <padi/report/contrast_report.hpp>
#include <padi/report/ensemble_report.hpp>
#include <padi/report/fit_report.hpp>
#include <padi/report/sensitivity_report.hpp>
#include <padi/runner/design.hpp>

#include <array>
#include <atomic>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// The four experiments on a scenario, in one form for every front.
namespace padi::scenarios {

/// A file's name, and what puts its text.
struct TableFile {
    std::string name;
    std::function<void(detail::TextWriter&)> put;
};

/// An experiment that has been planned. Its functions keep alive all that they need.
struct Experiment {
    experiment::Options options{};  ///< with the threads, the memory and the fingerprint
    std::vector<std::string> notices{};

    /// For a results folder: the scenario with all the files that are read, and its run.toml under
    /// a remark. If that needs the weather files too, `weather` has them and their settings.
    Settings settings{};
    std::function<std::string(std::string_view remark)> run_toml{};
    std::optional<std::pair<Paths, KeyValues>> weather{};

    /// Does the runs, and throws as the library's experiments do. The rest may be called after it,
    /// on rank 0.
    std::function<void(const experiment::Options&)> run{};
    std::function<std::vector<std::string>()> notes{};
    std::vector<TableFile> tables{};  ///< the first is the main one

    /// Once `stop` is set, it does without the figures that need another run.
    std::function<Report(const std::atomic<bool>* stop)> report{};
};

/// All but what depends on the kind.
inline Experiment experiment_on(const std::shared_ptr<const Study>& study) {
    Experiment made{
        study->options(), study->notices(), study->plan().settings,
        [study](std::string_view remark) { return run_toml(study->as_given(), remark); }};
    if (study->needs_weather_file())
        made.weather = {made.settings.weather_files, study->reference().reader_settings};
    return made;
}

inline Experiment make_ensemble(const Scenario& scenario, const Design& design,
                                const RunOptions& options, int cores) {
    const auto study = std::make_shared<Study>(scenario, options, cores);
    const auto plan =
        plan_ensemble(*study, design.replicates.value_or(experiment::EnsemblePlan{}.replicates),
                      design.precision, design.output);
    const auto result = std::make_shared<experiment::Ensemble>();
    Experiment made = experiment_on(study);
    made.run = [=](const auto& how) { *result = experiment::ensemble(*study, plan, how); };
    made.notes = [=] {
        std::vector<std::string> notes = result->notes;
        if (result->precise)
            notes.push_back(join("the precision took ", result->replicates.size(), " replicates"));
        return notes;
    };
    made.tables = {
        {"summary.csv", [=](auto& out) { put_summary(out, *study, *result); }},
        {"replicates.csv", [=](auto& out) { put_replicates(out, *study, result->replicates); }}};
    made.report = [=](const auto* stop) { return ensemble_report(*study, plan, *result, stop); };
    return made;
}

inline Experiment make_sensitivity(const Scenario& scenario, const Design& design,
                                   const RunOptions& options, int cores) {
    const experiment::Method method = method_named(design.method, scenario.settings().wording);
    const auto study = std::make_shared<Study>(scenario, options, cores, design.vary, method);
    const auto plan =
        plan_sensitivity(*study, method, design.output, design.replicates, design.samples);
    const auto result = std::make_shared<experiment::Sensitivity>();
    Experiment made = experiment_on(study);
    made.run = [=](const auto& how) { *result = run_sensitivity(*study, plan, how); };
    made.notes = [=] { return result->notes; };
    made.tables = {{"indices.csv", [=](auto& out) { put_indices(out, *result); }},
                   {"runs.csv", [=](auto& out) { put_runs(out, *study, plan, *result); }}};
    made.report = [=](const auto*) { return sensitivity_report(*study, plan, *result); };
    return made;
}

inline Experiment make_contrast(const Scenario& scenario, const Design& design,
                                const RunOptions& options, int cores) {
    const auto study = std::make_shared<const ContrastStudy>(
        scenario, options, cores, design.across, design.years, design.output, design.replicates);
    const auto result = std::make_shared<experiment::Contrast>();
    Experiment made{study->options(), study->notices(), scenario.settings()};
    made.settings.other_files = study->inputs();
    // The choices and the years need the preset and the files, so it cannot stand alone.
    made.run_toml = [given = without_replicate(scenario.settings())](std::string_view remark) {
        return join(run_toml_opening, given_toml(with_absolute_paths(given), remark),
                    versions_table());
    };
    made.run = [=](const auto& how) { *result = experiment::contrast(*study, study->plan(), how); };
    made.notes = [=] { return result->notes; };
    made.tables = {{"contrast.csv", [=](auto& out) { put_choices(out, *study, *result); }},
                   {"runs.csv", [=](auto& out) { put_runs(out, *study, *result); }}};
    // A report is passed on, so it names files without their folders.
    Settings shown = without_replicate(scenario.settings());
    shown.for_each_path([](std::filesystem::path& path) { path = path.filename(); });
    made.report = [=, toml = given_toml(shown, "The scenario of a contrast.")](const auto*) {
        return ContrastReport{*study, *result, toml}.take();
    };
    return made;
}

inline Experiment make_fit(const Scenario& scenario, const Design& design,
                           const RunOptions& options, int cores) {
    const auto model =
        std::make_shared<const FitStudy>(scenario, options, cores, design.vary, design.fit);
    const auto result = std::make_shared<experiment::Fit>();
    Experiment made = experiment_on({model, &model->study()});
    made.notices.insert(made.notices.end(), model->notices().begin(), model->notices().end());
    made.settings.other_files.insert(made.settings.other_files.end(),
                                     {design.fit.observed.file, design.fit.check.file});
    made.run = [=](const auto& how) { *result = experiment::fit(*model, model->plan(), how); };
    made.notes = [=] { return result->notes; };
    made.tables = {{"posterior.csv", [=](auto& out) { put_posteriors(out, *model, *result); }},
                   {"samples.csv", [=](auto& out) { put_samples(out, *model, *result); }},
                   {"expected.csv", [=](auto& out) { put_expected(out, *model, *result); }},
                   {"predictions.csv", [=](auto& out) { put_predictions(out, *model, *result); }},
                   {"fitted.toml", [=](auto& out) { out.put(fitted_toml(*model, *result)); }}};
    made.report = [=](const auto*) { return fit_report(*model, *result); };
    return made;
}

/// Reads the input and plans the runs. The memory of the `options` is for all runs side by side, on
/// the machine's `cores`. Throws InvalidInput.
inline Experiment make_experiment(const Scenario& scenario, const Design& design,
                                  const RunOptions& options, int cores) {
    constexpr std::array makers{make_ensemble, make_sensitivity, make_contrast, make_fit};
    return makers.at(static_cast<std::size_t>(design.kind))(scenario, design, options, cores);
}

}  // namespace padi::scenarios
