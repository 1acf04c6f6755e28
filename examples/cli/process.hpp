#pragma once

#include "invocation.hpp"

#include <atomic>
#include <stdexcept>

// What the program does to its own process, which the library never would.
namespace padi::cli {

/// Call it first. A file that is opened later could otherwise take the number of a closed standard
/// stream, and get its messages. Using a stream that was closed still fails.
void occupy_closed_streams();

/// From now on Ctrl-C, SIGTERM and SIGHUP only set `interrupted`, so that work can stop in good
/// order.
void catch_interruptions();
extern std::atomic<bool> interrupted;

/// Ends the program with exit status 130.
class Interrupted : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Makes an allocation throw, where the system would let it through and kill the process later.
void fail_before_memory_runs_out(const Invocation& invocation);

/// Lowers the number of threads to what can run, and tells the user what limits it.
void limit_threads(Invocation& in);

}  // namespace padi::cli
