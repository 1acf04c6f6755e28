#include "farm_report.hpp"

#include "console.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

namespace padi::cli {
namespace {

using detail::join;
using Step = seabass::Census;

Series farm_series(std::string name, const FarmHistory& history, double Step::*value) {
    Series series{std::move(name)};
    for (const Step& step : history.steps) {
        series.x.push_back(step.day);
        series.y.push_back(step.*value);
    }
    return series;
}

void add_farm_headlines(Report& report, const Plan& plan, const FarmHistory& history) {
    const Step& last = history.steps.back();
    const Step& worst =
        *std::max_element(history.steps.begin(), history.steps.end(),
                          [](const Step& a, const Step& b) { return a.parasites < b.parasites; });
    double recruited = 0;
    for (const Step& step : history.steps) recruited += step.recruited;
    const auto count = [](double value) { return readable(std::round(value)); };
    report.headline("Hosts left", count(last.hosts),
                    join("of ", count(plan.farm.hosts), ", on day ", last.day));
    report.headline("Parasites left", count(last.parasites), join("on day ", last.day));
    report.headline("Most parasites", count(worst.parasites), join("on day ", worst.day));
    report.headline("Larvae recruited", count(recruited), "in all");
}

}  // namespace

FarmHistory run_for_report(const Plan& plan, bool burdens) {
    const auto go_on = [](const Step&) {
        if (interrupted()) throw Interrupted{"interrupted after the tables, before the report"};
        return true;
    };
    return run_farm(plan, {.burdens = burdens, .go_on = go_on});
}

HeatMap burden_map(const Plan& plan, const FarmHistory& history, std::string_view whose) {
    constexpr double faintest = 0.01;  // per cent; the deterministic tails go on to 10⁻³⁰
    HeatMap map{
        .title = "Burdens through time",
        .caption = join("How the living hosts are spread over burdens ", whose,
                        ". Above the tolerated burden hosts begin to die, and none lives with ",
                        plan.farm.lethal, "."),
        .x_label = std::string{farm_day_label},
        .y_label = "Parasites on a host",
        .value_label = "Living hosts (%)",
        .log_colours = true,
        .wide = true};
    for (int edge = 0; edge < plan.farm.lethal; edge += history.bin) map.y_edges.push_back(edge);
    map.y_edges.push_back(plan.farm.lethal);

    Series mean{.name = "Mean burden", .colour = 1};
    for (std::size_t i = 0; i < history.steps.size(); ++i) {
        const Step& step = history.steps[i];
        const bool alive = step.hosts > 0;
        map.x.push_back(step.day);
        mean.y.push_back(alive ? step.parasites / step.hosts
                               : std::numeric_limits<double>::quiet_NaN());
        for (double& cell : map.values.emplace_back(history.burdens[i])) {
            cell = alive && 100 * cell >= faintest * step.hosts ? 100 * cell / step.hosts : 0;
        }
    }
    mean.x = map.x;
    const double tolerated = plan.farm.tolerated;
    map.series = {mean,
                  {.name = "Tolerated",
                   .x = {map.x.front(), map.x.back()},
                   .y = {tolerated, tolerated},
                   .style = Series::Style::dashed,
                   .colour = 6}};
    return map;
}

void add_farm_warning(Report& report) {
    report.note("This model is not fitted to field data, and is no advice to fish farmers.");
}

Report farm_report(const Plan& plan, const FarmHistory& history) {
    const bool drawn = !is_deterministic(plan);
    Report report{plan.scenario.title.empty() ? farm_title : plan.scenario.title,
                  drawn ? join("One stochastic run: seed ", plan.farm.seed, ", replicate ",
                               plan.farm.replicate)
                        : "The deterministic limit of many hosts"};
    add_farm_headlines(report, plan, history);
    add_farm_warning(report);
    if (history.steps.size() < plan.season.temperatures.size()) {
        report.note(join("The run was interrupted after day ", history.steps.back().day, "."));
    }

    // After a signal the page does without the limit, and still shows the run.
    const auto go_on = [](const Step&) { return !interrupted(); };
    const FarmHistory limit = drawn ? run_farm(limit_of(plan), {.go_on = go_on}) : FarmHistory{};
    const bool with_limit = drawn && !interrupted();
    const auto figure = [&](const char* title, const char* label, double Step::*value,
                            const char* caption = "") {
        Curves curves{.title = title,
                      .caption = caption,
                      .x_label = std::string{farm_day_label},
                      .y_label = label};
        const bool compared = with_limit && value != &Step::temperature;
        curves.series.push_back(farm_series(compared ? "This run" : "", history, value));
        if (compared) {
            Series& expected =
                curves.series.emplace_back(farm_series("Deterministic", limit, value));
            expected.style = Series::Style::dashed;
        }
        report.add(curves);
    };
    figure("Hosts", "Living hosts", &Step::hosts);
    figure("Parasites", "Parasites on living hosts", &Step::parasites);
    report.add(burden_map(plan, history, drawn ? "in this run" : "in the limit"));
    figure("Recruitment", "Larvae that settle in a step", &Step::recruited,
           "Eggs hatch by whole cohorts, so a step may have two or none.");
    figure("Host deaths", "Hosts that die in a step", &Step::host_deaths);
    figure("Aggregation", "Variance of the burden over its mean", &Step::dispersion);
    figure("Water", "Temperature (°C)", &Step::temperature);
    return report;
}

}  // namespace padi::cli
