#pragma once

#include <padi/report/detail/season_text.hpp>
#include <padi/runner/zone_table.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

// What a run's report shows of its boundary and its zones.
namespace padi::scenarios {

/// The rings of the boundary, each as x, y, x, y and so on, in plants.
inline Json outline_json(const Parameters& parameters) {
    Json polygons = Json::array();
    for (const Polygon& polygon : parameters.boundary) {
        polygons.push_back(json_list(polygon, [&](const std::vector<Vertex>& ring) {
            std::vector<double> places;
            for (const Vertex vertex : ring) {
                places.push_back(std::round(vertex.x / parameters.field.plant_spacing * 10) / 10);
                places.push_back(std::round(vertex.y / parameters.field.row_spacing * 10) / 10);
            }
            return json_numbers(places);
        }));
    }
    return polygons;
}

/// Green, purple, orange, vermilion, blue and sky blue in turn.
inline int zone_colour(std::size_t index) {
    constexpr std::array colours{2, 4, 3, 1, 0, 5};
    return colours[index % colours.size()];
}

/// Each zone's name, and its plants as rectangles: x, y, width, height and so on. In a large or
/// intricate field only every nth row is sampled, which keeps the page small.
inline Json zones_json(const Plan& plan) {
    const Parameters& parameters = plan.parameters();
    if (parameters.zone.empty()) return Json::array();
    constexpr std::int64_t most_runs = 12'000;
    const std::int64_t stride = std::ssize(plan.zone_map->runs()) / most_runs + 1;
    std::vector<std::vector<std::int64_t>> rectangles(parameters.zone.size());
    for (std::int64_t row = 0; row < parameters.field.height; row += stride) {
        const std::int64_t rows = std::min(stride, parameters.field.height - row);
        for (const detail::ZoneMap::Run& run : plan.zone_map->runs_in(row + rows / 2)) {
            if (run.zone == 0) continue;
            std::vector<std::int64_t>& own = rectangles[run.zone - 1U];
            own.insert(own.end(), {run.first, row, run.end - run.first, rows});
        }
    }
    Json zones;
    for (std::size_t i = 0; i < rectangles.size(); ++i)
        zones.push_back({{"name", json_text(parameters.zone[i].name)},
                         {"colour", zone_colour(i)},
                         {"rectangles", rectangles[i]}});
    return zones;
}

/// Adds the figures that compare zones. The results must have at least one day.
inline void add_zone_figures(const Results& results, Report& report) {
    const Parameters& parameters = results.plan->parameters();
    if (parameters.zone.empty()) return;
    const std::vector<std::string> names = zone_names(parameters);
    Bars bars{.title = "The zones at the end",
              .x_label = "Per cent",
              .groups = {{"Plants infected"}, {"Yield loss"}}};
    Curves curves{.title = "Incidence by zone",
                  .x_label = std::string{results.facts->day_label},
                  .y_label = "Plants infected (%)",
                  .by_day = true};
    for (std::size_t i = 0; i < names.size(); ++i) {
        const ZoneCensus& last = results.field_days.at(results.rows() - 1).zones.at(i);
        if (last.plants == 0) continue;
        const bool crop = detail::zone_numbered((i + 1) % names.size(), parameters).crop;
        bars.labels.push_back(join(names[i], ": ", area_text(last.plants, parameters.field),
                                   crop ? "" : ", no crop"));
        bars.groups[0].values.push_back(100 * per_plant(last.plants_infected, last));
        bars.groups[1].values.push_back(crop ? 100 * last.yield_loss : std::nan(""));
        Series& series =
            curves.series.emplace_back(Series{.name = names[i],
                                              .x = results.column("day"),
                                              .colour = i + 1 < names.size() ? zone_colour(i) : 6});
        for (std::size_t day = 0; day < results.rows(); ++day)
            series.y.push_back(100 *
                               per_plant(results.field_days[day].zones[i].plants_infected, last));
    }
    if (!parameters.crop.sown) bars.groups.pop_back();
    report.add(bars);
    report.add(curves);
}

}  // namespace padi::scenarios
