#pragma once

#include "history.hpp"
#include "layouts/layouts.hpp"
#include "plan.hpp"

#include <cstdint>
#include <span>

namespace padi::cli {

/// What a run of the aphid model is expected to take, and may take.
struct Budget {
    double aphids = 0;  ///< at the peak, to reserve for; 0 where crowding defeats the forecast
    double bytes = 0;   ///< at the peak; with crowding, an upper bound
    double ground = 0;  ///< the bytes for all but the aphids
    std::int64_t max_aphids = 0;  ///< the cap that keeps the run within the memory
};

/// The most aphids that fit in `memory` bytes, beside the `ground`.
std::int64_t cap_within(double memory, double ground, const Layout& layout);

/// Forecasts a plan's first `days`, of which some may be `past`. Throws InvalidInput, with the day,
/// the memory needed and what to change, if they cannot fit in `memory` bytes.
Budget budget_for(const Plan& plan, int days, const Layout& layout, int threads, double memory,
                  std::span<const DayRecord> past = {});

}  // namespace padi::cli
