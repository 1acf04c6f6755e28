#pragma once

#include <cstdint>
#include <limits>

namespace padi {

/// How a `Simulation` uses the machine. No member changes a result.
struct Execution {
    /// The most threads that work on a day, the caller's among them, from 1 to 4096.
    int threads = 1;
    /// Whether to use the vector kernels, where the layout and the build have them.
    bool simd = true;

    /// The most aphids that a day may hold, 0 or more. If the aphids at dawn, the immigrants and
    /// the births would together pass it, the day throws PopulationLimit before it takes the memory
    /// for them.
    std::int64_t max_aphids = std::numeric_limits<std::int64_t>::max();
};

}  // namespace padi
