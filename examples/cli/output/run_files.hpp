#pragma once

#include "animation.hpp"
#include "aphid_run.hpp"
#include "folder.hpp"
#include "infection_log.hpp"
#include "invocation.hpp"
#include "snapshots.hpp"
#include "timing_log.hpp"

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

/// Everything that --out writes for a run of the aphid model.
class RunFiles {
public:
    /// Opens the folder, and writes the days that the run has behind it. Keeps both references.
    RunFiles(const Invocation& invocation, const AphidRun& run);

    /// Writes the run's last day, whose simulation took `seconds`.
    void add_day(const std::vector<Position>& newly_infected, double seconds);

    /// Writes the report and returns its path. `stopped` says why the run ended early, if it did.
    /// The run may have lost its engine.
    std::filesystem::path finish(std::string_view stopped);

private:
    OutputFolder open_folder();
    void add(const std::vector<Position>& newly_infected, bool is_last);

    const Invocation& invocation_;
    const AphidRun& run_;
    Snapshots snapshots_;  // first, because it may refuse the command
    std::string earlier_timing_;
    OutputFolder folder_;
    OutputFile daily_;
    TimingLog timing_;
    InfectionLog infections_;
    Animation animation_;
    std::vector<double> seconds_;  // by day; not a number for the days before a resume
};

}  // namespace padi::cli
