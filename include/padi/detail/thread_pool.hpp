#pragma once

#include <padi/detail/platform.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#ifdef PADI_POSIX
#include <pthread.h>
#endif
#if defined(_OPENMP) && defined(__linux__)
#include <omp.h>
#include <sched.h>
#endif

namespace padi::detail {

/// Work that other threads help with, for as long as this object lives. The helpers come from one
/// pool for the whole process, which starts them when they are first needed and lets them sleep
/// between jobs. Helpers may come late or not at all, so the owner must be able to do the work
/// alone.
class Job {
public:
    /// Asks up to `helpers` threads to call `work(helper)` once each, with helpers numbered from 1.
    /// `work` must not throw, and must outlive the job.
    template <class Work>
    Job(std::size_t helpers, const Work& work)
        : work_{&work}, call_{[](const void* any, std::size_t helper) {
              (*static_cast<const Work*>(any))(helper);
          }} {
        if (helpers > 0) pool_.offer(*this, helpers);
    }
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    /// Cancels the helpers that have not begun, and waits for the others.
    ~Job() {
        if (helpers_ > 0) pool_.withdraw(*this);
    }

    /// The number of helpers granted, which is fewer than were asked for if the system would start
    /// no more threads.
    std::size_t helpers() const { return helpers_; }

private:
    class Pool {
    public:
        /// The pool is never destroyed, since its threads outlive main(). The child of a fork has
        /// none of those threads, so it gets a new pool.
        static Pool& shared() {
            static Pool* pool = [] {
#ifdef PADI_POSIX
                if constexpr (can_start_threads) {
                    pthread_atfork(nullptr, nullptr, [] { pool = new Pool; });
                }
#endif
                return new Pool;
            }();
            return *pool;
        }

        void offer(Job& job, std::size_t helpers) {
            {
                const std::scoped_lock lock{mutex_};
                while (idle_ < wanted_ + helpers && start_thread()) ++idle_;
                job.helpers_ = std::min(helpers, idle_ - wanted_);
                if (job.helpers_ > 0) open_.push_back(&job);
                wanted_ += job.helpers_;
            }
            for (std::size_t i = 0; i < job.helpers_; ++i) offered_.notify_one();
        }

        void withdraw(Job& job) {
            std::unique_lock lock{mutex_};
            std::erase(open_, &job);
            wanted_ -= job.helpers_ - job.begun_;
            wait(lock, job.ended_, [&] { return job.working_ == 0; });
        }

    private:
        // Before version 2.34, glibc's threads need -pthread, which -fopenmp implies.
#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 34 && !defined(_REENTRANT)
        static constexpr bool can_start_threads = false;
#else
        static constexpr bool can_start_threads = true;
#endif

        bool start_thread() {
            if constexpr (can_start_threads) {
                try {
                    std::thread{[this] { help(); }}.detach();
                    return true;
                } catch (const std::exception&) {
                    // A limit on threads or memory was reached, so fewer threads do the work.
                }
            }
            return false;
        }

        [[noreturn]] void help() {
            undo_openmp_binding();
            for (std::unique_lock lock{mutex_};;) {
                wait(lock, offered_, [this] { return wanted_ > 0; });
                Job& job = *open_.front();
                const std::size_t helper = ++job.begun_;
                if (helper == job.helpers_) open_.erase(open_.begin());
                --wanted_;
                --idle_;
                ++job.working_;
                lock.unlock();
                job.call_(job.work_, helper);
                lock.lock();
                ++idle_;
                if (--job.working_ == 0) job.ended_.notify_one();
            }
        }

        /// Waking a thread takes about as long as the gap between two parts of a day. So a thread
        /// stays awake for that long, and gives its core to any other that wants it meanwhile.
        template <class Ready>
        static void wait(std::unique_lock<std::mutex>& lock, std::condition_variable& news,
                         const Ready& ready) {
            if (ready()) return;
            lock.unlock();
            const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds{100};
            while (!ready() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
            lock.lock();
            news.wait(lock, ready);
        }

        /// Under OMP_PROC_BIND or OMP_PLACES, a host's OpenMP binds its first thread to one core,
        /// and new threads inherit the binding. This lets the calling thread use all OpenMP's
        /// places.
        static void undo_openmp_binding() {
#if defined(_OPENMP) && defined(__linux__)
            cpu_set_t cores{};
            for (int place = 0; place < omp_get_num_places(); ++place) {
                std::vector<int> ids(static_cast<std::size_t>(omp_get_place_num_procs(place)));
                omp_get_place_proc_ids(place, ids.data());
                for (const int id : ids) CPU_SET(static_cast<std::size_t>(id), &cores);
            }
            if (CPU_COUNT(&cores) > 0) sched_setaffinity(0, sizeof cores, &cores);
#endif
        }

        std::mutex mutex_;  // guards the pool and its jobs; atomics are also read without it
        std::condition_variable offered_;
        std::vector<Job*> open_;               // the jobs that still want a helper
        std::atomic<std::size_t> wanted_ = 0;  // the helpers that the open jobs still want
        std::size_t idle_ = 0;
    };

    Pool& pool_ = Pool::shared();
    const void* work_;
    void (*call_)(const void*, std::size_t);
    std::size_t helpers_ = 0;
    std::size_t begun_ = 0;
    std::atomic<std::size_t> working_ = 0;
    std::condition_variable ended_;
};

}  // namespace padi::detail
