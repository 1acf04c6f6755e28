// The vector kernels. Highway includes this file again for each instruction set, so it has no
// `#pragma once`; include dispatch.hpp instead.

#include <padi/engine/cohorts/kernels.hpp>
#include <padi/engine/vector/kernels.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

// Without this macro, Highway 1.0.3 stops with an error under -march=native on recent processors.
#if defined(__AVX512VBMI2__) && !defined(HWY_WANT_AVX3_DL)
#define HWY_WANT_AVX3_DL
#endif

#pragma push_macro("HWY_TARGET_INCLUDE")
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "padi/engine/vector/highway.hpp"
#include <hwy/foreach_target.h>
#pragma pop_macro("HWY_TARGET_INCLUDE")

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();

// Without real vectors the scalar day is faster. The few processors with no more than SSSE3 are
// not worth the time that each instruction set adds to every build.
#if !(HWY_TARGET & (HWY_SCALAR | HWY_EMU128 | HWY_SSSE3))
// The order matters: each group of headers uses the groups before it.
#include <padi/engine/vector/lanes.inl.hpp>

#include <padi/engine/vector/draws.inl.hpp>
#include <padi/engine/vector/philox.inl.hpp>

#include <padi/engine/vector/cohorts.inl.hpp>
#include <padi/engine/vector/passes.inl.hpp>

#include <padi/engine/vector/cohort_feeding.inl.hpp>
#endif

namespace padi::detail::HWY_NAMESPACE {

#if !(HWY_TARGET & (HWY_SCALAR | HWY_EMU128 | HWY_SSSE3))

inline DrawKernels draw_kernels() {
    return {hwy::TargetName(HWY_TARGET), fill, pick, choose, follow_gaps};
}

inline const VectorKernels* column_kernels() {
    static const VectorKernels table{draw_kernels(), any_parent, strike,  age,
                                     bear,           close_up,   look_up, feed};
    return &table;
}

inline const CohortKernels* cohort_kernels() {
    static const CohortKernels table{draw_kernels(), find_on,  drop_each, bear_litters,
                                     feed_states,    transmit, list};
    return &table;
}

#else

inline const VectorKernels* column_kernels() {
    return nullptr;
}

inline const CohortKernels* cohort_kernels() {
    return nullptr;
}

#endif

}  // namespace padi::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <padi/engine/vector/targets.hpp>

namespace padi::detail {

template <class Table>
const Table* highway_kernels() {
    if constexpr (std::same_as<Table, CohortKernels>) {
        PADI_RETURN_FROM_BEST_TARGET(cohort_kernels);
    } else {
        PADI_RETURN_FROM_BEST_TARGET(column_kernels);
    }
}

}  // namespace padi::detail

#undef PADI_RETURN_FROM_BEST_TARGET
#endif
