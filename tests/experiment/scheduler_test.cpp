#include <padi/experiment/detail/scheduler.hpp>

#include <doctest/doctest.h>

#include <map>
#include <string>

namespace padi::experiment::detail {
namespace {

Scheduler scheduler_of(const std::vector<std::uint64_t>& needs, std::size_t replicates,
                       const std::vector<Capacity>& capacities) {
    Batch batch;
    batch.replicates = replicates;
    batch.name = [](std::size_t index) { return join("run ", index); };
    return {batch, needs, capacities, std::vector<bool>(needs.size() * replicates)};
}

/// Each assignment as rank:run×threads.
std::string text_of(const std::vector<Assignment>& assignments) {
    std::string text;
    for (const Assignment& assignment : assignments)
        text += join(assignment.rank, ":", assignment.first, "x", assignment.threads, " ");
    return text;
}

TEST_CASE("few runs are spread over the ranks and take all their cores") {
    CHECK(text_of(scheduler_of({0}, 1, {{4, 0, 0}}).assign(1)) == "0:0x4 ");
    CHECK(text_of(scheduler_of({0}, 3, {{5, 0, 0}, {4, 1, 0}}).assign(3)) == "0:0x3 0:1x2 1:2x4 ");
}

TEST_CASE("ranks on one machine share its memory, and other machines have their own") {
    CHECK(text_of(scheduler_of({60}, 9, {{2, 0, 100}, {2, 0, 100}}).assign(9)) == "0:0x2 ");
    CHECK(text_of(scheduler_of({60}, 9, {{2, 0, 100}, {2, 1, 100}}).assign(9)) == "0:0x2 1:1x2 ");
    CHECK(text_of(scheduler_of({60}, 9, {{2, 0, 50}, {2, 1, 100}}).assign(9)) == "1:0x2 ");
    CHECK_THROWS_AS(scheduler_of({10, 60}, 1, {{2, 0, 50}, {2, 0, 100}}), InvalidInput);
}

TEST_CASE("a large run waits for room, and is not overtaken") {
    Scheduler scheduler = scheduler_of({10, 100, 10}, 1, {{2, 0, 100}});
    auto assignments = scheduler.assign(3);
    REQUIRE(text_of(assignments) == "0:0x2 ");
    scheduler.release({.assignment = assignments[0], .tables = {Table{}}});
    CHECK(text_of(scheduler.assign(3)) == "0:1x2 ");
}

TEST_CASE("the paper's 41 uneven sets keep 256 ranks busy, and each run is done once") {
    // Simulated time, in slices. The first sets are so cheap that assignments grow long, and must
    // then be handed back.
    constexpr std::size_t replicates = 128;
    constexpr std::size_t runs = 41 * replicates;
    const auto cost = [](std::size_t run) {
        const std::size_t set = run / replicates;
        return set < 8 ? 0.01 : static_cast<double>(1 + set * 7 % 5);
    };
    Scheduler scheduler =
        scheduler_of(std::vector<std::uint64_t>(41), replicates, std::vector<Capacity>(256));
    std::vector<int> times_done(runs);
    std::multimap<double, Outcome> under_way;
    double now = 0;
    double work = 0;
    while (true) {
        for (const Assignment& assignment : scheduler.assign(runs)) {
            Outcome outcome{assignment};
            double spent = 0;
            for (std::size_t run = assignment.first;
                 run < assignment.first + assignment.count && !outcome.full; ++run) {
                ++times_done[run];
                spent += cost(run);
                outcome.tables.emplace_back();
                outcome.full = spent >= 1;
            }
            work += spent;
            under_way.emplace(now + spent, outcome);
        }
        if (under_way.empty()) break;
        now = under_way.begin()->first;
        scheduler.release(under_way.extract(under_way.begin()).mapped());
    }
    CHECK(scheduler.idle());
    CHECK(times_done == std::vector<int>(runs, 1));
    CHECK(now <= work / 256 + 5 + 1);  // Graham's bound: an even share and the longest assignment
}

}  // namespace
}  // namespace padi::experiment::detail
