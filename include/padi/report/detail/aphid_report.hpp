#pragma once

#include <padi/report/detail/season_text.hpp>
#include <padi/report/detail/zone_figures.hpp>
#include <padi/report/report.hpp>
#include <padi/runner/model.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <string>
#include <vector>

namespace padi::scenarios {

/// The report of a run of the aphid model.
class AphidReport {
public:
    /// `stopped` says why the run ended early, if it did.
    AphidReport(const Results& results, std::string_view stopped)
        : results_{results},
          plan_{*results.plan},
          days_{results.column("day")},
          report_{plan_.settings.title.empty() ? "Barley yellow dwarf virus in a cereal field"
                                               : plan_.settings.title,
                  subtitle(), run_toml(results)} {
        if (!stopped.empty()) report_.note(join("The run stopped early: ", stopped, "."));
        add_notes();
        if (const auto* map = std::get_if<MapFrames>(&results.pictures); map && !days_.empty())
            add_map(*map);
        add_notices(plan_.notices, plan_.season, report_);
        if (days_.empty()) return;
        report_.timeline(timeline_of(plan_, results.column("sprays"), results.column("crop_age")));
        add_headlines();
        add_curves();
    }

    Report take() { return std::move(report_); }

private:
    double last(std::string_view column) const { return results_.column(column).back(); }
    std::string day_text(std::ptrdiff_t index) const { return when(plan_.season, index); }
    bool has_crop() const { return plan_.parameters().crop.sown.has_value(); }

    std::string subtitle() const {
        return join(setting_text(plan_, days_.size()), " · seed ", plan_.parameters().seed,
                    ", replicate ", plan_.parameters().replicate);
    }

    void add_notes() {
        const std::vector<double> aphids = results_.column("aphids");
        const auto after = std::find_if(aphids.rbegin(), aphids.rend(), [](double count) {
                               return count > 0;
                           }).base();
        if (after != aphids.end()) {
            report_.note(after == aphids.begin() ? "No aphid was alive at the end of any day."
                                                 : "Every aphid had died or left by the end of " +
                                                       day_text(after - aphids.begin()) + ".");
        }
        const auto past =
            std::ranges::count_if(results_.seconds, [](double s) { return std::isnan(s); });
        if (past > 0) {
            report_.note("The run was resumed after " + day_text(past - 1) +
                         ". The curves and the infected plants are whole, but the map has no "
                         "aphids before that day, and no day up to it has a time.");
        }
        if (results_.changed_on_resume) {
            report_.note(
                "Its settings were changed when it was resumed, or a program stepped it with "
                "changes of its own. The scenario below holds the last settings, and does not "
                "repeat the run.");
        }
    }

    void add_map(MapFrames map) {
        map.finish(nullptr);
        if (map.stride() > 1) {
            report_.footnote(join("To keep this page small, the map's cells were counted every ",
                                  map.stride(), " days."));
        }
        if (!map.has_every_plant()) {
            report_.footnote(
                "Too many plants were infected to keep them all in this page: zooming shows single "
                "plants only inside the dashed frame. infections.csv.gz has every one.");
        }
        const Field& field = plan_.parameters().field;
        Json json;
        json["width"] = field.width;
        json["height"] = field.height;
        json["plantSpacing"] = field.plant_spacing;
        json["rowSpacing"] = field.row_spacing;
        json["rowBearing"] = plan_.settings.row_bearing;
        json["outline"] = outline_json(plan_.parameters());
        json["zones"] = zones_json(plan_);
        json["block"] = map.block();
        json["window"] = {map.window().x0, map.window().y0, map.window().x1, map.window().y1};
        json["frames"] = json_list(map.frames(), [](const MapFrames::Frame& frame) {
            Json cells;
            cells["index"] = frame.day;
            cells["infected"] = json_base64(frame.infected);
            cells["healthy"] = json_base64(frame.healthy);
            cells["carriers"] = json_base64(frame.carriers);
            return cells;
        });
        json["plants"] = json_list(map.plants(), json_base64);
        json["firstDay"] = plan_.season.first_day;
        report_.map(std::move(json));
    }

