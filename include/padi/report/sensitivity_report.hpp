#pragma once

#include <padi/report/ensemble_report.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace padi::scenarios {

using experiment::Index;
using experiment::Sensitivity;
using experiment::SensitivityPlan;

/// The words with which a report presents a method's indices.
struct MethodText {
    std::string method;
    std::string ranked_by;
    std::string caption;
    std::string axis;
    std::vector<std::pair<std::string, std::string>> indices;  ///< table name and legend label
};

inline MethodText text_for(experiment::Method method, std::string_view output) {
    if (method == experiment::Method::oat) {
        return {"One key at a time",
                "elasticity",
                join("An elasticity of 2 means that ", output,
                     " rises by 2 % when the key rises by 1 %, or when a day is one later."),
                "Elasticity",
                {{"elasticity", "Elasticity"}}};
    }
    if (method == experiment::Method::morris) {
        return {"Morris's screening",
                "mu_star",
                "The mean size of a key's effects ranks it. A large sd shows curvature, "
                "interaction or noise.",
                join("Change in ", output, " across a key's range"),
                {{"mu_star", "Mean size (μ*)"}, {"mu", "Mean (μ)"}, {"sigma", "Sd (σ)"}}};
    }
    return {"Sobol's indices",
            "total",
            "What a key explains alone, and with its interactions. Chance has a share too, which "
            "is not drawn.",
            join("Share of the variance of ", output),
            {{"first_order", "First order"}, {"total", "Total"}}};
}

/// The indices of this name, from the largest to the smallest. A day's semi_elasticity is drawn
/// among the elasticities.
inline std::vector<Index> ranked(const Sensitivity& analysis, const std::string& name) {
    std::vector<Index> indices = analysis.indices;
    std::erase_if(indices, [&](const Index& index) {
        return index.name != name && index.name != "semi_" + name;
    });
    std::stable_sort(indices.begin(), indices.end(), [](const Index& a, const Index& b) {
        return std::abs(a.value) > std::abs(b.value);
    });
    return indices;
}

inline Bars index_bars(const Sensitivity& analysis, const MethodText& text) {
    Bars bars{.title = "Influence of each key",
              .caption = text.caption + " The whiskers are 95 % bootstrap intervals.",
              .x_label = text.axis,
              .wide = true};
    for (const Index& index : ranked(analysis, text.ranked_by)) {
        bars.labels.push_back(index.factor);
    }
    for (const auto& names : text.indices) {
        Bars::Group& group = bars.groups.emplace_back(Bars::Group{names.second});
        const std::vector<Index> indices = ranked(analysis, names.first);
        for (const std::string& factor : bars.labels) {
            const Index& index =
                *std::find_if(indices.begin(), indices.end(),
                              [&](const Index& any) { return any.factor == factor; });
            group.values.push_back(index.value);
            group.low.push_back(index.ci_low);
            group.high.push_back(index.ci_high);
        }
    }
    return bars;
}

/// Curves of the output against each key, as in Figure 7 of Langlais et al. (2002).
inline Curves response_curves(const SensitivityPlan& plan, const Sensitivity& analysis,
                              std::string_view output) {
    Curves curves{.title = "Response to each key",
                  .caption = "Each key moves alone, and every point has the same replicates.",
                  .x_label = std::ranges::any_of(plan.factors, &experiment::Factor::day)
                                 ? "Change in the key (%, or days for a day)"
                                 : "Change in the key (%)",
                  .y_label = join("Change in ", output, " (%)"),
                  .wide = true};
    for (std::size_t i = 0; i < analysis.curves.size(); ++i) {
        Series series{.name = plan.factors[i].name, .style = Series::Style::line_and_points};
        for (const experiment::Response& point : analysis.curves[i]) {
            series.x.push_back(point.factor_change);
            series.y.push_back(point.output_change);
        }
        curves.series.push_back(series);
    }
    return curves;
}

/// A scatter plot of the output against one key. An index says how much a key matters, and this
/// plot shows in which direction.
inline Curves scatter_of(const SensitivityPlan& plan, const Sensitivity& analysis,
                         const std::string& key, std::string_view output) {
    constexpr std::size_t most_points = 1000;
    std::size_t factor = 0;
    while (plan.factors[factor].name != key) ++factor;
    const std::size_t stride = 1 + (analysis.sets.size() - 1) / most_points;
    Series points{.style = Series::Style::points};
    for (std::size_t set = 0; set < analysis.sets.size(); set += stride) {
        points.x.push_back(analysis.sets[set].values[factor]);
        points.y.push_back(analysis.sets[set].mean);
    }
    return {.title = key,
            .caption = stride > 1 ? join("One set in ", stride, " is drawn.") : "",
            .x_label = key,
            .y_label = std::string{output},
            .series = {points}};
}

inline Report sensitivity_report(const Study& study, const SensitivityPlan& plan,
                                 const Sensitivity& analysis) {
    const std::string_view output = study.reference().columns()[plan.column];
    const MethodText text = text_for(plan.method, output);
    const bool oat = plan.method == experiment::Method::oat;
    Report report = start_report(
        study, join(text.method, ": what moves ", output, " on the last day"), analysis.notes);

    report.headline("Runs", readable(analysis.sets.size() * plan.replicates),
                    join(readable(analysis.sets.size()), " sets × ", readable(plan.replicates)));
    if (oat)
        report.headline("At the reference", readable(analysis.sets.front().mean),
                        join("mean of ", output));
    const std::vector<Index> order = ranked(analysis, text.ranked_by);
    if (const Index& first = order.front(); first.value != 0) {
        report.headline(join("Largest ", first.name), readable(first.value), first.factor);
    }

    if (!analysis.curves.empty()) report.add(response_curves(plan, analysis, output));
    report.add(index_bars(analysis, text));
    constexpr std::size_t most_scatters = 6;
    for (std::size_t i = 0; !oat && i < std::min(order.size(), most_scatters); ++i) {
        report.add(scatter_of(plan, analysis, order[i].factor, output));
    }
    return report;
}

}  // namespace padi::scenarios
