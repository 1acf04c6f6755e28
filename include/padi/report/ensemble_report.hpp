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

inline std::string_view title_of(const Results& reference) {
    const std::string& title = reference.plan->settings.title;
    return title.empty() ? reference.facts->title : title;
}

/// The description of the field that is appended to a subtitle. It is empty for the sea bass model.
inline std::string field_text(const Results& reference, std::size_t days) {
    const Plan& plan = *reference.plan;
    return plan.settings.model == ModelName::bydv ? " · " + setting_text(plan, days) : "";
}

/// An experiment's report, with its title and its notes.
inline Report start_report(const Study& study, std::string_view subtitle,
                           const std::vector<std::string>& notes) {
    const Results& reference = study.reference();
    Report report{title_of(reference), join(subtitle, field_text(reference, reference.last)),
                  run_toml(study.as_given())};
    for (const std::string& note : notes) report.note(note);
    add_notices(study.notices(), study.plan().season, report);
    return report;
}

/// A column's name and number format, as a report shows them.
struct Variable {
    explicit Variable(std::string_view column)
        : name{column}, is_share{scenarios::is_share(column)} {
        std::replace(name.begin(), name.end(), '_', ' ');
        name.front() = static_cast<char>(name.front() - 'a' + 'A');
    }

    std::string label() const { return is_share ? name + " (%)" : name; }
    std::string text(double value) const {
        return is_share ? percent_text(value) : readable(value);
    }
    std::vector<double> drawn(const std::vector<double>& values) const {
        return is_share ? in_percent(values) : values;
    }

    std::string name;  ///< "Plants infected" for plants_infected
    bool is_share;
};

/// One of a column's summaries, for each row.
inline std::vector<double> by_row(const experiment::Ensemble& ensemble, std::size_t column,
                                  double experiment::Summary::*part) {
    std::vector<double> values;
    values.reserve(ensemble.summary.size());
    for (const auto& row : ensemble.summary)
        values.push_back(column < row.size() ? row[column].*part : 0);
    return values;
}

inline std::vector<Series> bands_of(const experiment::Ensemble& ensemble, std::size_t column,
                                    const Variable& variable, const std::vector<double>& days) {
    using experiment::Summary;
    const auto of = [&](double Summary::*part) {
        return variable.drawn(by_row(ensemble, column, part));
    };
    return {{.name = "Middle 90 % of the replicates",
             .x = days,
             .low = of(&Summary::q05),
             .high = of(&Summary::q95),
             .colour = 0},
            {.name = "Mean, with its 95 % interval",
             .x = days,
             .y = of(&Summary::mean),
             .low = of(&Summary::ci_low),
             .high = of(&Summary::ci_high),
             .colour = 0}};
}

/// The report of an ensemble. Once `stop` is set, figures that need another run are left out.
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
    if (!study.plan().parameters().crop.sown) std::erase(shown, "yield_loss");
    if (plan.precision && std::count(shown.begin(), shown.end(), variables[plan.column]) == 0) {
        shown.insert(shown.begin(), variables[plan.column]);
    }

    Report report = start_report(study, join("An ensemble of seed ", plan.seed), ensemble.notes);
    report.headline("Replicates", readable(runs.size()),
                    ensemble.precise ? join("enough for ", variables[plan.column], " to ± ",
                                            readable(100 * *plan.precision), " %")
                                     : "");
    const std::optional<Results> limit = limit_to_draw(reference, stop, report);
    const Season& season = study.plan().season;
    const bool field = study.plan().settings.model == ModelName::bydv;
    if (field) {
        // Sprays and the crop follow the weather, so they are the same in every replicate.
        const auto same = [&](std::string_view name) {
            return by_row(ensemble, reference.place_of(name, "column"), &experiment::Summary::q50);
        };
        report.timeline(timeline_of(study.plan(), same("sprays"), same("crop_age")));
    }
    for (const std::string_view name : shown) {
        const std::size_t column = reference.place_of(name, "column");
        const Variable variable{name};
        const std::string at_end =
            join(variable.name, " on ",
                 field ? when(season, season.days() - 1) : join("day ", days.back()));
        const experiment::Summary& last = ensemble.summary.back()[column];
        report.headline(at_end, variable.text(last.mean),
                        join("mean; 95 % interval ", variable.text(last.ci_low), " to ",
                             variable.text(last.ci_high)));

        Curves curves{.title = variable.name,
                      .x_label = std::string{reference.facts->day_label},
                      .y_label = variable.label(),
                      .series = bands_of(ensemble, column, variable, days),
                      .by_day = field};
        if (limit) {
            curves.series.push_back({.name = "Deterministic",
                                     .x = days,
                                     .y = limit->column(name),
                                     .style = Series::Style::dashed,
                                     .colour = 1});
        }
        report.add(curves);
        report.add(Histogram{
            .title = at_end,
            .caption = join("The sd is ", variable.text(last.sd), ", and the middle 90 % lie from ",
                            variable.text(last.q05), " to ", variable.text(last.q95), "."),
            .x_label = variable.label(),
            .values = variable.drawn(runs.across_runs(runs.rows() - 1, column))});
    }
    if (!field) {
        report.note(farm_warning);
        if (const auto first = run_to_draw(study.plan(), reference, stop))
            report.add(burden_map(*first, "in replicate 0"));
    }
    return report;
}

}  // namespace padi::scenarios
