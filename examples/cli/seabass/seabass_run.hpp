#pragma once

#include "invocation.hpp"
#include "plan.hpp"

namespace padi::cli {

/// `padi run` for `model = "seabass"`. It runs the `whole` plan, or as far as --until.
void run_seabass(const Invocation& invocation, const Plan& whole);

}  // namespace padi::cli
