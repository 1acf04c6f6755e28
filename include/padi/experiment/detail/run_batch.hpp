#pragma once

#include <padi/experiment/cluster.hpp>
#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/collector.hpp>
#include <padi/experiment/detail/messages.hpp>
#include <padi/experiment/detail/scheduler.hpp>
#include <padi/experiment/detail/workers.hpp>
#include <padi/experiment/options.hpp>
#include <padi/version.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Every rank has workers. Rank 0 also schedules the runs and collects their tables. A process on
// its own is treated as a cluster of one, so that there is only one code path.

namespace padi::experiment::detail {

class SingleProcess final : public Cluster {
public:
    int rank() const override { return 0; }
    int ranks() const override { return 1; }
    int machine() const override { return 0; }
    void send(int, const std::string&) override {}
    std::optional<Message> receive() override { return std::nullopt; }
};

/// How long to wait between checks when the only possible news is a request to stop. It is long
/// because each check briefly takes a core from a run.
inline constexpr std::chrono::microseconds stop_check_interval{20'000};

/// Rank 0's work in a batch: it hands out assignments and collects their outcomes.
class Coordinator {
public:
    Coordinator(const Batch& batch, const Options& options, Cluster& cluster, Collector& collector,
                Scheduler scheduler)
        : options_{options},
          cluster_{cluster},
          collector_{collector},
          scheduler_{std::move(scheduler)},
          limit_{batch.size()},
          workers_{batch, options, cluster.ranks() == 1 && options.threads == 1} {}

    /// Returns once nothing more is wanted and every assignment has come back.
    void run() {
        show_progress();
        for (assign(); !scheduler_.idle(); assign()) {
            show_progress();
            const auto patience = cluster_.ranks() > 1 ? backoff_.next() : stop_check_interval;
            for (const Outcome& outcome : workers_.collect(patience)) accept(outcome);
            while (const auto message = cluster_.receive()) read(*message);
        }
        show_progress();
    }

private:
    void assign() {
        if (asked_to_stop(options_)) collector_.stop();
        if (collector_.limit() < limit_) {
            limit_ = collector_.limit();
            workers_.limit(limit_);
            broadcast(cluster_, to_bytes(MessageKind::limit, std::uint64_t{limit_}));
        }
        for (const Assignment& assignment : scheduler_.assign(limit_)) {
            if (assignment.rank == 0) {
                workers_.start(assignment);
            } else {
                cluster_.send(assignment.rank, to_bytes(MessageKind::assignment, assignment));
            }
        }
    }

    void read(const Cluster::Message& message) {
        backoff_.reset();
        if (!message.whole) throw std::bad_alloc{};
        ByteReader fields{message.bytes};
        const auto kind = fields.get<MessageKind>();
        if (kind == MessageKind::outcome) accept(Outcome::read(fields));
        if (kind == MessageKind::stop) collector_.stop();
        if (kind == MessageKind::failure) {
            Failure::read(fields).within(join("rank ", message.sender)).raise_if_any();
        }
    }

    void accept(const Outcome& outcome) {
        scheduler_.release(outcome);
        collector_.add(outcome, cluster_.ranks() > 1);
    }

    void show_progress() {
        if (!options_.progress || shown_ == collector_.progress().done) return;
        shown_ = collector_.progress().done;
        options_.progress(collector_.progress());
    }

    const Options& options_;
    Cluster& cluster_;
    Collector& collector_;
    Scheduler scheduler_;
    std::size_t limit_;  // the limit that the workers were last given
    std::optional<std::size_t> shown_;
    Backoff backoff_;
    Workers workers_;
};

/// The work of every other rank: it does what rank 0 assigns, until rank 0 reports how the
/// experiment ended.
inline JointStatus do_assignments(const Batch& batch, const Options& options, Cluster& cluster) {
    Workers workers{batch, options, false};
    bool stopping = false;
    try {
        for (Backoff backoff;;) {
            if (asked_to_stop(options) && !std::exchange(stopping, true)) {
                cluster.send(0, to_bytes(MessageKind::stop));
            }
            const bool busy = workers.cores_in_use() >= options.threads;
            for (const auto& outcome :
                 workers.collect(busy ? stop_check_interval : backoff.next())) {
                cluster.send(0, to_bytes(MessageKind::outcome, outcome));
                backoff.reset();
            }
            while (const auto message = cluster.receive()) {
                ByteReader fields{message->bytes};
                const auto kind = fields.get<MessageKind>();
                if (kind == MessageKind::assignment) workers.start(Assignment::read(fields));
                if (kind == MessageKind::limit) workers.limit(fields.get_size());
                if (kind == MessageKind::joint_status) return JointStatus::read(fields);
            }
        }
    } catch (...) {
        cluster.send(0, to_bytes(MessageKind::failure, current_failure()));
        return await_joint_status(cluster);
    }
}

/// Does a batch's runs. Rank 0 gets the outputs, and a failure is thrown on every rank.
inline Outputs run_batch(const Batch& batch, const Options& options, Sequence& sequence) {
    SingleProcess alone;
    Cluster& cluster = options.cluster != nullptr ? *options.cluster : alone;
    const std::string identity =
        join(batch.identity, ", stream version ", stream_version, "\n", options.fingerprint);
    RankStatus own{.identity = join(batch.extent, "\n", identity),
                   .capacity = {options.threads, cluster.machine(), options.memory}};
    try {
        require("threads", options.threads, {1, 65536});
        if (!options.journal.empty() && options.fingerprint.empty()) {
            throw InvalidInput{"a journal needs a fingerprint, to tell this model from others"};
        }
        batch.check();
    } catch (...) {
        own.failure = current_failure();
    }
    JointStatus joint = synchronise(cluster, own);
    joint.failure.raise_if_any();

    if (cluster.rank() != 0) {
        const JointStatus end = do_assignments(batch, options, cluster);
        end.failure.raise_if_any();
        sequence.runs += batch.size();
        return batch.sequential ? Collector::outputs_from(ByteReader{end.outputs}) : Outputs{};
    }
    Outputs outputs;
    JointStatus end;
    try {
        std::vector<std::uint64_t> needs(batch.sets);
        for (std::size_t set = 0; set < batch.sets; ++set) needs[set] = batch.memory(set);
        Collector collector{batch, options.journal, identity, sequence};
        Scheduler scheduler{batch, std::move(needs), std::move(joint.capacities), collector.done()};
        Coordinator{batch, options, cluster, collector, std::move(scheduler)}.run();
        outputs = collector.close();
        if (batch.sequential && cluster.ranks() > 1) end.outputs = Collector::bytes_of(outputs);
    } catch (...) {
        broadcast(cluster, JointStatus{.failure = current_failure()});
        throw;
    }
    broadcast(cluster, end);
    sequence.runs += batch.size();
    return outputs;
}

/// Does the runs of an experiment that has only one batch.
inline Outputs run_batch(const Batch& batch, const Options& options) {
    Sequence sequence;
    return run_batch(batch, options, sequence);
}

}  // namespace padi::experiment::detail
