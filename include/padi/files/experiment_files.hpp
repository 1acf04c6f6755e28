#pragma once

#include <padi/files/folder.hpp>
#include <padi/report/experiment.hpp>

#include <atomic>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// The results folder of an experiment.
class ExperimentFiles {
public:
    /// Runs all the experiment's checks before it opens the folder, so that a refused experiment
    /// leaves earlier results alone. A folder that has a journal is not cleared, unless `force` is
    /// set. `remark` says how to repeat the experiment. Throws InvalidInput.
    ExperimentFiles(const FolderOptions& where, const Experiment& experiment,
                    const std::string& remark)
        : tables_{experiment.tables}, run_toml_{experiment.run_toml(remark)} {
        const std::atomic<bool> stopped = true;
        experiment::Options checks_alone = experiment.options;
        checks_alone.stop = &stopped;
        try {
            experiment.run(checks_alone);
        } catch (const experiment::Stopped&) {
            // The stop is expected: the checks have passed, and no run was started.
        }
        std::vector<std::string> names{journal_name, "run.toml", "report.html"};
        for (const TableFile& table : tables_) names.push_back(table.name);
        folder_.emplace(where, experiment.settings, names);
        if (where.force || !folder_->holds(journal_name)) folder_->clear();
        if (!folder_->holds(journal_name)) folder_->claim(journal_name);
    }

    fs::path journal() const { return *folder_ / journal_name; }

    /// Call this once the journal has accepted the experiment. If runs were `recovered`, the
    /// earlier run.toml is kept until `finish`, because it describes the tables that are still
    /// there.
    void begin(std::size_t recovered) {
        described_ = recovered == 0 || !folder_->holds("run.toml");
        if (described_) folder_->write("run.toml", run_toml_);
    }

    /// Writes the tables and then the report, whose path it returns.
    fs::path finish(const std::function<Report()>& make_report) {
        if (!described_) folder_->write("run.toml", run_toml_);
        for (const TableFile& table : tables_) folder_->write_table(table.name, table.put);
        const Report report = make_report();
        return folder_->publish([&](std::ostream& out) { report.write(out); });
    }

private:
    static constexpr const char* journal_name = "runs.journal";

    std::vector<TableFile> tables_;
    std::string run_toml_;
    bool described_ = false;  // whether the folder's run.toml describes this experiment
    std::optional<ResultsFolder> folder_;
};

}  // namespace padi::scenarios
