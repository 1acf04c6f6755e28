#pragma once

#include <padi/detail/thread_pool.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <mutex>

namespace padi::detail {

/// Calls `work(index, thread)` for each index below `count`, with `thread` below `threads`. The
/// caller is thread 0. If calls throw, the exception of the lowest index is rethrown to the caller.
template <class Work>
void parallel_for(std::size_t count, int threads, const Work& work) {
    const std::size_t team = std::min(count, static_cast<std::size_t>(threads));
    if (team <= 1) {
        for (std::size_t index = 0; index < count; ++index) work(index, std::size_t{0});
        return;
    }
    // Neighbouring items share cache lines and huge pages, so each thread takes a run of them.
    const std::size_t run = 1 + count / (16 * team);
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::exception_ptr failure;
    std::size_t failed_at = count;
    const auto share = [&](std::size_t thread) {
        for (std::size_t index = next.fetch_add(run); index < count; index = next.fetch_add(run)) {
            try {
                for (const auto end = std::min(index + run, count); index < end; ++index) {
                    work(index, thread);
                }
            } catch (...) {
                const std::scoped_lock lock{mutex};
                if (index < failed_at) failure = std::current_exception();
                failed_at = std::min(failed_at, index);
            }
        }
    };
    {
        const Job job{team - 1, share};
        share(0);
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace padi::detail
