#pragma once

#include <padi/engine/cohorts/kernels.hpp>
#include <padi/engine/vector/kernels.hpp>

// PADI_HIGHWAY, which the CMake target padi::fast defines, turns the vector kernels on. All source
// files of a program must agree on it.
#ifdef PADI_HIGHWAY
#include <padi/engine/vector/highway.hpp>
#endif

namespace padi::detail {

/// The kernels for the best instruction set of this processor, or null if there are none. A program
/// compiles only the tables that it asks for.
template <class Table = VectorKernels>
const Table* best_kernels() {
#ifdef PADI_HIGHWAY
    return highway_kernels<Table>();
#else
    return nullptr;
#endif
}

}  // namespace padi::detail
