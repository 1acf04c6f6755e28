#include "process.hpp"

#include "console.hpp"

#include <padi/detail/key.hpp>
#include <padi/machine/resources.hpp>

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <utility>

namespace padi::cli {

std::atomic<bool> interrupted = false;

void occupy_closed_streams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
}

void catch_interruptions() {
    struct sigaction action {};
    action.sa_handler = [](int) { interrupted = true; };
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN)
        sigaction(SIGHUP, &action, nullptr);  // not under nohup
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails a write, as a full disk does
}

void fail_before_memory_runs_out(const Invocation& invocation) {
    rlimit limit{};
    if (getrlimit(RLIMIT_DATA, &limit) != 0) return;
    const double bytes = machine::safe_data_size(invocation.threads, invocation.memory.value_or(0));
    limit.rlim_cur = std::min(limit.rlim_cur, static_cast<rlim_t>(std::min(bytes, 1e18)));
    setrlimit(RLIMIT_DATA, &limit);
}

void limit_threads(Invocation& in) {
    if (in.command == Command::weather || in.command == Command::scenario) return;
    const bool given = in.flags.contains("--threads");
    const int wanted = std::exchange(in.threads, machine::threads_that_fit(in.threads));
    if (!in.ranks.leads()) return;
    if (given && in.threads < wanted) {
        say(detail::join("using ", in.threads, " of the ", wanted,
                         " threads, since ulimit leaves no memory for more"));
    }
    const int cores = machine::allowed_cores();
    const bool crowded = in.threads > cores && cores < machine::allowed_cores(getppid());
    const bool under_mpirun = in.ranks.cluster || std::getenv("OMPI_COMM_WORLD_SIZE");
    if (under_mpirun && (crowded || (!given && in.ranks.unused_cores > 0))) {
        say(detail::join(
            "this rank is bound to ", cores, cores == 1 ? " core" : " cores",
            ", and its machine has more; to use them, start the job with mpirun --bind-to none"));
    }
}

}  // namespace padi::cli
