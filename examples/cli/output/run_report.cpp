#include "run_report.hpp"

#include "progress.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>

namespace padi::cli {
namespace {

std::string count_text(std::int64_t count) {
    return readable(static_cast<double>(count));
}

/// To three significant digits, but never rounded up to the whole.
std::string percent_text(std::int64_t part, std::int64_t all) {
    if (part == 0) return "0 %";
    const double percent = 100 * static_cast<double>(part) / static_cast<double>(all);
    const double scale = std::pow(10, 2 - std::floor(std::log10(percent)));
    const double rounded = std::round(percent * scale) / scale;
    return readable(part < all ? std::min(rounded, 99.9) : rounded) + " %";
}

class RunPage {
public:
    explicit RunPage(const RunStory& story)
        : story_{story},
          plan_{story.run.plan},
          days_{story.run.days.data(), story.seconds.size()},
          numbers_(days_.size()),
          report_{plan_.scenario.title.empty() ? "Barley yellow dwarf virus in a cereal field"
                                               : plan_.scenario.title,
                  subtitle()} {
        std::iota(numbers_.begin(), numbers_.end(), plan_.season.first_day);
        add_notes();
        add_repeat();
        if (days_.empty()) return;
        add_headlines();
        add_map();
        add_curves();
    }

    const Report& report() const { return report_; }

private:
    std::string day_text(std::ptrdiff_t index) const {
        const std::string date = plan_.season.date_text(static_cast<int>(index));
        return detail::join("day ", plan_.season.first_day + index,
                            date.empty() ? "" : " (" + date + ")");
    }

    std::vector<double> column(std::int64_t Census::*count) const {
        std::vector<double> values;
        for (const DayRecord& day : days_) values.push_back(static_cast<double>(day.census.*count));
        return values;
    }

    std::string subtitle() const {
        const Field& field = plan_.parameters.field;
        const std::string weather = plan_.scenario.weather_file.filename().string();
        return detail::join(
            count_text(field.width), " × ", count_text(field.height), " plants (",
            readable(static_cast<double>(field.width) * field.plant_spacing), " × ",
            readable(static_cast<double>(field.height) * field.row_spacing), " m) · ",
            days_.empty() ? "" : day_text(0) + " to " + day_text(std::ssize(days_) - 1) + " · ",
            weather.empty() ? "" : "weather from " + weather + " · ", plan_.scenario.kernel.text,
            " dispersal · seed ", plan_.parameters.seed, ", replicate ",
            plan_.parameters.replicate);
    }

    void add_notes() {
        if (!story_.stopped.empty()) {
            report_.note(detail::join("The run stopped early: ", story_.stopped, "."));
        }
        const auto alive = [](const DayRecord& day) { return day.census.aphids > 0; };
        const auto after = std::find_if(days_.rbegin(), days_.rend(), alive).base();
        if (after != days_.end()) {
            report_.note(after == days_.begin() ? "No aphid was alive at the end of any day."
                                                : "Every aphid had died or left by the end of " +
                                                      day_text(after - days_.begin()) + ".");
        }
        const auto past = std::count_if(story_.seconds.begin(), story_.seconds.end(),
                                        [](double s) { return std::isnan(s); });
        if (past > 0) {
            report_.note("The run was resumed after " + day_text(past - 1) +
                         ". The curves and the infected plants are whole, but the map has no "
                         "aphids before that day, and no day up to it has a time.");
        }
        if (story_.run.changed_on_resume) {
            report_.note(
                "Its settings were changed when it was resumed. The scenario below holds the last "
                "ones, and does not repeat the run.");
        }
        if (story_.animation.stride() > 1) {
            report_.note(
                detail::join("To keep this page small, the map's cells were counted every ",
                             story_.animation.stride(), " days."));
        }
        if (!story_.animation.has_every_plant()) {
            report_.note(
                "Too many plants were infected to keep them all in this page: zooming shows single "
                "plants only inside the dashed frame. infections.csv.gz has every one.");
        }
        for (const std::string& notice : plan_.scenario.notices) report_.note("Notice: " + notice);
    }

    void add_repeat() {
        const std::string typed = shell_command("padi", story_.invocation.arguments);
        if (story_.run.changed_on_resume) {
            report_.repeat(typed, story_.settings, "It needs the checkpoint that was resumed.");
            return;
        }
        std::vector<std::string> words{"run", "run.toml", "--out", "again"};
        if (!days_.empty() && std::ssize(days_) < plan_.season.length()) {
            words.insert(words.end(), {"--until", detail::to_text(numbers_.back())});
        }
        report_.repeat(shell_command("padi", words), story_.settings,
                       "In this report's folder. The result is the same on any layout and any "
                       "number of threads.");
        report_.typed(typed);
    }

