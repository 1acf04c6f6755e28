#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>

#if defined(__linux__) && __has_include(<linux/perf_event.h>)
#define PADI_PERF_EVENTS
#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

namespace padi::testing::detail {

/// Counts one kind of processor event from construction on, in user code of this thread and of the
/// threads that it starts. The operating system may forbid counting, and many virtual machines have
/// no counters.
class ProcessorCounter {
public:
    enum class Event { instructions, cache_misses };

    ProcessorCounter(const ProcessorCounter&) = delete;
    ProcessorCounter& operator=(const ProcessorCounter&) = delete;

#ifdef PADI_PERF_EVENTS
    explicit ProcessorCounter(Event event) {
        perf_event_attr wanted{};
        wanted.size = sizeof wanted;
        wanted.type = PERF_TYPE_HARDWARE;
        wanted.config =
            event == Event::instructions ? PERF_COUNT_HW_INSTRUCTIONS : PERF_COUNT_HW_CACHE_MISSES;
        wanted.read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
        wanted.inherit = wanted.exclude_kernel = wanted.exclude_hv = 1;
        file_ = static_cast<int>(
            syscall(SYS_perf_event_open, &wanted, 0, -1, -1, PERF_FLAG_FD_CLOEXEC));
    }
    ~ProcessorCounter() {
        if (file_ >= 0) close(file_);
    }

    /// The count so far, or nothing if it is unavailable. If the hardware counter was shared with
    /// other events, the count is scaled up to the whole time.
    std::optional<double> count() const {
        std::array<std::uint64_t, 3> reading{};
        if (file_ < 0 || read(file_, reading.data(), sizeof reading) != sizeof reading)
            return std::nullopt;
        const auto [events, enabled, running] = reading;
        if (running == 0) return std::nullopt;
        return std::round(static_cast<double>(events) * static_cast<double>(enabled) /
                          static_cast<double>(running));
    }

private:
    int file_ = -1;
#else
    explicit ProcessorCounter(Event) {}
    std::optional<double> count() const {
        return std::nullopt;
    }
#endif
};

}  // namespace padi::testing::detail
