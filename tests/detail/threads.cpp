#include <padi/detail/parallel.hpp>

#include <doctest/doctest.h>

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <ctime>
#include <stdexcept>
#include <thread>
#include <vector>

namespace padi::detail {
namespace {

/// Ends only if `threads` of them work at once, or else after ten seconds.
bool all_work_at_once(int threads) {
    std::atomic<int> arrived = 0;
    std::atomic<bool> met = true;
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds{10};
    parallel_for(static_cast<std::size_t>(threads), threads, [&](std::size_t, std::size_t) {
        for (++arrived; arrived < threads; std::this_thread::yield()) {
            if (std::chrono::steady_clock::now() > deadline) return void(met = false);
        }
    });
    return met;
}

}  // namespace

TEST_CASE("threads do each item once, under numbers that no two of them share") {
    for (const int threads : {1, 2, 7}) {
        std::vector<int> times(1000);
        std::vector<std::atomic<int>> at_work(static_cast<std::size_t>(threads));
        std::atomic<bool> shared = false;
        parallel_for(times.size(), threads, [&](std::size_t index, std::size_t thread) {
            if (at_work.at(thread)++ > 0) shared = true;
            parallel_for(3, 2, [&](std::size_t part, std::size_t) {
                if (part == 0) ++times[index];
            });
            --at_work[thread];
        });
        CHECK(std::ranges::count(times, 1) == 1000);
        CHECK_FALSE(shared);
        CHECK(all_work_at_once(threads));
    }
}

TEST_CASE("of several exceptions on threads, the first item's comes out") {
    const auto work = [](std::size_t index, std::size_t) {
        if (index % 100 == 37) throw std::runtime_error{std::to_string(index)};
    };
    for (int repeat = 0; repeat < 50; ++repeat)
        CHECK_THROWS_WITH(parallel_for(1000, 4, work), "37");
}

TEST_CASE("idle threads sleep") {
    REQUIRE(all_work_at_once(4));
    const std::clock_t before = std::clock();
    std::this_thread::sleep_for(std::chrono::milliseconds{300});
    CHECK(std::clock() - before < CLOCKS_PER_SEC / 20);  // one that spun would take six times that
}

TEST_CASE("the child of a fork gets helpers of its own") {
    REQUIRE(all_work_at_once(3));
    const pid_t child = fork();
    if (child == 0) _exit(all_work_at_once(3) ? 0 : 1);
    int status = -1;
    waitpid(child, &status, 0);
    CHECK(status == 0);
}

}  // namespace padi::detail
