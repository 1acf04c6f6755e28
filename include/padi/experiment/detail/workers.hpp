#pragma once

#include <padi/detail/thread_pool.hpp>
#include <padi/experiment/detail/assignment.hpp>
#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/failure.hpp>
#include <padi/experiment/options.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

namespace padi::experiment::detail {

inline bool asked_to_stop(const Options& options) {
    return options.stop != nullptr && *options.stop;
}

/// Does one rank's assignments, each on a thread of the pool, which leaves the calling thread free
/// to answer other ranks. The calling thread does the runs itself only if it is the sole thread, or
/// if no other thread can start.
class Workers {
public:
    Workers(const Batch& batch, const Options& options, bool sole_thread)
        : batch_{batch}, options_{options}, sole_thread_{sole_thread}, limit_{batch.size()} {}
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;

    /// Cuts short the runs under way, and waits for them.
    ~Workers() { limit_ = 0; }

    void start(const Assignment& assignment) {
        Task& task = tasks_.emplace_back(*this, assignment);
        task.job.emplace(sole_thread_ ? 0 : 1, task);
        cores_in_use_ += assignment.threads;
    }

    /// The cores held by assignments that have not yet been collected.
    int cores_in_use() const { return cores_in_use_; }

    /// Runs from `index` on are unwanted.
    void limit(std::size_t index) { limit_ = index; }

    /// The outcomes that are ready, after waiting up to `patience` for the first.
    std::vector<Outcome> collect(std::chrono::microseconds patience) {
        const auto unhelped = std::find_if(tasks_.begin(), tasks_.end(), [](const Task& task) {
            return task.job->helpers() == 0;
        });
        if (unhelped != tasks_.end()) (*unhelped)(0);

        std::unique_lock lock{mutex_};
        finished_.wait_for(lock, patience, [this] {
            return std::any_of(tasks_.begin(), tasks_.end(), std::mem_fn(&Task::finished));
        });
        std::vector<Outcome> outcomes;
        tasks_.remove_if([&](Task& task) {
            if (!task.finished) return false;
            cores_in_use_ -= task.outcome.assignment.threads;
            outcomes.push_back(std::move(task.outcome));
            return true;
        });
        return outcomes;
    }

private:
    // An assignment is handed back, finished or not, once it has taken this long or made this many
    // values. Messages then cost about 1 % at most, and no run waits long behind a slow one.
    static constexpr std::chrono::milliseconds time_slice{100};
    static constexpr std::size_t most_values = 1U << 14;

    struct Task {
        Task(Workers& owner, const Assignment& assignment) : workers{owner}, outcome{assignment} {}

        void operator()(std::size_t /*thread*/) const {
            workers.do_runs(outcome);
            const std::scoped_lock lock{workers.mutex_};
            finished = true;
            workers.finished_.notify_one();
        }

        Workers& workers;
        mutable Outcome outcome;
        mutable bool finished = false;
        std::optional<padi::detail::Job> job;  // last, since its destructor waits for the thread
    };

    void do_runs(Outcome& outcome) const {
        const auto deadline = std::chrono::steady_clock::now() + time_slice;
        const Assignment& runs = outcome.assignment;
        std::size_t values = 0;
        std::size_t index = runs.first;
        const auto unwanted = [&] { return index >= limit_ || asked_to_stop(options_); };
        try {
            for (; index < runs.first + runs.count && !outcome.full && !unwanted(); ++index) {
                Table table = batch_.run(index, {.threads = runs.threads, .unwanted = unwanted});
                require_finite(table);
                values += table.values.size();
                outcome.tables.push_back(std::move(table));
                outcome.full =
                    values >= most_values || std::chrono::steady_clock::now() >= deadline;
            }
        } catch (...) {
            if (!unwanted()) outcome.failure = current_failure();
        }
    }

    const Batch& batch_;
    const Options& options_;
    bool sole_thread_;
    std::atomic<std::size_t> limit_;
    int cores_in_use_ = 0;
    std::mutex mutex_;  // guards each task's `finished`
    std::condition_variable finished_;
    std::list<Task> tasks_;  // last, since running tasks use all the members above
};

}  // namespace padi::experiment::detail
