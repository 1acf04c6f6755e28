#pragma once

#include <padi/detail/platform.hpp>
#include <padi/machine/detail/control_groups.hpp>

#ifdef PADI_POSIX
#include <sys/resource.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>
#include <thread>

// The cores and memory that this process may use. These functions only look, and set no limit.
namespace padi::machine {

inline constexpr int most_threads = 4096;

/// A figure of this process's memory, by its label in /proc/self/status, such as "VmRSS:".
inline std::optional<double> own_bytes(const std::string& label) {
    const std::optional<double> kibibytes = detail::figure_in("/proc/self/status", label);
    return kibibytes ? std::optional{1024 * *kibibytes} : std::nullopt;
}

namespace detail {

/// The bytes of address space and of data segment that `ulimit` still allows, and the size of a new
/// thread's stack.
struct ProcessLimits {
    double addresses = unlimited;
    double data = unlimited;
    double stack = 0x1p23;

    // A thread reserves far more than it touches, and these limits count all of it: its stack, a
    // simulation's first chunk of huge pages, and the addresses of malloc's arena for that thread.
    double data_per_thread() const { return stack + 36 * 0x1p20; }
    double addresses_per_thread() const { return data_per_thread() + 64 * 0x1p20; }
};

inline ProcessLimits process_limits() {
    ProcessLimits limits;
#ifdef PADI_POSIX
    const auto read = [](auto resource, double& into, const char* used) {
        rlimit limit{};
        if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return;
        into = static_cast<double>(limit.rlim_cur) - (used ? own_bytes(used).value_or(0) : 0);
    };
    read(RLIMIT_AS, limits.addresses, "VmSize:");
    read(RLIMIT_DATA, limits.data, "VmData:");
    read(RLIMIT_STACK, limits.stack, nullptr);
#endif
    return limits;
}

inline double system_memory(const std::filesystem::path& root) {
    if (const auto kibibytes = figure_in(root / "proc/meminfo", "MemAvailable:")) {
        return 1024 * *kibibytes;
    }
#ifdef PADI_POSIX
    return static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
           static_cast<double>(sysconf(_SC_PAGESIZE));
#else
    return unlimited;
#endif
}

}  // namespace detail

/// The number of cores on which a process may be scheduled. A `process` of 0 means the caller.
inline int allowed_cores([[maybe_unused]] int process = 0) {
#ifdef __linux__
    if (cpu_set_t cores; sched_getaffinity(process, sizeof cores, &cores) == 0)
        return CPU_COUNT(&cores);
#endif
    return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

/// The default number of threads. It is OMP_NUM_THREADS, which batch systems set, or else the
/// number of allowed cores, limited to this process's share of a control group's quota.
inline int usable_cores(int sharers = 1, const std::filesystem::path& root = "/") {
    const char* told = std::getenv("OMP_NUM_THREADS");
    auto cores = static_cast<double>(told ? std::strtol(told, nullptr, 10) : 0);
    if (cores < 1)
        cores = std::min<double>(allowed_cores(), std::ceil(detail::cpu_quota(root) / sharers));
    return static_cast<int>(std::min<double>(cores, most_threads));
}

/// As many of the `wanted` threads as take at most half of what `ulimit` leaves.
inline int threads_that_fit(int wanted) {
    const detail::ProcessLimits limits = detail::process_limits();
    const double room = std::min(limits.addresses / limits.addresses_per_thread(),
                                 limits.data / limits.data_per_thread());
    return static_cast<int>(std::clamp<double>(1 + room / 2, 1, wanted));
}

/// The bytes that this process can still take while it works on `threads`: the least that the
/// system, its control groups and `ulimit` leave.
inline double free_memory(int threads = 1, const std::filesystem::path& root = "/") {
    const detail::ProcessLimits limits = detail::process_limits();
    return std::max(0.0, std::min({detail::system_memory(root), detail::group_memory(root).left,
                                   limits.addresses - (threads - 1) * limits.addresses_per_thread(),
                                   limits.data - (threads - 1) * limits.stack}));
}

/// The default memory budget in bytes, which leaves a margin of 5 %.
inline double usable_memory(int threads = 1) {
    return 0.95 * free_memory(threads);
}

/// A limit for the data segment, in bytes. Beyond it allocations should fail, because the system
/// would otherwise grant them and kill the process later. If the user has `planned` for more than
/// seems free, the limit rises, up to what the system has free and the control groups allow.
inline double safe_data_size(int threads, double planned = 0,
                             const std::filesystem::path& root = "/") {
    const double most = std::min(detail::system_memory(root), detail::group_memory(root).limit);
    return own_bytes("VmData:").value_or(0) + threads * detail::process_limits().stack +
           std::max(0.97 * free_memory(1, root), std::min(1.03 * planned, 0.97 * most));
}

}  // namespace padi::machine
