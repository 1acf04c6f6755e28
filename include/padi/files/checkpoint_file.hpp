#pragma once

#include <padi/files/folder.hpp>
#include <padi/runner/runner.hpp>

#include <algorithm>
#include <string_view>

namespace padi::scenarios {

/// Where a run saves itself.
class CheckpointFile {
public:
    /// Refuses, before the run starts, a place that cannot be written or that holds one of the
    /// run's inputs. Unless forced, it also refuses to replace a file that is no checkpoint.
    CheckpointFile(const FolderOptions& where, const Settings& scenario) : path_{where.checkpoint} {
        const fs::path& path = where.checkpoint;
        const auto refuse_place = [&](std::string_view cause) {
            refuse(scenario.wording.option("checkpoint"), " ", path.string(), ": ", cause);
        };
        std::error_code error;
        if (fs::is_directory(path, error) || !path.has_filename() || leads_to(path, where.path))
            refuse_place("it is a folder");
        const auto is_here = [&](const fs::path& input) { return same_place(path, input); };
        if (is_here(scenario.file) || std::ranges::any_of(scenario.data_files(), is_here)) {
            refuse_place("the run reads that file, and it would be lost");
        }
        // The checkpoint may be meant for a results folder that does not exist yet. That folder is
        // made here, because this check must come before any old results are cleared.
        if (leads_to(path.parent_path(), where.path))
            fs::create_directories(path.parent_path(), error);
        device_ = fs::is_other(path, error);
        if (device_) return;
        path_ = fs::weakly_canonical(fs::absolute(path), error);
        if (error) refuse_place(error.message());
        if (access(path_.parent_path().c_str(), W_OK | X_OK) != 0) {
            refuse_place("cannot write in its folder: " + std::generic_category().message(errno));
        }
        if (!where.force && !detail::checkpoint_magic.starts_with(
                                start_of(path_, detail::checkpoint_magic.size()))) {
            refuse_place(join("that file exists and is no checkpoint; ",
                              scenario.wording.option("force"), " replaces it"));
        }
    }

    /// Replaces the file in one step, so a crash or a full disk leaves the last good checkpoint.
    /// Throws std::system_error.
    void save(const Runner& runner) const {
        save([&](std::ostream& out) { runner.save(out); });
    }

    void save(const Fill& fill) const {
        constexpr std::string_view action = "save the checkpoint";
        if (!device_) return replace_file(path_, fill, true, action);
        if (!write_file(path_, fill)) cannot(action, path_, errno);
    }

private:
    /// Whether `place` is `folder` or one of its ancestors.
    static bool leads_to(const fs::path& place, fs::path folder) {
        for (; folder.has_relative_path(); folder = folder.parent_path()) {
            if (same_place(place, folder)) return true;
        }
        return false;
    }

    fs::path path_;        // with links followed
    bool device_ = false;  // a pipe or a device is written to, never replaced
};

}  // namespace padi::scenarios
