#pragma once

// Chooses among the instruction sets that Highway compiled for. Part of highway.hpp.
//
// Loading the shared library of Highway 1.0.3 costs a process several milliseconds, in which it
// calibrates a timer. On x86 padi therefore asks the processor itself and needs no symbol of that
// library, which a linker under --as-needed then leaves out.

#include <hwy/highway.h>

#include <cstdint>
#include <initializer_list>

#if HWY_ARCH_X86 && defined(__ELF__) && (HWY_TARGETS & (HWY_TARGETS - 1)) != 0

namespace padi::detail {

/// A weak reference to `hwy::SupportedTargets`. It is null unless the program links Highway's
/// library for its own use.
[[gnu::weakref("_ZN3hwy16SupportedTargetsEv")]] static std::int64_t targets_by_highway();

/// The targets that may be used. A program that calls `hwy::DisableTargets` is obeyed.
inline std::int64_t supported_targets() {
    if (targets_by_highway != nullptr) return targets_by_highway();
    __builtin_cpu_init();
    const bool sse4 = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
                      __builtin_cpu_supports("aes");
    const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
    const bool avx3 = avx2 && __builtin_cpu_supports("avx512f") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw");
    return HWY_STATIC_TARGET | (sse4 ? HWY_SSE4 : 0) | (avx2 ? HWY_AVX2 : 0) |
           (avx3 ? HWY_AVX3 : 0);
}

/// One target's version of a function, which is null if it was not compiled.
template <class Function>
struct Version {
    std::int64_t target;
    Function* function;
};

/// The first of the versions that exists and may be used, or else `fallback`.
template <class Function>
Function* first_supported(Function* fallback, std::initializer_list<Version<Function>> versions) {
    const std::int64_t supported = supported_targets();
    for (const Version<Function>& version : versions) {
        if (version.function && (supported & version.target) != 0) return version.function;
    }
    return fallback;
}

}  // namespace padi::detail

#define PADI_RETURN_FROM_BEST_TARGET(function)                           \
    return first_supported(&HWY_STATIC_DISPATCH(function),               \
                           {{HWY_AVX3_DL, HWY_CHOOSE_AVX3_DL(function)}, \
                            {HWY_AVX3, HWY_CHOOSE_AVX3(function)},       \
                            {HWY_AVX2, HWY_CHOOSE_AVX2(function)},       \
                            {HWY_SSE4, HWY_CHOOSE_SSE4(function)},       \
                            {HWY_SCALAR | HWY_EMU128, HWY_CHOOSE_FALLBACK(function)}})()

#else

#define PADI_RETURN_FROM_BEST_TARGET(function) \
    HWY_EXPORT(function);                      \
    return HWY_DYNAMIC_DISPATCH(function)()

#endif
