#pragma once

#include <cstdint>
#include <limits>

namespace padi {

/// How a simulation uses the machine. None of it changes a result.
struct Execution {
    int threads = 1;   ///< 1 to 4096, the caller's among them
    bool simd = true;  ///< use the vector kernels, if the layout and the build have them

    /// A day on which the aphids at dawn, the immigrants and the births would together pass this
    /// number throws PopulationLimit, before it takes the memory for them.
    std::int64_t max_aphids = std::numeric_limits<std::int64_t>::max();
};

}  // namespace padi
