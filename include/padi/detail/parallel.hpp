#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace padi::detail {

/// Calls `work(index, thread)` for each index below `count`, with `thread` below `threads`.
/// Without OpenMP all calls are made on this thread. An exception reaches the caller: of several,
/// the one with the lowest index.
template <class Work>
void parallel_for(std::size_t count, [[maybe_unused]] int threads, const Work& work) {
#ifdef _OPENMP
    if (threads > 1 && count > 1) {
        std::exception_ptr failure;
        std::size_t failed_at = count;
        // Neighbouring items share cache lines and huge pages, so each thread takes a run of them.
        const std::size_t run = 1 + count / (16 * static_cast<std::size_t>(threads));
#pragma omp parallel for num_threads(threads) schedule(dynamic, run)
        for (std::size_t index = 0; index < count; ++index) {
            try {
                work(index, static_cast<std::size_t>(omp_get_thread_num()));
            } catch (...) {
#pragma omp critical(padi_failure)
                if (index < failed_at) {
                    failed_at = index;
                    failure = std::current_exception();
                }
            }
        }
        if (failure) std::rethrow_exception(failure);
        return;
    }
#endif
    for (std::size_t index = 0; index < count; ++index) work(index, std::size_t{0});
}

}  // namespace padi::detail
