#pragma once

#include <padi/detail/stopwatch.hpp>
#include <padi/experiment/detail/messages.hpp>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <new>
#include <string>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

namespace padi::detail {

/// Another rank's failure, on its way to rank 0.
struct RankFailure {
    experiment::detail::Failure failure;
    bool of_memory = false;

    [[noreturn]] void raise() const {
        if (of_memory) throw PopulationLimit{failure.message};
        failure.raise_if_any();
        throw std::logic_error{"a rank failed without a cause"};
    }
};

/// Carries messages between ranks that work through the same tasks together. A rank that fails
/// sends its failure to all others in place of its next message, so that none waits for ever.
class Messenger {
public:
    explicit Messenger(experiment::Cluster& cluster)
        : cluster_{cluster}, inboxes_(static_cast<std::size_t>(cluster.ranks())) {}

    std::size_t rank() const { return static_cast<std::size_t>(cluster_.rank()); }
    std::size_t ranks() const { return inboxes_.size(); }

    /// Starts a task. Task numbers must rise, and messages left over from earlier tasks are
    /// dropped.
    void begin(std::uint64_t task) { task_ = task; }

    void send(std::size_t rank, std::string_view bytes) { post(rank, Content::data, bytes); }

    /// Waits for the next message from `rank`. Throws RankFailure if that rank reports a failure.
    std::string receive(std::size_t rank) {
        Letter letter = next_from(rank);
        if (letter.content == Content::data) return std::move(letter.bytes);
        if (letter.content == Content::lost) throw std::bad_alloc{};
        if (letter.content == Content::ended) throw std::logic_error{"the ranks are out of step"};
        ByteReader fields{letter.bytes};
        throw RankFailure{experiment::detail::Failure::read(fields), fields.get<bool>()};
    }

    /// Sends `bytes[r]` to each rank r, and returns what each rank sent to this one.
    std::vector<std::string> exchange(std::vector<std::string> bytes) {
        for (std::size_t step = 1; step < ranks(); ++step) {
            const std::size_t other = (rank() + step) % ranks();
            send(other, std::exchange(bytes[other], {}));
        }
        for (std::size_t other = 0; other < ranks(); ++other) {
            if (other != rank()) bytes[other] = receive(other);
        }
        return bytes;
    }

    /// Sends the same bytes to all ranks, and returns what each rank sent.
    std::vector<std::string> tell_all(const std::string& bytes) {
        return exchange(std::vector(ranks(), bytes));
    }

    /// Sends the bytes to rank 0, which calls `take` with each rank's bytes in order of rank.
    void tell_first(const std::string& bytes, const std::function<void(std::string)>& take) {
        if (rank() != 0) return send(0, bytes);
        take(bytes);
        for (std::size_t other = 1; other < ranks(); ++other) take(receive(other));
    }

    /// Like `tell_first`, for any number of pieces. `make(give)` calls `give` with each piece,
    /// which must not be empty. A rank sends a piece only when asked, so rank 0 holds one piece at
    /// a time.
    template <class Make>
    void stream_to_first(const Make& make, const std::function<void(const std::string&)>& take) {
        const auto give = [&](const std::string& piece) {
            if (rank() == 0) return take(piece);
            receive(0);
            send(0, piece);
        };
        make(give);
        if (rank() != 0) return give({});
        for (std::size_t other = 1; other < ranks();) {
            send(other, {});
            const std::string piece = receive(other);
            piece.empty() ? void(++other) : take(piece);
        }
    }

    /// Sends the current exception to all other ranks, so it must be called inside a catch block.
    void tell_of_failure() {
        const std::string bytes = current_failure();
        for (std::size_t other = 0; other < ranks(); ++other) {
            if (other != rank()) post(other, Content::failure, bytes);
        }
    }

    /// Every rank but rank 0 must call this at the end of each task, whether or not the task
    /// failed.
    void end(bool asks_to_stop) { post(0, Content::ended, to_bytes(asks_to_stop)); }

    /// On rank 0, waits until every other rank has called `end`, and returns whether any asks to
    /// stop. If `failure` is empty, it receives the first failure that was reported meanwhile.
    bool await_ends(std::exception_ptr& failure) {
        bool stop = false;
        for (std::size_t other = 1; other < ranks();) {
            const Letter letter = next_from(other);
            ByteReader fields{letter.bytes};
            if (letter.content == Content::failure && !failure) {
                failure = std::make_exception_ptr(
                    RankFailure{experiment::detail::Failure::read(fields), fields.get<bool>()});
            }
            if (letter.content != Content::ended) continue;
            stop = fields.get<bool>() || stop;
            ++other;
        }
        return stop;
    }

    /// On the other ranks, waits for rank 0's next task, begins it, and returns its first message.
    std::string await_task() {
        ++task_;
        Letter letter = next_from(0);
        begin(letter.task);
        return std::move(letter.bytes);
    }

private:
    enum class Content : std::uint8_t { data, failure, ended, lost };

    struct Letter {
        std::uint64_t task;
        Content content;
        std::string bytes;
    };

    std::string current_failure() const {
        using experiment::detail::Failure;
        const auto own = [&](bool of_memory) {
            const Failure failure = experiment::detail::current_failure();
            return to_bytes(rank() == 0 ? failure : failure.within(join("on rank ", rank())),
                            of_memory);
        };
        try {
            throw;
        } catch (const RankFailure& other) {
            return to_bytes(other.failure, other.of_memory);
        } catch (const PopulationLimit&) {
            return own(true);
        } catch (const std::bad_alloc&) {
            return own(true);
        } catch (...) {
            return own(false);
        }
    }

    void post(std::size_t rank, Content content, std::string_view bytes) {
        cluster_.send(
            static_cast<int>(rank),
            to_bytes(experiment::detail::MessageKind::field, task_, content).append(bytes));
    }

    void sort(experiment::Cluster::Message message) {
        ByteReader fields{message.bytes};
        if (fields.get<experiment::detail::MessageKind>() != experiment::detail::MessageKind::field)
            return;
        Letter letter{fields.get<std::uint64_t>(), fields.get<Content>(), {}};
        if (!message.whole) letter.content = Content::lost;
        letter.bytes = std::move(message.bytes.erase(0, message.bytes.size() - fields.left()));
        inboxes_[static_cast<std::size_t>(message.sender)].push_back(std::move(letter));
    }

    /// Ranks with equal work wait only briefly for each other, so this polls for 2 ms before it
    /// starts to sleep.
    Letter next_from(std::size_t rank) {
        std::deque<Letter>& inbox = inboxes_[rank];
        const Stopwatch waiting;
        for (experiment::detail::Backoff backoff;;) {
            while (!inbox.empty() && inbox.front().task < task_) inbox.pop_front();
            if (!inbox.empty()) break;
            if (auto message = cluster_.receive()) {
                sort(std::move(*message));
            } else if (waiting.seconds() < 0.002) {
                std::this_thread::yield();
            } else {
                std::this_thread::sleep_for(backoff.next());
            }
        }
        Letter letter = std::move(inbox.front());
        inbox.pop_front();
        return letter;
    }

    experiment::Cluster& cluster_;
    std::vector<std::deque<Letter>> inboxes_;  // by sender
    std::uint64_t task_ = 0;
};

}  // namespace padi::detail
