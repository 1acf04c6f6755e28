#pragma once

#include <padi/detail/platform.hpp>
#include <padi/detail/stopwatch.hpp>
#include <padi/experiment/detail/failure.hpp>
#include <padi/runner/runner.hpp>
#include <padi/testing/detail/aphid_bytes.hpp>
#include <padi/testing/detail/processor_counter.hpp>

#ifdef PADI_POSIX
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <functional>
#include <new>
#include <numeric>
#include <stdexcept>
#include <system_error>
#include <vector>

namespace padi::testing::detail {

/// One way to run a season, with the memory estimate that sets its reserve and its limit on aphids.
struct Trial {
    /// Throws InvalidInput if the season cannot fit in the memory.
    Trial(const scenarios::Plan& plan, RunOptions options) {
        options.pictures = options.resumable = false;
        unstarted = scenarios::prepared(plan, options);
        estimate = scenarios::estimate_for(unstarted);
    }

    Results unstarted;
    scenarios::Estimate estimate;
};

/// What a trial cost, from making the field to the end of the last day, and the state it reached.
struct Measurement {
    double seconds = 0;
    double peak_bytes = 0;  ///< the peak of resident memory
    double huge_page_bytes = 0;
    std::int64_t page_faults = 0;
    double aphids = 0;      ///< on the last day
    double aphid_days = 0;  ///< the sum of the daily counts
    std::uint64_t digest = 0;
    std::array<char, 16> vector_target{};  ///< empty for the scalar code

    // The members below are NaN if the system does not report them.
    double added_bytes = no_figure;  ///< the peak, less the code and the data held before the run
    double bytes_per_aphid = no_figure;
    double instructions = no_figure;
    double cache_misses = no_figure;

    double aphid_bytes() const { return bytes_per_aphid * aphids; }
    double nanoseconds_per_aphid_day() const { return 1e9 * seconds / aphid_days; }
};

inline std::int64_t page_faults_so_far() {
#ifdef PADI_POSIX
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt + usage.ru_majflt;
#else
    return 0;
#endif
}

inline Measurement measure_here(const Trial& trial) {
    const double data_before = machine::own_bytes("RssAnon:").value_or(no_figure);
    const ProcessorCounter instructions{ProcessorCounter::Event::instructions};
    const ProcessorCounter cache_misses{ProcessorCounter::Event::cache_misses};
    const std::int64_t faults_before = page_faults_so_far();
    const padi::detail::Stopwatch season;
    Runner runner{trial.unstarted, trial.estimate};
    runner.run();
    Measurement result{.seconds = season.seconds(),
                       .page_faults = page_faults_so_far() - faults_before};
    result.instructions = instructions.count().value_or(no_figure);
    result.cache_misses = cache_misses.count().value_or(no_figure);

    const double code =
        machine::own_bytes("RssFile:").value_or(0) + machine::own_bytes("RssShmem:").value_or(0);
    result.peak_bytes = machine::own_bytes("VmHWM:").value_or(0);
    result.added_bytes = std::max(result.peak_bytes - code - data_before, 0.0);
    result.huge_page_bytes =
        1024 * machine::detail::figure_in("/proc/self/smaps_rollup", "AnonHugePages:").value_or(0);
    const std::vector<double> aphids = runner.results().column("aphids");
    result.aphids = aphids.back();
    result.aphid_days = std::reduce(aphids.begin(), aphids.end());
    result.digest = runner.field()->digest();
    runner.field()->vector_target().copy(result.vector_target.data(),
                                         result.vector_target.size() - 1);
    try {
        result.bytes_per_aphid = bytes_per_aphid(*runner.field(), *trial.estimate.layout);
    } catch (const std::bad_alloc&) {
        // The season itself fitted in memory, so the other figures are still valid.
    }
    return result;
}

/// Runs a trial in a child process if the system has fork, so that no trial inherits another's heap
/// or peak. The child calls `prepare` first. Throws experiment::Stopped once `stop` is set, and
/// std::runtime_error if the trial fails.
inline Measurement measure(const Trial& trial,
                           [[maybe_unused]] const std::atomic<bool>* stop = nullptr,
                           [[maybe_unused]] const std::function<void()>& prepare = {}) {
#ifdef PADI_POSIX
    struct {
        Measurement measurement;
        std::array<char, 384> failure{};
    } reply;
    static_assert(sizeof reply <= 512, "it must cross a pipe in one piece");

    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
        throw std::system_error{errno, std::generic_category(), "cannot open a pipe"};
    const pid_t child = fork();
    const int fork_error = errno;
    if (child == 0) {
        try {
            if (prepare) prepare();
            reply.measurement = measure_here(trial);
        } catch (...) {
            experiment::detail::current_failure().message.copy(reply.failure.data(),
                                                               reply.failure.size() - 1);
        }
        // `_exit` skips the exit handlers, which belong to the parent.
        _exit(write(ends[1], &reply, sizeof reply) < 0 ? 1 : 0);
    }
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        throw std::system_error{fork_error, std::generic_category(), "cannot start a process"};
    }
    const auto stopped = [&] { return stop && *stop; };
    for (pollfd pipe_end{ends[0], POLLIN, 0}; !stopped() && poll(&pipe_end, 1, 200) <= 0;) {
    }
    if (stopped()) kill(child, SIGKILL);
    const bool replied = read(ends[0], &reply, sizeof reply) > 0;
    close(ends[0]);
    int status = 0;
    waitpid(child, &status, 0);

    if (stopped()) throw experiment::Stopped{"the comparison was stopped"};
    if (WIFSIGNALED(status))
        throw std::runtime_error{
            scenarios::join("its process was ended by signal ", WTERMSIG(status))};
    if (!replied) throw std::runtime_error{"its process ended without a result"};
    if (reply.failure.front() != '\0') throw std::runtime_error{reply.failure.data()};
    return reply.measurement;
#else
    return measure_here(trial);
#endif
}

}  // namespace padi::testing::detail
