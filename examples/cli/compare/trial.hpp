#pragma once

#include "layouts/layouts.hpp"
#include "plan.hpp"

#include <padi/execution.hpp>

#include <array>
#include <cstdint>

namespace padi::cli {

/// One way to run a plan's season.
struct Trial {
    const Layout* layout = nullptr;
    Execution execution;
    double reserve = 0;  ///< aphids to make room for; with 0 the arrays grow as they must
};

/// A trial with room and a cap from the forecast, as `padi run` has. Throws InvalidInput if the
/// season cannot fit in `memory` bytes.
Trial plan_trial(const Plan& plan, const Layout& layout, int threads, bool simd, double memory);

/// What a trial cost, from making the field to the end of the last day, and where it ended.
struct Measurement {
    double seconds = 0;
    std::int64_t peak_bytes = 0;  ///< of resident memory
    std::int64_t huge_page_bytes = 0;
    std::int64_t page_faults = 0;
    std::int64_t aphids = 0;      ///< on the last day
    std::int64_t aphid_days = 0;  ///< the sum of the daily counts
    std::uint64_t digest = 0;
    std::array<char, 16> vector_target{};  ///< empty for the scalar code

    double nanoseconds_per_aphid_day() const {
        return 1e9 * seconds / static_cast<double>(aphid_days);
    }
};

/// Runs a trial in a child process, so that no trial inherits another's heap or peak. Throws
/// Interrupted after a signal, and std::runtime_error if the trial fails.
///
/// The caller must never have run an OpenMP region: a child would wait for the threads of that
/// region, which a fork does not copy.
Measurement measure(const Plan& plan, const Trial& trial);

}  // namespace padi::cli
