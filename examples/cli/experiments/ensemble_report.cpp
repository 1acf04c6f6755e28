#include "reports.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstddef>
#include <optional>

namespace padi::cli {
namespace {

using detail::join;

/// "Plants infected" for plants_infected.
std::string variable_label(std::string_view variable) {
    std::string label{variable};
    std::replace(label.begin(), label.end(), '_', ' ');
    label.front() = static_cast<char>(std::toupper(label.front()));
    return label;
}

/// Fractions of a large count are only noise.
std::string readable_mean(double value) {
    return readable(std::abs(value) >= 1000 ? std::round(value) : value);
}

std::vector<Series> bands_of(const experiment::Ensemble& ensemble, std::size_t column,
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

Series limit_curve(const experiment::Table& limit, std::size_t column,
                   const std::vector<double>& days) {
    Series curve{.name = "Deterministic", .x = days, .style = Series::Style::dashed, .colour = 1};
    for (std::size_t cell = column; cell < limit.values.size(); cell += limit.columns) {
        curve.y.push_back(limit.values[cell]);
    }
    return curve;
}

}  // namespace

Report ensemble_report(const Campaign& campaign, const experiment::EnsemblePlan& plan,
                       const experiment::Ensemble& ensemble) {
    const Subject& subject = campaign.subject();
    const Plan& reference = campaign.study().reference();
    const experiment::Outputs& runs = ensemble.replicates;
    std::vector<double> days(runs.rows());
    for (std::size_t row = 0; row < days.size(); ++row) {
        days[row] = subject.day(reference, static_cast<int>(row));
    }

    const std::vector<std::string_view> variables = subject.variables();
    std::vector<std::string_view> shown = subject.featured();
    if (plan.precision && std::count(shown.begin(), shown.end(), variables[plan.column]) == 0) {
        shown.insert(shown.begin(), variables[plan.column]);
    }

    Report report = campaign.start_report(join("An ensemble of seed ", plan.seed), ensemble.notes);
    report.headline("Replicates", readable(static_cast<double>(runs.size())),
                    ensemble.precise ? join("enough for ", variables[plan.column], " to ± ",
                                            readable(100 * *plan.precision), " %")
                                     : "");
    const std::optional<experiment::Table> limit = subject.limit(reference);
    for (const std::string_view variable : shown) {
        const auto column = static_cast<std::size_t>(
            std::find(variables.begin(), variables.end(), variable) - variables.begin());
        const std::string label = variable_label(variable);
        const std::string at_end = join(label, " on day ", days.back());
        const experiment::Summary& last = ensemble.summary.back()[column];
        report.headline(at_end, readable_mean(last.mean),
                        join("mean; 95 % interval ", readable_mean(last.ci_low), " to ",
                             readable_mean(last.ci_high)));

        Curves curves{.title = label,
                      .x_label = std::string{subject.day_label()},
                      .y_label = label,
                      .series = bands_of(ensemble, column, days)};
        if (limit) curves.series.push_back(limit_curve(*limit, column, days));
        report.add(curves);
        report.add(Histogram{
            .title = at_end,
            .caption = join("The sd is ", readable_mean(last.sd), ", and the middle 90 % lie from ",
                            readable_mean(last.q05), " to ", readable_mean(last.q95), "."),
            .x_label = label,
            .values = runs.across_runs(runs.rows() - 1, column)});
    }
    subject.add_own_figures(report, reference);
    return report;
}

}  // namespace padi::cli
