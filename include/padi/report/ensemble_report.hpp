#pragma once

#include <padi/report/run_report.hpp>
#include <padi/runner/experiments.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace padi::scenarios {

/// An experiment's report, with its title and its notes.
inline Report start_report(const Study& study, std::string_view subtitle,
                           const std::vector<std::string>& notes) {
    const std::string& title = study.plan().settings.title;
    Report report{title.empty() ? study.reference().facts->title : title, subtitle,
                  run_toml(study.as_given())};
    for (const std::string& note : notes) report.note(note);
    return report;
}

/// "Plants infected" for plants_infected.
inline std::string variable_label(std::string_view variable) {
    std::string label{variable};
    std::replace(label.begin(), label.end(), '_', ' ');
    label.front() = static_cast<char>(label.front() - 'a' + 'A');
    return label;
}

inline std::vector<Series> bands_of(const experiment::Ensemble& ensemble, std::size_t column,
                                    const std::vector<double>& days) {
    Series spread{.name = "Middle 90 % of the replicates", .x = days, .colour = 0};
    Series mean{.name = "Mean, with its 95 % interval", .x = days, .colour = 0};
    for (const auto& row : ensemble.summary) {
        const experiment::Summary& summary = row[column];
        spread.low.push_back(summary.q05);
        spread.high.push_back(summary.q95);
        mean.y.push_back(summary.mean);
        mean.low.push_back(summary.ci_low);
        mean.high.push_back(summary.ci_high);
    }
    return {spread, mean};
}

/// Once `stop` is set, it does without the figures that need another run.
inline Report ensemble_report(const Study& study, const experiment::EnsemblePlan& plan,
                              const experiment::Ensemble& ensemble,
                              const std::atomic<bool>* stop = nullptr) {
    const Results& reference = study.reference();
    const experiment::Outputs& runs = ensemble.replicates;
    std::vector<double> days(runs.rows());
    for (std::size_t row = 0; row < days.size(); ++row) {
        days[row] = study.plan().season.day_of(static_cast<int>(row));
    }

    const std::vector<std::string_view>& variables = reference.columns();
    std::vector<std::string_view> shown = reference.facts->featured;
    if (plan.precision && std::count(shown.begin(), shown.end(), variables[plan.column]) == 0) {
        shown.insert(shown.begin(), variables[plan.column]);
    }

    Report report = start_report(study, join("An ensemble of seed ", plan.seed), ensemble.notes);
    report.headline("Replicates", readable(runs.size()),
                    ensemble.precise ? join("enough for ", variables[plan.column], " to ± ",
                                            readable(100 * *plan.precision), " %")
                                     : "");
    const std::optional<Results> limit = limit_to_draw(reference, stop, report);
    for (const std::string_view variable : shown) {
        const std::size_t column = reference.place_of(variable, "column");
        const std::string label = variable_label(variable);
        const std::string at_end = join(label, " on day ", days.back());
        const experiment::Summary& last = ensemble.summary.back()[column];
        report.headline(
            at_end, readable(last.mean),
            join("mean; 95 % interval ", readable(last.ci_low), " to ", readable(last.ci_high)));

        Curves curves{.title = label,
                      .x_label = std::string{reference.facts->day_label},
                      .y_label = label,
                      .series = bands_of(ensemble, column, days)};
        if (limit) {
            curves.series.push_back({.name = "Deterministic",
                                     .x = days,
                                     .y = limit->column(variable),
                                     .style = Series::Style::dashed,
                                     .colour = 1});
        }
        report.add(curves);
        report.add(Histogram{
            .title = at_end,
            .caption = join("The sd is ", readable(last.sd), ", and the middle 90 % lie from ",
                            readable(last.q05), " to ", readable(last.q95), "."),
            .x_label = label,
            .values = runs.across_runs(runs.rows() - 1, column)});
    }
    if (study.plan().settings.model == ModelName::seabass) {
        report.note(farm_warning);
        if (const auto first = run_to_draw(study.plan(), reference, stop))
            report.add(burden_map(*first, "in replicate 0"));
    }
    return report;
}

}  // namespace padi::scenarios
