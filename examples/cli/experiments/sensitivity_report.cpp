#include "reports.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace padi::cli {
namespace {

using detail::join;
using experiment::Index;
using experiment::Sensitivity;
using experiment::SensitivityPlan;

/// How a method's indices are put to a reader.
struct Wording {
    std::string method;
    std::string ranked_by;
    std::string caption;
    std::string axis;
    std::vector<std::pair<std::string, std::string>>
        indices;  ///< names in the table and the legend
};

Wording wording_for(experiment::Method method, std::string_view output) {
    if (method == experiment::Method::oat) {
        return {"One key at a time",
                "elasticity",
                join("An elasticity of 2 means that ", output,
                     " rises by 2 % when the key rises by 1 %."),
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

/// The indices of this name, from the largest to the smallest.
std::vector<Index> ranked(const Sensitivity& analysis, const std::string& name) {
    std::vector<Index> indices = analysis.indices;
    std::erase_if(indices, [&](const Index& index) { return index.name != name; });
    std::stable_sort(indices.begin(), indices.end(), [](const Index& a, const Index& b) {
        return std::abs(a.value) > std::abs(b.value);
    });
    return indices;
}

Bars index_bars(const Sensitivity& analysis, const Wording& wording) {
    Bars bars{.title = "Influence of each key",
              .caption = wording.caption + " The whiskers are 95 % bootstrap intervals.",
              .x_label = wording.axis,
              .wide = true};
    for (const Index& index : ranked(analysis, wording.ranked_by)) {
        bars.labels.push_back(index.factor);
    }
    for (const auto& names : wording.indices) {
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

/// Figure 7 of Langlais et al. (2002).
Curves response_curves(const SensitivityPlan& plan, const Sensitivity& analysis,
                       std::string_view output) {
    Curves curves{.title = "Response to each key",
                  .caption = "Each key moves alone, and every point has the same replicates.",
                  .x_label = "Change in the key (%)",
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

/// An index says how much a key matters, and this shows in which way.
Curves scatter_of(const SensitivityPlan& plan, const Sensitivity& analysis, const std::string& key,
                  std::string_view output) {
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

}  // namespace

Report sensitivity_report(const Campaign& campaign, const SensitivityPlan& plan,
                          const Sensitivity& analysis) {
    const std::string_view output = campaign.subject().variables()[plan.column];
    const Wording wording = wording_for(plan.method, output);
    const bool oat = plan.method == experiment::Method::oat;
    Report report = campaign.start_report(
        join(wording.method, ": what moves ", output, " on the last day"), analysis.notes);

    const auto count = [](std::size_t whole) { return readable(static_cast<double>(whole)); };
    report.headline("Runs", count(analysis.sets.size() * plan.replicates),
                    join(count(analysis.sets.size()), " sets × ", count(plan.replicates)));
    if (oat)
        report.headline("At the reference", readable(analysis.sets.front().mean),
                        join("mean of ", output));
    const std::vector<Index> order = ranked(analysis, wording.ranked_by);
    if (const Index& first = order.front(); first.value != 0) {
        report.headline(join("Largest ", first.name), readable(first.value), first.factor);
    }

    if (!analysis.curves.empty()) report.add(response_curves(plan, analysis, output));
    report.add(index_bars(analysis, wording));
    constexpr std::size_t most_scatters = 6;
    for (std::size_t i = 0; !oat && i < std::min(order.size(), most_scatters); ++i) {
        report.add(scatter_of(plan, analysis, order[i].factor, output));
    }
    return report;
}

}  // namespace padi::cli
