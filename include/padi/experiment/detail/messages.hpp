#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/experiment/cluster.hpp>
#include <padi/experiment/detail/failure.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <thread>
#include <utility>
#include <vector>

// Ranks synchronise before each experiment and before they exit, with the same messages each time.
// So if a rank fails and skips ahead, its next synchronisation still meets the other ranks, which
// learn of the failure instead of waiting for ever.

namespace padi::experiment::detail {

/// A message's first field.
enum class MessageKind : std::uint8_t {
    rank_status,   // to rank 0: the sender is waiting to synchronise
    outcome,       // to rank 0: the runs of an assignment
    stop,          // to rank 0: the sender was asked to stop
    failure,       // to rank 0: the sender cannot go on
    assignment,    // from rank 0: do these runs
    limit,         // from rank 0: runs from this index on are unwanted
    joint_status,  // from rank 0: all have synchronised, or the experiment is over
    field,         // between any two ranks: a message about a split field
};

/// How far a rank has come.
enum class Phase : std::uint8_t { starting, finished, gone };

/// What a rank can give to an experiment.
struct Capacity {
    std::int32_t cores = 1;
    std::int32_t machine = 0;
    std::uint64_t memory = 0;
};

struct RankStatus {
    Phase phase = Phase::starting;
    Failure failure{};
    std::string identity{};  ///< identifies the experiment that the rank is about to start
    Capacity capacity{};
};

struct JointStatus {
    Phase earliest = Phase::starting;
    Failure failure{};
    std::string outputs{};               ///< the encoded outputs of a finished sequential batch
    std::vector<Capacity> capacities{};  ///< indexed by rank, and filled only on rank 0

    static JointStatus read(ByteReader fields) {
        return {fields.get<Phase>(), Failure::read(fields), fields.get_text()};
    }
};

/// Gives growing pauses between checks for messages. MPI's own waits spin, which would take a core
/// from the runs.
class Backoff {
public:
    void reset() { pause_ = shortest; }
    std::chrono::microseconds next() {
        return std::exchange(pause_, std::min(2 * pause_, longest));
    }

private:
    static constexpr std::chrono::microseconds shortest{100};
    static constexpr std::chrono::microseconds longest{1000};
    std::chrono::microseconds pause_ = shortest;
};

/// Waits for a message of this `kind`. Messages of other kinds are dropped, since they can only be
/// left over from an experiment that failed.
inline Cluster::Message await(Cluster& cluster, MessageKind kind) {
    for (Backoff backoff;; std::this_thread::sleep_for(backoff.next())) {
        while (auto message = cluster.receive()) {
            if (ByteReader{message->bytes}.get<MessageKind>() != kind) continue;
            message->bytes.erase(0, sizeof kind);
            return std::move(*message);
        }
    }
}

inline void broadcast(Cluster& cluster, const std::string& bytes) {
    for (int rank = 1; rank < cluster.ranks(); ++rank) cluster.send(rank, bytes);
}

inline void broadcast(Cluster& cluster, const JointStatus& status) {
    broadcast(cluster,
              to_bytes(MessageKind::joint_status, status.earliest, status.failure, status.outputs));
}

inline JointStatus await_joint_status(Cluster& cluster) {
    return JointStatus::read(ByteReader{await(cluster, MessageKind::joint_status).bytes});
}

/// The lowest rank's failure, or else a reason why these ranks cannot start an experiment together.
inline Failure first_failure(const std::vector<RankStatus>& ranks, Phase earliest) {
    for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
        const Failure& failure = ranks[rank].failure;
        if (failure) return rank == 0 ? failure : failure.within(join("rank ", rank));
    }
    for (std::size_t rank = 0; earliest == Phase::starting && rank < ranks.size(); ++rank) {
        if (ranks[rank].phase != Phase::starting) {
            return {Failure::Kind::other,
                    join("rank ", rank, " ended before the experiment began")};
        }
        if (ranks[rank].identity != ranks[0].identity) {
            return {Failure::Kind::invalid_input,
                    join("rank ", rank, " was given another experiment than rank 0")};
        }
    }
    return {};
}

/// Exchanges the ranks' statuses through rank 0, and returns once every rank has called it.
inline JointStatus synchronise(Cluster& cluster, const RankStatus& own) {
    if (cluster.rank() != 0) {
        cluster.send(0, to_bytes(MessageKind::rank_status, own.phase, own.failure, own.identity,
                                 own.capacity.cores, own.capacity.machine, own.capacity.memory));
        return await_joint_status(cluster);
    }
    std::vector<RankStatus> ranks(static_cast<std::size_t>(cluster.ranks()));
    ranks[0] = own;
    for (int heard = 1; heard < cluster.ranks(); ++heard) {
        const Cluster::Message message = await(cluster, MessageKind::rank_status);
        ByteReader fields{message.bytes};
        ranks[static_cast<std::size_t>(message.sender)] = {
            fields.get<Phase>(),
            Failure::read(fields),
            fields.get_text(),
            {fields.get<std::int32_t>(), fields.get<std::int32_t>(), fields.get<std::uint64_t>()}};
    }
    JointStatus joint{own.phase};
    for (const RankStatus& rank : ranks) {
        joint.earliest = std::min(joint.earliest, rank.phase);
        joint.capacities.push_back(rank.capacity);
    }
    joint.failure = first_failure(ranks, joint.earliest);
    broadcast(cluster, joint);
    return joint;
}

/// Synchronises until every rank has reached `phase`. Returns the lowest rank's failure.
inline Failure wait_for_all(Cluster& cluster, Phase phase, const Failure& own) {
    while (true) {
        const JointStatus joint = synchronise(cluster, {phase, own});
        if (joint.earliest >= phase) return joint.failure;
    }
}

}  // namespace padi::experiment::detail
