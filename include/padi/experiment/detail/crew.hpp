#pragma once

#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/failure.hpp>
#include <padi/experiment/detail/order.hpp>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace padi::experiment::detail {

/// One rank's threads. They are plain threads, so OpenMP inside a run needs no nesting. The thread
/// that owns the crew does no runs, and so is always free to answer other ranks.
class Crew {
public:
    explicit Crew(const Batch& batch) : batch_{batch}, limit_{batch.size()} {}
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;

    ~Crew() {
        limit_ = 0;
        {
            const std::scoped_lock lock{mutex_};
            dismissed_ = true;
        }
        ordered_.notify_all();
        for (std::thread& thread : threads_) thread.join();
    }

    /// Starts on the order at once, with a new thread if all are busy.
    void give(const Order& order) {
        cores_in_use_ += order.threads;
        if (++open_orders_ > threads_.size()) threads_.emplace_back([this] { work(); });
        {
            const std::scoped_lock lock{mutex_};
            orders_.push_back(order);
        }
        ordered_.notify_one();
    }

    /// By the orders that have not been collected.
    int cores_in_use() const { return cores_in_use_; }

    /// Runs from `index` on are unwanted.
    void limit(std::size_t index) { limit_ = index; }

    /// The reports that are ready, after waiting up to `patience` for the first.
    std::vector<Report> collect(std::chrono::microseconds patience) {
        std::unique_lock lock{mutex_};
        reported_.wait_for(lock, patience, [this] { return !reports_.empty(); });
        open_orders_ -= reports_.size();
        for (const Report& report : reports_) cores_in_use_ -= report.order.threads;
        return std::exchange(reports_, {});
    }

private:
    // An order is handed back, finished or not, once it has taken this long or made this many
    // values. Messages then cost about 1 % at most, and no run waits long behind a slow one.
    static constexpr std::chrono::milliseconds time_slice{100};
    static constexpr std::size_t most_values = 1U << 14;

    void work() {
        std::unique_lock lock{mutex_};
        while (true) {
            ordered_.wait(lock, [this] { return dismissed_ || !orders_.empty(); });
            if (dismissed_) return;
            const Order order = orders_.front();
            orders_.pop_front();
            lock.unlock();
            Report report = carry_out(order);
            lock.lock();
            reports_.push_back(std::move(report));
            reported_.notify_one();
        }
    }

    Report carry_out(const Order& order) const {
        const auto deadline = std::chrono::steady_clock::now() + time_slice;
        Report report{order};
        std::size_t values = 0;
        std::size_t index = order.first;
        const auto unwanted = [&] { return index >= limit_; };
        try {
            for (; index < order.first + order.count && !report.full && !unwanted(); ++index) {
                Table table = batch_.run(index, {.threads = order.threads, .unwanted = unwanted});
                require_finite(table);
                values += table.values.size();
                report.tables.push_back(std::move(table));
                report.full = values >= most_values || std::chrono::steady_clock::now() >= deadline;
            }
        } catch (...) {
            if (!unwanted()) report.failure = current_failure();
        }
        return report;
    }

    const Batch& batch_;
    std::atomic<std::size_t> limit_;
    std::vector<std::thread> threads_;
    std::size_t open_orders_ = 0;
    int cores_in_use_ = 0;

    std::mutex mutex_;  // guards all below
    std::condition_variable ordered_;
    std::condition_variable reported_;
    std::deque<Order> orders_;
    std::vector<Report> reports_;
    bool dismissed_ = false;
};

}  // namespace padi::experiment::detail
