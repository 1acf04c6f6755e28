#pragma once

#include <padi/engine/cohorts/plain_kernels.hpp>
#include <padi/engine/day/scratch.hpp>
#include <padi/engine/vector/dispatch.hpp>
#include <padi/storage/cohorts.hpp>
#include <padi/storage/packed_columns.hpp>

#include <concepts>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace padi::detail {

/// The type of a layout's table of kernels.
template <class Storage>
using KernelsFor = std::conditional_t<std::same_as<Storage, Cohorts>, CohortKernels, VectorKernels>;

/// The kernels that a layout runs on, or null if it runs `scalar_day`.
template <class Storage>
const KernelsFor<Storage>* kernels_for([[maybe_unused]] bool simd) {
    if constexpr (std::same_as<Storage, Cohorts>) {
        const auto* vectors = simd ? best_kernels<KernelsFor<Storage>>() : nullptr;
        return vectors ? vectors : plain::kernels();
    } else if constexpr (std::same_as<Storage, PackedColumns>) {
        return simd ? best_kernels<KernelsFor<Storage>>() : nullptr;
    } else {
        return nullptr;
    }
}

/// The limit, kernels and working memory that a day needs besides the state of the run.
template <class Storage>
struct DayResources {
    std::int64_t max_aphids = 0;
    const KernelsFor<Storage>* kernels = nullptr;
    std::vector<Scratch> scratch;  ///< one for each thread

    int threads() const { return static_cast<int>(scratch.size()); }

    /// Returns a copy with empty working memory, for a copy of the simulation.
    DayResources twin() const {
        return {max_aphids, kernels, std::vector<Scratch>(scratch.size())};
    }
};

}  // namespace padi::detail
