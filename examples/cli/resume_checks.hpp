#pragma once

#include "invocation.hpp"
#include "plan.hpp"

#include <vector>

// How the settings of a resume stand to the run so far. What is refused throws InvalidInput.
namespace padi::cli {

/// Comes first, since another model contradicts this one's keys, which would hide the real cause.
void refuse_other_model(const std::vector<Override>& overrides);

/// A new weather file may or may not be of the old one's kind. So each setting with which that
/// `was` read must be given again or taken back.
void require_reader_settings(const std::vector<Override>& was, const Scenario& scenario);

/// Refuses what a resume cannot change, and notes what comes too late to have its full effect.
void check_against_past(const Plan& was, Plan& plan, int done);

/// Whether the two differ in more than how long they go on.
bool differ(const Plan& was, const Plan& plan, int done);

}  // namespace padi::cli
