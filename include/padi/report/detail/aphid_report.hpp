#pragma once

#include <padi/report/report.hpp>
#include <padi/runner/results.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <string>
#include <vector>

namespace padi::scenarios {

using detail::readable;

/// To three significant digits, but never rounded up to the whole.
inline std::string percent_text(double part, double all) {
    if (part == 0) return "0 %";
    const double percent = 100 * part / all;
    const double scale = std::pow(10, 2 - std::floor(std::log10(percent)));
    const double rounded = std::round(percent * scale) / scale;
    return readable(part < all ? std::min(rounded, 99.9) : rounded) + " %";
}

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
        for (const std::string& notice : plan_.notices) report_.note("Notice: " + notice);
        if (days_.empty()) return;
        add_headlines();
        add_curves();
    }

    Report take() { return std::move(report_); }

private:
    double last(std::string_view column) const { return results_.column(column).back(); }
    std::string day_text(std::ptrdiff_t index) const {
        return plan_.season.day_text(static_cast<int>(index));
    }

    std::string subtitle() const {
        const Field& field = plan_.parameters().field;
        std::vector<std::string> files;
        for (const auto& file : plan_.standalone().weather_files)
            files.push_back(file.filename().string());
        return join(
            readable(field.width), " × ", readable(field.height), " plants (",
            readable(static_cast<double>(field.width) * field.plant_spacing), " × ",
            readable(static_cast<double>(field.height) * field.row_spacing), " m) · ",
            days_.empty() ? "" : day_text(0) + " to " + day_text(std::ssize(days_) - 1) + " · ",
            files.empty() ? "" : "weather from " + detail::comma_list(files) + " · ",
            word_for(plan_.settings.kernel), " dispersal · seed ", plan_.parameters().seed,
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
                "Its settings were changed when it was resumed. The scenario below holds the last "
                "ones, and does not repeat the run.");
        }
    }

    void add_map(MapFrames map) {
        map.finish(nullptr);
        if (map.stride() > 1) {
            report_.note(join("To keep this page small, the map's cells were counted every ",
                              map.stride(), " days."));
        }
        if (!map.has_every_plant()) {
            report_.note(
                "Too many plants were infected to keep them all in this page: zooming shows single "
                "plants only inside the dashed frame. infections.csv.gz has every one.");
        }
        const Field& field = plan_.parameters().field;
        Json json;
        json["width"] = field.width;
        json["height"] = field.height;
        json["plantSpacing"] = field.plant_spacing;
        json["rowSpacing"] = field.row_spacing;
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
        for (int day = 0; day < std::ssize(days_); ++day)
            json["dates"].push_back(plan_.season.date_text(day));
        json["sprays"] = json_numbers(results_.column("sprays"));
        report_.map(std::move(json));
    }

    void add_headlines() {
        const auto plants = static_cast<double>(plan_.parameters().field.plants());
        report_.headline("Plants infected", readable(last("plants_infected")),
                         percent_text(last("plants_infected"), plants) + " of the field");
        report_.headline("Infected by secondary spread", readable(last("plants_secondary")),
                         "and " + readable(last("plants_primary")) + " by immigrants");
        const std::vector<double> aphids = results_.column("aphids");
        const auto peak = std::ranges::max_element(aphids);
        report_.headline("Aphids at the end", readable(aphids.back()),
                         *peak == aphids.back()
                             ? "the most of any day"
                             : join("peak of ", readable(*peak), " on day ",
                                    plan_.season.first_day + (peak - aphids.begin())));
        const double carriers = last("aphids_incubating") + last("aphids_infective");
        report_.headline("Carriers at the end", readable(carriers),
                         percent_text(carriers, aphids.back()) + " of the aphids");
        double seconds = 0;
        for (const double day : results_.seconds) seconds += std::isnan(day) ? 0 : day;
        const int threads = results_.resources.threads;
        report_.headline("Simulated in", detail::seconds_text(seconds),
                         join(results_.resources.layout->name, ", ", threads,
                              threads == 1 ? " thread" : " threads"));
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
            report_.add(Curves{title, std::move(caption), std::string{results_.facts->day_label},
                               y_label, std::move(series)});
        };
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
