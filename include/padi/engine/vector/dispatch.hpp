#pragma once

#include <padi/engine/vector/kernels.hpp>

// PADI_HIGHWAY, which the CMake target padi::fast defines, turns the vector kernels on. All source
// files of a program must agree on it.
#ifdef PADI_HIGHWAY
#include <padi/engine/vector/highway.hpp>
#endif

namespace padi::detail {

/// The kernels for the best instruction set of this processor, or null if there are none.
inline const VectorKernels* best_kernels() {
#ifdef PADI_HIGHWAY
    return highway_kernels();
#else
    return nullptr;
#endif
}

}  // namespace padi::detail
