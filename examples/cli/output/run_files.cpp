#include "run_files.hpp"

#include "run_report.hpp"
#include "scenario/write.hpp"
#include "stopwatch.hpp"

#include <cstdlib>
#include <fstream>
#include <limits>

namespace padi::cli {
namespace {

std::string settings_of(const AphidRun& run) {
    Scenario scenario = run.plan.scenario;
    scenario.days = run.last;
    if (auto* list = std::get_if<std::vector<double>>(&scenario.temperature)) {
        list->resize(static_cast<std::size_t>(run.last));
    }
    if (!run.changed_on_resume) return run_toml(scenario);
    return run_toml(
        scenario,
        "They were changed when it was resumed, so `padi run` on this file does not repeat it.");
}

/// The first `most` lines of a file, or as many as it has.
std::string first_lines(const std::filesystem::path& file, std::size_t most) {
    std::string text;
    std::ifstream in{file};
    for (std::string line; most > 0 && std::getline(in, line); --most) text += line + '\n';
    return text;
}

}  // namespace

/// A resume may come back to the folder of its own past, and then keeps what it cannot make again.
OutputFolder RunFiles::open_folder() {
    const Season& season = run_.plan.season;
    std::string table = daily_header();
    int done = 0;
    for (const DayRecord& day : run_.days) table += daily_row(season, done++, day);
    const std::string found =
        done > 0 ? first_lines(invocation_.out / "daily.csv", run_.days.size() + 2) : "";
    if (!found.starts_with(table)) return {invocation_, run_.plan.scenario};

    const int last_day = season.first_day + done - 1;
    std::ifstream timing{invocation_.out / "timing.csv"};
    for (std::string line; std::getline(timing, line);) {
        const long day = std::strtol(line.c_str(), nullptr, 10);
        if (day >= season.first_day && day <= last_day) earlier_timing_ += line + '\n';
    }
    using Entry = OutputFolder::Entry;
    return {invocation_, run_.plan.scenario, found == table ? Entry::go_on : Entry::fresh,
            last_day};
}

RunFiles::RunFiles(const Invocation& invocation, const AphidRun& run)
    : invocation_{invocation},
      run_{run},
      snapshots_{invocation, run},
      folder_{open_folder()},
      daily_{folder_.create("daily.csv")},
      timing_{folder_, earlier_timing_},
      infections_{folder_ / "infections.csv.gz", invocation.threads},
      animation_{run.plan.parameters.field} {
    daily_.write(daily_header());
    folder_.write("run.toml", settings_of(run));
    for (const DayRecord& day : run.days) {
        add(unpack_plants(day.infections, run.plan.parameters.field), &day == &run.days.back());
    }
}

void RunFiles::add_day(const std::vector<Position>& newly_infected, double seconds) {
    const Stopwatch writing;
    add(newly_infected, true);
    seconds_.back() = seconds;
    const int day = run_.plan.season.first_day + static_cast<int>(seconds_.size()) - 1;
    timing_.add(day, seconds, writing.seconds());
}

void RunFiles::add(const std::vector<Position>& newly_infected, bool is_last) {
    const Season& season = run_.plan.season;
    const auto index = static_cast<int>(seconds_.size());
    // In this order, a day that daily.csv has is whole in the log, whenever the run is killed.
    infections_.add(season.first_day + index, newly_infected);
    daily_.write(daily_row(season, index, run_.days[seconds_.size()]));
    animation_.add_day(newly_infected, is_last ? run_.engine.get() : nullptr);
    seconds_.push_back(std::numeric_limits<double>::quiet_NaN());
    if (is_last) snapshots_.write(folder_, run_);
}

std::filesystem::path RunFiles::finish(std::string_view stopped) {
    animation_.finish(run_.engine.get());
    const Report report =
        run_report({invocation_, run_, animation_, seconds_, settings_of(run_), stopped});
    folder_.write("report.html", [&](std::ostream& out) { report.write(out); });
    return folder_ / "report.html";
}

}  // namespace padi::cli
