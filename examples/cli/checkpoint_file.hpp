#pragma once

#include "invocation.hpp"
#include "layouts/engine.hpp"
#include "scenario/scenario.hpp"

#include <filesystem>
#include <string_view>

namespace padi::cli {

/// Where a run saves itself.
class CheckpointFile {
public:
    /// Refuses, before the run starts, a place that cannot be written or that holds one of the
    /// run's inputs. Without --force it also refuses to replace a file that is no checkpoint.
    CheckpointFile(const Invocation& invocation, const Scenario& scenario);

    /// Writes beside the file, and takes its place only once all is on the disk. A crash or a full
    /// disk therefore leaves the last good checkpoint.
    void save(const Engine& engine, std::string_view notes) const;

private:
    std::filesystem::path path_;  // with links followed
    bool device_ = false;         // a pipe or a device is written to, never replaced
};

}  // namespace padi::cli
