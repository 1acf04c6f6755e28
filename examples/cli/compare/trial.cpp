#include "trial.hpp"

#include "budget.hpp"
#include "console.hpp"
#include "machine.hpp"
#include "stopwatch.hpp"

#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <fstream>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

namespace padi::cli {
namespace {

/// What the child sends back. It is small enough to cross a pipe in one piece.
struct TrialReply {
    Measurement measurement;
    std::array<char, 256> failure{};
};
static_assert(sizeof(TrialReply) <= _POSIX_PIPE_BUF);

template <std::size_t Size>
void copy_text(std::string_view text, std::array<char, Size>& zeroed) {
    text.copy(zeroed.data(), Size - 1);
}

rusage usage_so_far() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage;
}

std::int64_t bytes_on_huge_pages() {
    std::ifstream maps{"/proc/self/smaps_rollup"};
    std::int64_t kibibytes = 0;
    for (std::string word; maps >> word;) {
        if (word == "AnonHugePages:") maps >> kibibytes;
    }
    return 1024 * kibibytes;
}

Measurement measure_here(const Plan& plan, const Trial& trial) {
    Measurement result;
    const rusage before = usage_so_far();
    const Stopwatch season;

    const auto engine = trial.layout->start(plan.parameters, plan.kernel, trial.execution);
    engine->reserve(trial.reserve);
    for (const double temperature : plan.season.temperatures) {
        result.aphids = engine->step(temperature).aphids;
        result.aphid_days += result.aphids;
    }

    result.seconds = season.seconds();
    const rusage after = usage_so_far();
    result.peak_bytes = std::int64_t{1024} * after.ru_maxrss;
    result.page_faults = after.ru_minflt + after.ru_majflt - before.ru_minflt - before.ru_majflt;
    result.huge_page_bytes = bytes_on_huge_pages();
    result.digest = engine->digest();
    copy_text(engine->vector_target(), result.vector_target);
    return result;
}

[[noreturn]] void run_trial_as_child(const Plan& plan, const Trial& trial, int to_parent) {
    TrialReply reply;
    try {
        fail_before_memory_runs_out(trial.execution.threads);
        reply.measurement = measure_here(plan, trial);
    } catch (const std::bad_alloc&) {
        copy_text("out of memory", reply.failure);
    } catch (const std::exception& failure) {
        copy_text(failure.what(), reply.failure);
    }
    // Not exit(): the buffers and exit handlers are the parent's.
    _exit(write(to_parent, &reply, sizeof reply) < 0 ? 1 : 0);
}

Measurement await_trial(pid_t child, int from_child) {
    pollfd pipe_end{from_child, POLLIN, 0};
    while (!interrupted() && poll(&pipe_end, 1, 200) <= 0) {
    }
    if (interrupted()) kill(child, SIGKILL);
    TrialReply reply;
    const bool replied = read(from_child, &reply, sizeof reply) > 0;
    close(from_child);
    int status = 0;
    waitpid(child, &status, 0);

    if (interrupted()) throw Interrupted{"interrupted"};
    if (WIFSIGNALED(status)) {
        throw std::runtime_error{
            detail::join("its process was ended by signal ", WTERMSIG(status))};
    }
    if (!replied) throw std::runtime_error{"its process ended without a result"};
    if (reply.failure.front() != '\0') throw std::runtime_error{reply.failure.data()};
    return reply.measurement;
}

}  // namespace

Trial plan_trial(const Plan& plan, const Layout& layout, int threads, bool simd, double memory) {
    const Budget budget = budget_for(plan, plan.season.length(), layout, threads, memory);
    return {&layout, {threads, simd, budget.max_aphids}, budget.aphids};
}

Measurement measure(const Plan& plan, const Trial& trial) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) {
        throw std::system_error{errno, std::generic_category(), "cannot open a pipe"};
    }
    const pid_t child = fork();
    const int fork_error = errno;
    if (child == 0) run_trial_as_child(plan, trial, ends[1]);
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        throw std::system_error{fork_error, std::generic_category(), "cannot start a process"};
    }
    return await_trial(child, ends[0]);
}

}  // namespace padi::cli
