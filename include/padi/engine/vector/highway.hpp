// The vector kernels. Highway includes this file again for each instruction set, so it has no
// `#pragma once`; include dispatch.hpp instead.

#include <padi/engine/vector/kernels.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

// Without this, Highway 1.0.3 stops with an error under -march=native on recent processors.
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
#include <padi/engine/vector/lanes.inl.hpp>
#include <padi/engine/vector/passes.inl.hpp>
#include <padi/engine/vector/philox.inl.hpp>
#endif

namespace padi::detail::HWY_NAMESPACE {

inline const VectorKernels* kernels() {
#if !(HWY_TARGET & (HWY_SCALAR | HWY_EMU128 | HWY_SSSE3))
    static const VectorKernels table{hwy::TargetName(HWY_TARGET),
                                     fill,
                                     pick,
                                     any_parent,
                                     strike,
                                     age,
                                     choose,
                                     bear,
                                     close_up,
                                     look_up,
                                     feed};
    return &table;
#else
    return nullptr;
#endif
}

}  // namespace padi::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace padi::detail {

inline const VectorKernels* highway_kernels() {
    HWY_EXPORT(kernels);
    return HWY_DYNAMIC_DISPATCH(kernels)();
}

}  // namespace padi::detail
#endif
