#pragma once

namespace padi::cli {

/// Runs one command line, reports any error, and returns the exit status.
int run_program(int argc, const char* const* argv);

}  // namespace padi::cli
