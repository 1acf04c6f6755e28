#pragma once

#include "invocation.hpp"
#include "plan.hpp"

namespace padi::cli {

/// `padi run` for `model = "seabass"`.
void run_seabass(const Invocation& invocation, const Plan& plan);

}  // namespace padi::cli
