#pragma once

#include <functional>

namespace padi::cli {

struct Invocation;

/// Does what the command line asks for. Throws as the commands do.
void carry_out(const Invocation& invocation);

/// Calls `work`, reports any error, and returns the exit status.
int exit_status_of(const std::function<void()>& work);

/// Runs one command line, reports any error, and returns the exit status.
int run_program(int argc, const char* const* argv);

}  // namespace padi::cli
