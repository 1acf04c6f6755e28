#include "run_files.hpp"

#include "console.hpp"
#include "run_report.hpp"
#include "scenario/write.hpp"

#include <chrono>
#include <fstream>
#include <limits>

namespace padi::cli {
namespace {

/// The bytes in memory now and at most so far, as two cells. They are empty without /proc.
std::string memory_cells() {
    std::string now;
    std::string peak;
    std::ifstream status{"/proc/self/status"};
    for (std::string line; now.empty() && std::getline(status, line);) {
        const auto bytes = [&] { return detail::to_text(1024 * std::stoll(line.substr(6))); };
        if (line.starts_with("VmHWM:")) peak = bytes();
        if (line.starts_with("VmRSS:")) now = bytes();
    }
    return now + ',' + peak;
}

std::string settings_of(const AphidRun& run) {
    std::string text = run_toml(run.plan.scenario);
    if (run.changed_on_resume) {
        text.replace(0, text.find('\n'),
                     "# The settings at the end of a run. They were changed when it was resumed,\n"
                     "# so `padi run` on this file does not repeat it.");
    }
    return text;
}

}  // namespace

RunFiles::RunFiles(const Invocation& invocation, const AphidRun& run)
    : invocation_{invocation},
      run_{run},
      snapshots_{invocation, run},
      folder_{invocation.out, invocation.force},
      daily_{folder_.create("daily.csv")},
      timing_{folder_.create("timing.csv")},
      infections_{folder_ / "infections.csv.gz", invocation.threads},
      animation_{run.plan.parameters.field} {
    daily_.write(daily_header());
    timing_.write("day,seconds,output_seconds,resident_bytes,peak_bytes\n");
    folder_.write("run.toml", settings_of(run));
    for (const DayRecord& day : run.days) {
        add(unpack_plants(day.infections, run.plan.parameters.field), &day == &run.days.back());
    }
}

void RunFiles::add_day(const std::vector<Position>& newly_infected, double seconds) {
    const auto start = std::chrono::steady_clock::now();
    add(newly_infected, true);
    seconds_.back() = seconds;
    const std::chrono::duration<double> writing = std::chrono::steady_clock::now() - start;
    timing_.write(detail::join(run_.plan.season.first_day + std::ssize(seconds_) - 1, ",",
                               real_text(seconds), ",", real_text(writing.count()), ",",
                               memory_cells(), "\n"));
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
