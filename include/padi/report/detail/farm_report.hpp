#pragma once

#include <padi/report/report.hpp>
#include <padi/runner/runner.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

namespace padi::scenarios {

inline constexpr std::string_view farm_warning =
    "This model is not fitted to field data, and is no advice to fish farmers.";

/// Runs a plan for a figure, with the same length and memory limit as the run `like`. Returns
/// nothing if the run does not fit in that memory, or if `stop` is set.
inline std::optional<Results> run_to_draw(Plan plan, const Results& like,
                                          const std::atomic<bool>* stop) {
    Results unstarted = prepared(std::move(plan), {.memory = like.resources.memory});
    unstarted.last = like.last;
    try {
        Runner runner{std::move(unstarted)};
        if (runner.run([&](const Runner&) { return !(stop && *stop); }))
            return std::move(runner).results();
    } catch (const InvalidInput&) {
        // The run does not fit in the memory.
    }
    return std::nullopt;
}

/// The results of the run's deterministic limit, if its model has one. If the limit does not fit in
/// the memory, a note in the report says so.
inline std::optional<Results> limit_to_draw(const Results& like, const std::atomic<bool>* stop,
                                            Report& report) {
    const Model& model = model_of(*like.plan);
    const std::optional<Plan> plan = model.limit(*like.plan);
    if (!plan) return std::nullopt;
    std::optional<Results> limit = run_to_draw(*plan, like, stop);
    if (!limit && !(stop && *stop)) {
        report.note(join("The deterministic curves are left out, as they need more than the ",
                         detail::bytes_text(like.resources.memory),
                         " available. They would fit with ", model.how_to_shrink(*plan), "."));
    }
    return limit;
}

/// The distribution of burdens through time. `whose` names the run, as "in replicate 0".
inline HeatMap burden_map(const Results& results, std::string_view whose) {
    constexpr double faintest = 0.01;  // per cent; the deterministic tails go on to 10⁻³⁰
    const seabass::Parameters& farm = results.plan->settings.farm;
    const auto& burdens = std::get<Burdens>(results.pictures);
    HeatMap map{
        .title = "Burdens through time",
        .caption = join("How the living hosts are spread over burdens ", whose,
                        ". Above the tolerated burden hosts begin to die, and none lives with ",
                        farm.lethal, "."),
        .x_label = std::string{results.facts->day_label},
        .y_label = "Parasites on a host",
        .value_label = "Living hosts (%)",
        .x = results.column("day"),
        .log_colours = true,
        .wide = true};
    for (int edge = 0; edge < farm.lethal; edge += burdens.bin) map.y_edges.push_back(edge);
    map.y_edges.push_back(farm.lethal);

    Series mean{.name = "Mean burden", .x = map.x, .y = results.column("parasites"), .colour = 1};
    std::size_t step = 0;
    for (const double hosts : results.column("hosts")) {
        mean.y[step] = hosts > 0 ? mean.y[step] / hosts : std::numeric_limits<double>::quiet_NaN();
        for (double& cell : map.values.emplace_back(burdens.hosts[step++])) {
            cell = hosts > 0 && 100 * cell >= faintest * hosts ? 100 * cell / hosts : 0;
        }
    }
    const double tolerated = farm.tolerated;
    map.series = {mean,
                  {.name = "Tolerated",
                   .x = {map.x.front(), map.x.back()},
                   .y = {tolerated, tolerated},
                   .style = Series::Style::dashed,
                   .colour = 6}};
    return map;
}

inline void add_farm_headlines(Report& report, const Results& results) {
    const auto count = [](double value) { return detail::readable(std::round(value)); };
    const std::vector<double> days = results.column("day");
    const std::vector<double> parasites = results.column("parasites");
    const std::vector<double> recruited = results.column("recruited");
    const auto worst = std::ranges::max_element(parasites);
    report.headline(
        "Hosts left", count(results.column("hosts").back()),
        join("of ", count(results.plan->settings.farm.hosts), ", on day ", days.back()));
    report.headline("Parasites left", count(parasites.back()), join("on day ", days.back()));
    report.headline("Most parasites", count(*worst),
                    join("on day ", days.begin()[worst - parasites.begin()]));
    report.headline("Larvae recruited",
                    count(std::accumulate(recruited.begin(), recruited.end(), 0.0)), "in all");
}

/// The report of a run of the sea bass model.
inline Report farm_report(const Results& results, std::string_view stopped,
                          const std::atomic<bool>* stop) {
    const Settings& scenario = results.plan->settings;
    const bool drawn = scenario.method == FarmMethod::stochastic;
    Report report{scenario.title.empty() ? results.facts->title : scenario.title,
                  drawn ? join("One stochastic run: seed ", scenario.farm.seed, ", replicate ",
                               scenario.farm.replicate)
                        : "The deterministic limit of many hosts",
                  run_toml(results)};
    report.note(farm_warning);
    if (results.rows() == 0) return report;
    if (!stopped.empty())
        report.note(join("The run stopped early: ", stopped, " after day ",
                         results.column("day").back(), "."));
    add_farm_headlines(report, results);

    const std::optional<Results> limit =
        drawn ? limit_to_draw(results, stop, report) : std::nullopt;
    const auto figure = [&](const char* title, const char* label, std::string_view column,
                            const char* caption = "") {
        const bool compared = limit && column != "temperature";
        Curves curves{
            title,
            caption,
            std::string{results.facts->day_label},
            label,
            {{compared ? "This run" : "", results.column("day"), results.column(column)}}};
        if (compared) {
            curves.series.push_back({.name = "Deterministic",
                                     .x = limit->column("day"),
                                     .y = limit->column(column),
                                     .style = Series::Style::dashed});
        }
        report.add(curves);
    };
    figure("Hosts", "Living hosts", "hosts");
    figure("Parasites", "Parasites on living hosts", "parasites");
    if (results.keeps_pictures)
        report.add(burden_map(results, drawn ? "in this run" : "in the limit"));
    figure("Recruitment", "Larvae that settle in a step", "recruited",
           "Eggs hatch by whole cohorts, so a step may have two or none.");
    figure("Host deaths", "Hosts that die in a step", "host_deaths");
    figure("Aggregation", "Variance of the burden over its mean", "dispersion");
    figure("Water", "Temperature (°C)", "temperature");
    return report;
}

}  // namespace padi::scenarios