    void add_headlines() {
        const Census& last = days_.back().census;
        const std::int64_t plants = plan_.parameters.field.plants();
        report_.headline("Plants infected", count_text(last.plants_infected),
                         percent_text(last.plants_infected, plants) + " of the field");
        report_.headline("Infected by secondary spread", count_text(last.plants_secondary),
                         "and " + count_text(last.plants_primary) + " by immigrants");
        const auto peak = std::max_element(
            days_.begin(), days_.end(),
            [](const auto& a, const auto& b) { return a.census.aphids < b.census.aphids; });
        report_.headline("Aphids at the end", count_text(last.aphids),
                         peak->census.aphids == last.aphids
                             ? "the most of any day"
                             : detail::join("peak of ", count_text(peak->census.aphids), " on day ",
                                            plan_.season.first_day + (peak - days_.begin())));
        const std::int64_t carriers = last.aphids_incubating + last.aphids_infective;
        report_.headline("Carriers at the end", count_text(carriers),
                         percent_text(carriers, last.aphids) + " of the aphids");
        double seconds = 0;
        for (const double day : story_.seconds) seconds += std::isnan(day) ? 0 : day;
        const int threads = story_.invocation.threads;
        report_.headline("Simulated in", seconds_text(seconds),
                         detail::join(story_.invocation.layout, ", ", threads,
                                      threads == 1 ? " thread" : " threads"));
    }

    void add_map() {
        std::vector<std::string> dates;
        dates.reserve(days_.size());
        for (int day = 0; day < std::ssize(days_); ++day) {
            dates.push_back(plan_.season.date_text(day));
        }
        report_.animation(story_.animation.json()
                              .set("firstDay", Json::number(plan_.season.first_day))
                              .set("dates", Json::texts(dates))
                              .set("sprays", Json::numbers(column(&Census::sprays))));
    }

    void add_curves() {
        const std::string x = "Day of the year";
        const auto counts = [&](const char* name, std::int64_t Census::*count, int colour) {
            return Series{.name = name, .x = numbers_, .y = column(count), .colour = colour};
        };
        Series all = counts("All", &Census::aphids, 6);
        all.style = Series::Style::dashed;
        report_.add(Curves{.title = "Aphids by stage",
                           .x_label = x,
                           .y_label = "Aphids",
                           .series = {counts("Nymphs", &Census::nymphs, 5),
                                      counts("Wingless", &Census::wingless, 0),
                                      counts("Winged", &Census::winged, 4), all}});
        report_.add(Curves{.title = "Plants with the virus",
                           .x_label = x,
                           .y_label = "Plants",
                           .series = {counts("Newly infected", &Census::plants_newly_infected, 0),
                                      counts("Incubating", &Census::plants_incubating, 3),
                                      counts("Infected", &Census::plants_infected, 6)}});
        report_.add(Curves{.title = "Aphids that carry the virus",
                           .x_label = x,
                           .y_label = "Aphids",
                           .series = {counts("Incubating", &Census::aphids_incubating, 3),
                                      counts("Infective", &Census::aphids_infective, 6)}});

        Series temperature{.name = "Daily mean (°C)", .x = numbers_, .colour = 1};
        for (const DayRecord& day : days_) temperature.y.push_back(day.temperature);
        const std::vector<double> killed = column(&Census::killed);
        const bool sprayed = std::any_of(days_.begin(), days_.end(),
                                         [](const auto& day) { return day.census.sprays > 0; });
        report_.add(Curves{
            .title = "Temperature and sprays",
            .caption = sprayed
                           ? "Days with a spray at work are shaded. Sprays killed " +
                                 readable(std::reduce(killed.begin(), killed.end())) + " aphids."
                           : "No spray was applied.",
            .x_label = x,
            .y_label = "Temperature (°C)",
            .series = {temperature}});

        Series time{.name = "Simulation (ms)", .x = numbers_, .style = Series::Style::columns};
        for (const double seconds : story_.seconds) time.y.push_back(1000 * seconds);
        report_.add(Curves{.title = "Time per day",
                           .x_label = x,
                           .y_label = "Elapsed time (ms)",
                           .series = {time}});
    }

    const RunStory& story_;
    const Plan& plan_;
    std::span<const DayRecord> days_;
    std::vector<double> numbers_;  // of the days
    Report report_;
};

}  // namespace

Report run_report(const RunStory& story) {
    return RunPage{story}.report();
}

std::string outcome_text(const Census& census, const Field& field) {
    return detail::join(count_text(census.plants_infected), " of ", count_text(field.plants()),
                        " plants infected (", percent_text(census.plants_infected, field.plants()),
                        "), and ", count_text(census.aphids), " aphids");
}

}  // namespace padi::cli
