#pragma once

#include <padi/experiment/cluster.hpp>
#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/crew.hpp>
#include <padi/experiment/detail/dealer.hpp>
#include <padi/experiment/detail/ledger.hpp>
#include <padi/experiment/detail/meeting.hpp>
#include <padi/experiment/options.hpp>
#include <padi/version.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Every rank has a crew of threads. Rank 0 also deals out the runs and keeps the ledger. Threads
// alone are a cluster of one, so there is a single scheduler to get right.

namespace padi::experiment::detail {

class Alone final : public Cluster {
public:
    int rank() const override { return 0; }
    int ranks() const override { return 1; }
    int machine() const override { return 0; }
    void send(int, const std::string&) override {}
    std::optional<Message> receive() override { return std::nullopt; }
};

/// The pause between looks when only a request to stop can come. Each look disturbs a run.
inline constexpr std::chrono::microseconds at_leisure{20'000};

inline bool asked_to_stop(const Options& options) {
    return options.stop != nullptr && *options.stop;
}

/// Rank 0's part.
class Leader {
public:
    Leader(const Batch& batch, const Options& options, Cluster& cluster, Ledger& ledger,
           Dealer dealer)
        : options_{options},
          cluster_{cluster},
          ledger_{ledger},
          dealer_{std::move(dealer)},
          limit_{batch.size()},
          crew_{batch} {}

    /// Returns once nothing more is wanted and every order has come back.
    void lead() {
        show_progress();
        for (hand_out(); !dealer_.idle(); hand_out()) {
            show_progress();
            const auto patience = cluster_.ranks() > 1 ? backoff_.next() : at_leisure;
            for (const Report& report : crew_.collect(patience)) accept(report);
            while (const auto message = cluster_.receive()) read(*message);
        }
        show_progress();
    }

private:
    void hand_out() {
        if (asked_to_stop(options_)) ledger_.stop();
        if (ledger_.limit() < limit_) {
            limit_ = ledger_.limit();
            crew_.limit(limit_);
            tell_others(cluster_, pack(Subject::limit, std::uint64_t{limit_}));
        }
        for (const Order& order : dealer_.deal(limit_)) {
            if (order.rank == 0) {
                crew_.give(order);
            } else {
                cluster_.send(order.rank, pack(Subject::order, order));
            }
        }
    }

    void read(const Cluster::Message& message) {
        backoff_.reset();
        Unpacker fields{message.bytes};
        const auto subject = fields.plain<Subject>();
        if (subject == Subject::report) accept(Report::read(fields));
        if (subject == Subject::stop) ledger_.stop();
        if (subject == Subject::trouble) {
            Failure::read(fields).within(join("rank ", message.sender)).raise_if_any();
        }
    }

    void accept(const Report& report) {
        dealer_.settle(report);
        ledger_.enter(report, cluster_.ranks() > 1);
    }

    void show_progress() {
        if (!options_.progress || shown_ == ledger_.progress().done) return;
        shown_ = ledger_.progress().done;
        options_.progress(ledger_.progress());
    }

    const Options& options_;
    Cluster& cluster_;
    Ledger& ledger_;
    Dealer dealer_;
    std::size_t limit_;  // as the crews know it
    std::optional<std::size_t> shown_;
    Backoff backoff_;
    Crew crew_;
};

/// Does rank 0's orders until its verdict comes.
inline Verdict obey(const Options& options, Cluster& cluster, Crew& crew) {
    bool stopping = false;
    for (Backoff backoff;;) {
        if (asked_to_stop(options) && !std::exchange(stopping, true)) {
            cluster.send(0, pack(Subject::stop));
        }
        const bool wants_work = crew.cores_in_use() < options.threads;
        for (const Report& report : crew.collect(wants_work ? backoff.next() : at_leisure)) {
            cluster.send(0, pack(Subject::report, report));
            backoff.reset();
        }
        while (const auto message = cluster.receive()) {
            Unpacker fields{message->bytes};
            const auto subject = fields.plain<Subject>();
            if (subject == Subject::order) crew.give(fields.plain<Order>());
            if (subject == Subject::limit) crew.limit(fields.plain<std::uint64_t>());
            if (subject == Subject::verdict) return read_verdict(fields);
        }
    }
}

/// The other ranks' part.
inline Verdict follow(const Batch& batch, const Options& options, Cluster& cluster) {
    Crew crew{batch};
    try {
        return obey(options, cluster, crew);
    } catch (...) {
        cluster.send(0, pack(Subject::trouble, current_failure()));
        return read_verdict(Unpacker{await(cluster, Subject::verdict).bytes});
    }
}

/// Does a batch's runs. Rank 0 gets the outputs, and a failure is thrown on every rank.
inline Outputs conduct(const Batch& batch, const Options& options) {
    Alone alone;
    Cluster& cluster = options.cluster != nullptr ? *options.cluster : alone;
    const std::string identity =
        join(batch.identity, ", stream version ", stream_version, "\n", options.fingerprint);
    Greeting greeting{.identity = join(batch.extent, "\n", identity),
                      .offer = {options.threads, cluster.machine(), options.memory}};
    try {
        require("threads", options.threads, {1, 65536});
        if (!options.journal.empty() && options.fingerprint.empty()) {
            throw InvalidInput{"a journal needs a fingerprint, to tell this model from others"};
        }
        batch.check();
    } catch (...) {
        greeting.failure = current_failure();
    }
    Verdict opening = meet(cluster, greeting);
    opening.failure.raise_if_any();

    if (cluster.rank() != 0) {
        follow(batch, options, cluster).failure.raise_if_any();
        return {};
    }
    Outputs outputs;
    try {
        std::vector<std::uint64_t> needs(batch.sets);
        for (std::size_t set = 0; set < batch.sets; ++set) needs[set] = batch.memory(set);
        Ledger ledger{batch, options.journal, identity};
        Dealer dealer{batch, std::move(needs), std::move(opening.offers), ledger.done()};
        Leader{batch, options, cluster, ledger, std::move(dealer)}.lead();
        outputs = ledger.close();
    } catch (...) {
        announce(cluster, {.failure = current_failure()});
        throw;
    }
    announce(cluster, {});
    return outputs;
}

}  // namespace padi::experiment::detail
