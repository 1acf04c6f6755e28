#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <string>

namespace padi::experiment {

class Cluster;

/// How far an experiment has got, as `Options::progress` is told it.
struct Progress {
    /// The number of runs that have finished, the recovered ones among them.
    std::size_t done = 0;
    /// The number of runs that are planned. A fit, or an ensemble with a precision, may end sooner.
    std::size_t total = 0;
    /// The number of runs that were read from the journal.
    std::size_t recovered = 0;
};

/// How an experiment is carried out. No member changes its result.
struct Options {
    /// The cores that this process may use, from 1 to 65,536.
    int threads = 1;

    /// The bytes that all runs side by side on this machine may take, whichever ranks they belong
    /// to. It has an effect only if the model has a `memory` member.
    std::uint64_t memory = std::numeric_limits<std::uint64_t>::max();

    /// The processes that share the work, or null for this one alone. The cluster must outlive the
    /// experiment.
    Cluster* cluster = nullptr;

    /// A file that keeps runs as they finish, or an empty path for none. When the same experiment
    /// is called again, it reads those runs and does only the rest. A journal needs a
    /// `fingerprint`.
    std::filesystem::path journal{};

    /// Your own text that tells this model from any other, such as its name, version and settings.
    /// The library adds the seed and the design. A journal or a rank with another fingerprint is
    /// refused.
    std::string fingerprint{};

    /// If it is set, this function is called before the first run and as runs finish, on the
    /// calling thread of rank 0.
    std::function<void(const Progress&)> progress{};

    /// A flag that stops the experiment, or null. Once it is true on any rank, no more runs start,
    /// and the experiment throws Stopped. A signal handler may set it.
    const std::atomic<bool>* stop = nullptr;
};

}  // namespace padi::experiment
