#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <locale>
#include <optional>
#include <string>
#include <vector>

// Containers and batch jobs are limited by Linux's control groups. `root` is where /proc and /sys
// are found, so that a test can give files of its own.
namespace padi::machine::detail {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The number after the word `label` in a file of /proc or /sys. Without a label, the number at the
/// start of the file.
inline std::optional<double> figure_in(const std::filesystem::path& file,
                                       const std::string& label = "") {
    std::ifstream in{file};
    in.imbue(std::locale::classic());
    for (std::string word; word != label && in >> word;) {
    }
    double value = 0;
    return in >> value ? std::optional{value} : std::nullopt;
}

struct ControlGroup {
    std::filesystem::path folder;
    bool version_2 = false;
};

/// This process's group for a controller, such as "cpu", and all those above it.
inline std::vector<ControlGroup> control_groups(const std::filesystem::path& root,
                                                const std::string& controller) {
    std::vector<ControlGroup> groups;
    std::ifstream lines{root / "proc/self/cgroup"};
    for (std::string id, controllers, path; std::getline(lines, id, ':') &&
                                            std::getline(lines, controllers, ':') &&
                                            std::getline(lines, path);) {
        const bool version_2 = controllers.empty();
        if (!version_2 &&
            ("," + controllers + ",").find("," + controller + ",") == std::string::npos) {
            continue;
        }
        const std::filesystem::path top = root / "sys/fs/cgroup" / (version_2 ? "" : controller);
        for (std::filesystem::path group = path;; group = group.parent_path()) {
            groups.push_back({top / group.relative_path(), version_2});
            if (!group.has_relative_path()) break;
        }
    }
    return groups;
}

/// The cores' worth of time that the groups allow, such as 1.5.
inline double cpu_quota(const std::filesystem::path& root) {
    double cores = unlimited;
    for (const auto& [folder, version_2] : control_groups(root, "cpu")) {
        // A group without a limit has the quota "max" in version 2, and -1 in version 1.
        double quota = 0;
        double period = 0;
        if (version_2) {
            std::ifstream{folder / "cpu.max"} >> quota >> period;
        } else {
            quota = figure_in(folder / "cpu.cfs_quota_us").value_or(0);
            period = figure_in(folder / "cpu.cfs_period_us").value_or(0);
        }
        if (quota > 0 && period > 0) cores = std::min(cores, quota / period);
    }
    return cores;
}

struct GroupMemory {
    double limit = unlimited;
    double left = unlimited;  ///< free bytes, counting the file cache, which can be reclaimed
};

inline GroupMemory group_memory(const std::filesystem::path& root) {
    GroupMemory memory;
    for (const auto& [folder, version_2] : control_groups(root, "memory")) {
        const auto limit = figure_in(folder / (version_2 ? "memory.max" : "memory.limit_in_bytes"));
        if (!limit) continue;
        double used = figure_in(folder / (version_2 ? "memory.current" : "memory.usage_in_bytes"))
                          .value_or(0);
        for (const std::string cache : {"inactive_file", "active_file"}) {
            used -=
                figure_in(folder / "memory.stat", version_2 ? cache : "total_" + cache).value_or(0);
        }
        memory = {std::min(memory.limit, *limit),
                  std::min(memory.left, *limit - std::max(used, 0.0))};
    }
    return memory;
}

}  // namespace padi::machine::detail
