#include "process.hpp"

#include <padi/machine/resources.hpp>

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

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

}  // namespace padi::cli
