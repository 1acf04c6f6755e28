#include "machine.hpp"

#include <omp.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

namespace padi::cli {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The number after the word `label` in one of the kernel's files, or with no label its first.
std::optional<double> figure_in(const std::filesystem::path& file, const std::string& label = "") {
    std::ifstream in{file};
    for (std::string word; word != label && in >> word;) {
    }
    double value = 0;
    return in >> value ? std::optional{value} : std::nullopt;
}

/// Containers and batch jobs are limited by a control group, or by one of those above it.
double left_in_control_groups() {
    double left = unlimited;
    const auto walk = [&](const std::filesystem::path& root, std::filesystem::path group,
                          const char* limit, const char* used, const char* cached) {
        for (;; group = group.parent_path()) {
            const std::filesystem::path folder = root / group.relative_path();
            left = std::min(left, figure_in(folder / limit).value_or(unlimited) -
                                      figure_in(folder / used).value_or(0) +
                                      figure_in(folder / "memory.stat", cached).value_or(0));
            if (!group.has_relative_path()) return;
        }
    };
    std::ifstream groups{"/proc/self/cgroup"};
    for (std::string line; std::getline(groups, line);) {
        if (line.starts_with("0::")) {
            walk("/sys/fs/cgroup", line.substr(3), "memory.max", "memory.current", "inactive_file");
        } else if (const std::size_t at = line.find(":memory:"); at != std::string::npos) {
            walk("/sys/fs/cgroup/memory", line.substr(at + 8), "memory.limit_in_bytes",
                 "memory.usage_in_bytes", "total_inactive_file");
        }
    }
    return left;
}

template <class Resource>
double left_under(Resource resource, const std::string& used) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
    return static_cast<double>(limit.rlim_cur) - own_bytes(used).value_or(0);
}

}  // namespace

int usable_cores() {
    return std::min(omp_get_max_threads(), 4096);
}

std::optional<double> own_bytes(const std::string& label) {
    const std::optional<double> kibibytes = figure_in("/proc/self/status", label);
    return kibibytes ? std::optional{1024 * *kibibytes} : std::nullopt;
}

double free_memory() {
    const auto installed = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    const double available =
        1024 * figure_in("/proc/meminfo", "MemAvailable:").value_or(installed / 1024);
    return std::max(0.0,
                    std::min({available, left_in_control_groups(), left_under(RLIMIT_AS, "VmSize:"),
                              left_under(RLIMIT_DATA, "VmData:")}));
}

void fail_before_memory_runs_out(int threads) {
    // Each further thread's stack counts against the limit in full, though little of it is touched.
    const double stacks = (threads - 1) * 0x1p23;
    rlimit limit{};
    if (getrlimit(RLIMIT_DATA, &limit) != 0) return;
    const double bytes = own_bytes("VmData:").value_or(0) + stacks + 0.97 * free_memory();
    limit.rlim_cur = std::min(limit.rlim_cur, static_cast<rlim_t>(bytes));
    setrlimit(RLIMIT_DATA, &limit);
}

}  // namespace padi::cli
