#pragma once

#include <padi/files/detail/infection_log.hpp>
#include <padi/files/detail/snapshots.hpp>
#include <padi/files/folder.hpp>
#include <padi/machine/resources.hpp>
#include <padi/report/report.hpp>
#include <padi/runner/runner.hpp>
#include <padi/runner/zone_table.hpp>

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace padi::scenarios {

/// The results folder of a run of either model. A run of the aphid model must be resumable.
class RunFiles {
public:
    /// Opens the folder, and writes the days that a resumed run has already done. Throws
    /// InvalidInput.
    RunFiles(const FolderOptions& where, const SnapshotOptions& snapshots, const Runner& runner)
        : snapshots_{snapshots, runner.results()},
          folder_{where, runner.results().plan->settings, names(runner)} {
        const Results& results = runner.results();
        const std::string table = table_text(results);
        const std::string earlier_timing = clear_all_but_own_past(results, table);
        daily_.emplace(folder_.claim("daily.csv"));
        timing_.emplace(folder_.claim("timing.csv"));
        timing_->write(
            detail::csv_row("day", "seconds", "output_seconds", "resident_bytes", "peak_bytes") +
            earlier_timing);
        if (runner.field())
            infections_.emplace(folder_.claim("infections.csv.gz"), results.resources.threads);
        for (std::size_t row = 0; row < results.rows(); ++row) log_infections(results, row);
        daily_->write(table);
        folder_.write("run.toml", run_toml(results));
        if (results.rows() > 0) snapshots_.write(folder_, last_day(results), runner);
    }

    /// Writes the step just done.
    void add_step(const Runner& runner) {
        const Results& results = runner.results();
        // The log is written first, so even after a kill it is complete for every day in daily.csv.
        if (infections_) log_infections(results, results.rows() - 1);
        daily_->write(row_text(results, results.rows() - 1));
        if (runner.field()) snapshots_.write(folder_, last_day(results), runner);
        constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
        const double resident = machine::own_bytes("VmRSS:").value_or(unknown);
        const double peak = std::max(machine::own_bytes("VmHWM:").value_or(unknown), resident);
        timing_->write(detail::csv_row(last_day(results), results.seconds.back(),
                                       runner.seconds_since_step(), resident, peak));
    }

    /// Writes the files that need the whole run, and returns the path of the report.
    fs::path finish(const Results& results, const Report& report) {
        if (const auto* burdens = std::get_if<Burdens>(&results.pictures)) {
            folder_.write_table("burdens.csv", [&](detail::TextWriter& out) {
                put_burdens(out, results, *burdens);
            });
        }
        if (!results.plan->parameters().zone.empty())
            folder_.write_table("zones.csv",
                                [&](detail::TextWriter& out) { put_zones(out, results); });
        for (const char* name : {"daily.csv", "timing.csv", "infections.csv.gz"}) {
            if (folder_.holds(name)) folder_.finish(name);
        }
        return folder_.publish([&](std::ostream& out) { report.write(out); });
    }

private:
    static int last_day(const Results& results) {
        return results.plan->season.day_of(static_cast<int>(results.rows()) - 1);
    }

    std::vector<std::string> names(const Runner& runner) const {
        std::vector<std::string> all = snapshots_.names();
        all.insert(all.end(), {"daily.csv", "timing.csv", "run.toml", "report.html",
                               runner.field() ? "infections.csv.gz" : "burdens.csv"});
        if (!runner.results().plan->parameters().zone.empty()) all.emplace_back("zones.csv");
        return all;
    }

    /// Clears the folder. A resumed run may be returning to its own folder, whose daily.csv then
    /// starts with `table`. In that case the run keeps what it cannot make again: the snapshots up
    /// to its present day, and the rows of timing.csv, which are returned.
    std::string clear_all_but_own_past(const Results& results, const std::string& table) {
        const std::string found = start_of(folder_ / "daily.csv", table.size() + 1);
        if (results.rows() == 0 || !found.starts_with(table)) {
            folder_.clear();
            return {};
        }
        const auto is_past = [&](const std::string& text) {
            return parse_number<int>(day_in(text)).value_or(std::numeric_limits<int>::max()) <=
                   last_day(results);
        };
        std::string timing;
        std::ifstream rows{folder_ / "timing.csv"};
        for (std::string row; std::getline(rows, row);) timing += is_past(row) ? row + '\n' : "";
        folder_.clear(
            [&](const std::string& name) { return is_past(name) && !name.ends_with(".part"); },
            found == table);
        return timing;
    }

    void log_infections(const Results& results, std::size_t row) {
        infections_->add(
            results.plan->season.day_of(static_cast<int>(row)),
            unpack_plants(results.infections.at(row), results.plan->parameters().field));
    }

    static void put_burdens(detail::TextWriter& out, const Results& results,
                            const Burdens& burdens) {
        out.row("day", "burden_low", "burden_high", "hosts");
        int step = 0;
        for (const std::vector<double>& bins : burdens.hosts) {
            int low = 0;
            for (const double hosts : bins) {
                const int next = std::min(low + burdens.bin, results.plan->settings.farm.lethal);
                out.row(results.plan->season.day_of(step), low, next - 1, hosts);
                low = next;
            }
            ++step;
        }
    }

    Snapshots snapshots_;  // first, because it may refuse the run
    ResultsFolder folder_;
    std::optional<GrowingFile> daily_;
    std::optional<GrowingFile> timing_;
    std::optional<InfectionLog> infections_;
};

}  // namespace padi::scenarios
