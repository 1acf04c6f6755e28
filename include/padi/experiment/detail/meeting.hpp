#pragma once

#include <padi/experiment/cluster.hpp>
#include <padi/experiment/detail/bytes.hpp>
#include <padi/experiment/detail/failure.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <thread>
#include <utility>
#include <vector>

// Ranks meet before each experiment and before they end. It is the same meeting each time, so a
// rank that fails and skips ahead still meets the others, and they learn why instead of waiting.

namespace padi::experiment::detail {

/// A message's first field.
enum class Subject : std::uint8_t {
    greeting,  // to rank 0: I have come to a meeting
    report,    // to rank 0: the runs of an order
    stop,      // to rank 0: I was asked to stop
    trouble,   // to rank 0: I cannot go on
    order,     // from rank 0: do these runs
    limit,     // from rank 0: runs from this one on are unwanted
    verdict,   // from rank 0: the meeting, or the experiment, is over
};

/// How far a rank has come.
enum class Stage : std::uint8_t { starting, finished, gone };

/// What a rank can give to an experiment.
struct Offer {
    std::int32_t cores = 1;
    std::int32_t machine = 0;
    std::uint64_t memory = 0;
};

struct Greeting {
    Stage stage = Stage::starting;
    Failure failure{};
    std::string identity{};
    Offer offer{};
};

struct Verdict {
    Stage least = Stage::starting;
    Failure failure{};
    std::vector<Offer> offers{};  ///< by rank; on rank 0 alone
};

/// Pauses between looks at the inbox. MPI's own waits spin, which would take a core from the runs.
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

/// Waits for a message on `subject`. Any before it are left over from an experiment that failed.
inline Cluster::Message await(Cluster& cluster, Subject subject) {
    for (Backoff backoff;; std::this_thread::sleep_for(backoff.next())) {
        while (auto message = cluster.receive()) {
            if (Unpacker{message->bytes}.plain<Subject>() != subject) continue;
            message->bytes.erase(0, sizeof subject);
            return std::move(*message);
        }
    }
}

inline void tell_others(Cluster& cluster, const std::string& bytes) {
    for (int rank = 1; rank < cluster.ranks(); ++rank) cluster.send(rank, bytes);
}

inline void announce(Cluster& cluster, const Verdict& verdict) {
    tell_others(cluster, pack(Subject::verdict, verdict.least, verdict.failure));
}

inline Verdict read_verdict(Unpacker fields) {
    return {fields.plain<Stage>(), Failure::read(fields)};
}

/// The lowest rank's failure, or else a reason why these ranks cannot start an experiment together.
inline Failure objection(const std::vector<Greeting>& greetings, Stage least) {
    for (std::size_t rank = 0; rank < greetings.size(); ++rank) {
        const Failure& failure = greetings[rank].failure;
        if (failure) return rank == 0 ? failure : failure.within(join("rank ", rank));
    }
    for (std::size_t rank = 0; least == Stage::starting && rank < greetings.size(); ++rank) {
        if (greetings[rank].stage != Stage::starting) {
            return {Failure::Kind::other,
                    join("rank ", rank, " ended before the experiment began")};
        }
        if (greetings[rank].identity != greetings[0].identity) {
            return {Failure::Kind::invalid_input,
                    join("rank ", rank, " was given another experiment than rank 0")};
        }
    }
    return {};
}

inline Verdict meet(Cluster& cluster, const Greeting& own) {
    if (cluster.rank() != 0) {
        cluster.send(0, pack(Subject::greeting, own.stage, own.failure, own.identity, own.offer));
        return read_verdict(Unpacker{await(cluster, Subject::verdict).bytes});
    }
    std::vector<Greeting> greetings(static_cast<std::size_t>(cluster.ranks()));
    greetings[0] = own;
    for (int heard = 1; heard < cluster.ranks(); ++heard) {
        const Cluster::Message message = await(cluster, Subject::greeting);
        Unpacker fields{message.bytes};
        greetings[static_cast<std::size_t>(message.sender)] = {
            fields.plain<Stage>(), Failure::read(fields), fields.text(), fields.plain<Offer>()};
    }
    Verdict verdict{own.stage};
    for (const Greeting& greeting : greetings) {
        verdict.least = std::min(verdict.least, greeting.stage);
        verdict.offers.push_back(greeting.offer);
    }
    verdict.failure = objection(greetings, verdict.least);
    announce(cluster, verdict);
    return verdict;
}

/// Goes to meetings until every rank has reached `stage`. Returns the lowest rank's failure.
inline Failure wait_for_all(Cluster& cluster, Stage stage, const Failure& own) {
    while (true) {
        const Verdict verdict = meet(cluster, {stage, own});
        if (verdict.least >= stage) return verdict.failure;
    }
}

}  // namespace padi::experiment::detail
