#pragma once

#include <padi/experiment/cluster.hpp>
#include <padi/runner/runner.hpp>
#include <padi/split/detail/split_field.hpp>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>

namespace padi {

/// Calls `work` on rank 0 with options that split a field over all ranks of `cluster`. Every rank
/// calls this function, with its own threads and its machine's memory in `options`. Each `Runner`
/// or `run` that is given the options that `work` gets has its field on all ranks, and gives the
/// results of one process. Such a runner cannot step once `work` has returned, but its results stay
/// valid.
///
/// The other ranks read and write no file, and return when `work` has ended. A failure on any of
/// them is thrown inside `work`, and what `work` throws comes out on rank 0 alone. So does the
/// InvalidInput for threads or memory out of range on any rank. If the flag `stop` is set on any
/// rank, it is set on rank 0 by the end of the day.
inline void on_ranks(experiment::Cluster& cluster, RunOptions options,
                     const std::function<void(const RunOptions&)>& work,
                     std::atomic<bool>* stop = nullptr) {
    using namespace experiment::detail;
    RankStatus own{.identity =
                       join("a field of padi ", version, ", stream version ", stream_version)};
    try {
        require("threads", options.threads, {1, machine::most_threads});
        const double memory =
            options.memory ? *options.memory : machine::usable_memory(options.threads);
        require("memory", memory, {0, machine::detail::unlimited});
        own.capacity = {options.threads, cluster.machine(),
                        static_cast<std::uint64_t>(std::min(memory, 1e18))};
    } catch (...) {
        own.failure = current_failure();
    }
    const JointStatus joint = synchronise(cluster, own);
    if (joint.failure && cluster.rank() != 0) return;
    joint.failure.raise_if_any();

    const auto tasks = std::make_shared<detail::Tasks>(cluster, options, stop);
    if (cluster.rank() != 0) return tasks->serve();
    options.ranks = std::make_shared<detail::ClusterRanks>(tasks, joint.capacities);
    try {
        // A rank that is still synchronising would drop another's message, so all answer first.
        tasks->run(detail::Task::nothing, 0);
        work(options);
    } catch (...) {
        tasks->run(detail::Task::leave, 0);
        throw;
    }
    tasks->run(detail::Task::leave, 0);
}

}  // namespace padi