    void add_headlines() {
        const std::vector<double> density = results_.column("aphids_per_plant");
        const auto peak = std::ranges::max_element(density);
        report_.headline(
            "Aphids per plant", readable(*peak),
            join("at the peak, on ", day_text(peak - density.begin()),
                 *peak == density.back() ? "" : "; " + readable(density.back()) + " at the end"));
        report_.headline("Incidence", percent_text(last("incidence")),
                         join(readable(last("plants_infected")), " of ", readable(last("plants")),
                              " plants infected"));
        if (has_crop())
            report_.headline("Yield loss", percent_text(last("yield_loss")),
                             "from the bites so far");
        const bool starts_infected =
            std::ranges::any_of(results_.plan->parameters().zone,
                                [](const Zone& zone) { return zone.crop && zone.infected > 0; });
        report_.headline(
            "Secondary spread", percent_text(last("plants_secondary"), last("plants_infected")),
            "of the infections; " + readable(last("plants_primary")) + " came from immigrants" +
                (starts_infected ? " or were there at the start" : ""));
        const double carriers = last("aphids_incubating") + last("aphids_infective");
        report_.headline("Carriers at the end", percent_text(carriers, last("aphids")),
                         "of " + readable(last("aphids")) + " aphids");
        double seconds = 0;
        for (const double day : results_.seconds) seconds += std::isnan(day) ? 0 : day;
        const int threads = results_.resources.threads;
        const int ranks = results_.resources.ranks ? results_.resources.ranks->count() : 1;
        report_.headline(
            "Simulated in", detail::seconds_text(seconds),
            join(results_.resources.layout->name, ", ", ranks > 1 ? join(ranks, " ranks of ") : "",
                 threads, threads == 1 ? " thread" : " threads"));
    }

    void add_curves() {
        const auto of = [&](const char* name, std::string_view column, int colour,
                            Series::Style style = Series::Style::line) {
            return Series{.name = name,
                          .x = days_,
                          .y = results_.column(column),
                          .style = style,
                          .colour = colour};
        };
        const auto add = [&](const char* title, const char* y_label, std::vector<Series> series,
                             std::string caption = {}) {
            report_.add(Curves{.title = title,
                               .caption = std::move(caption),
                               .x_label = std::string{results_.facts->day_label},
                               .y_label = y_label,
                               .series = std::move(series),
                               .by_day = true});
        };
        add("Aphids per plant", "Aphids per plant",
            {of("Aphids per plant", "aphids_per_plant", 0)});
        std::vector shares{of("Plants infected (%)", "incidence", 6)};
        if (has_crop()) shares.push_back(of("Yield loss (%)", "yield_loss", 1));
        for (Series& series : shares) series.y = in_percent(series.y);
        add(has_crop() ? "Incidence and yield loss" : "Incidence", "Per cent", shares,
            has_crop() ? "A plant's loss counts from its first bite, and its infection from the "
                         "end of its incubation."
                       : "");

        add_zone_figures(results_, report_);

        add("Aphids by stage", "Aphids",
            {of("Nymphs", "nymphs", 5), of("Wingless", "wingless", 0), of("Winged", "winged", 4),
             of("All", "aphids", 6, Series::Style::dashed)});
        add("Plants with the virus", "Plants",
            {of("Newly infected", "plants_newly_infected", 0),
             of("Incubating", "plants_incubating", 3), of("Infected", "plants_infected", 6)});
        add("Aphids that carry the virus", "Aphids",
            {of("Incubating", "aphids_incubating", 3), of("Infective", "aphids_infective", 6)});

        const std::vector<double> killed = results_.column("killed");
        add("Temperature and sprays", "Temperature (°C)", {of("Daily mean (°C)", "temperature", 1)},
            std::ranges::max(results_.column("sprays")) == 0
                ? "No spray was applied."
                : "Days with a spray at work are shaded. Sprays killed " +
                      readable(std::reduce(killed.begin(), killed.end())) + " aphids.");

        add("Aphids that come and go", "Aphids a day",
            {of("Immigrants", "immigrants", 4), of("Emigrants", "emigrants", 2)});

        Series time{.name = "Simulation (ms)", .x = days_, .style = Series::Style::columns};
        for (const double seconds : results_.seconds) time.y.push_back(1000 * seconds);
        add("Time per day", "Elapsed time (ms)", {time});
    }

    const Results& results_;
    const Plan& plan_;
    std::vector<double> days_;
    Report report_;
};

}  // namespace padi::scenarios
