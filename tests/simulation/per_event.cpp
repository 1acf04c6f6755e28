// Per-event draws against exact binomial and geometric values. cohorts.cpp and same_result.cpp hold
// all layouts to the one that is tested here.

#include "support/fields.hpp"
#include "support/targets.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace padi::test {
namespace {

using detail::Trials;
using Row = Simulation<Cohorts, AnyKernel>;

/// What a day gives one tile's trials to work with.
class TrialsOfOneDay {
public:
    TrialsOfOneDay(double chance, bool graded)
        : trials{today_,
                 0,
                 {detail::Purpose::leaving, detail::Purpose::leaving_hits},
                 detail::Chance{chance},
                 graded,
                 gaps_} {}

    Trials::Batch next(std::size_t count) { return trials.next(count, kernels_, words_, hits_); }

private:
    const detail::CohortKernels& kernels_ = *detail::kernels_for<Cohorts>(true);
    Parameters parameters_{.seed = 21, .draws = Draws::per_event};
    detail::Tiling tiling_{parameters_.field};
    detail::ZoneMap zone_map_{parameters_};
    detail::SharedArena arena_;
    detail::Headcount headcount_{0, 0};
    detail::Today today_{{}, parameters_, tiling_,       zone_map_, arena_,
                         0,  false,       kernels_.fill, headcount_};
    detail::GapCache gaps_;
    std::array<std::uint32_t, 500> words_{};
    std::array<std::uint32_t, 500> hits_{};

public:
    Trials trials;
};

/// One tile with an aphid on each plant, in the plants' order and in cohorts of 1 to 300.
Row numbered_aphids(Parameters parameters, const AnyKernel& kernel = {}) {
    parameters.draws = Draws::per_event;
    Row row{parameters, kernel};
    Stream stream{{.seed = 22}};
    Aphid aphid;
    std::uint32_t left = 0;
    for (std::int64_t plant = 0; plant < parameters.field.plants(); ++plant, --left) {
        if (left == 0) {
            left = 1 + stream.below(stream.below(2) == 0 ? 3 : 300);
            aphid.age = static_cast<float>(stream.uniform());
        }
        aphid.position = {plant % parameters.field.width, plant / parameters.field.width};
        row.add_aphid(aphid);
    }
    return row;
}

/// For each aphid of `before`, whether it is missing from `after`.
std::vector<bool> gone_from(const std::vector<Aphid>& before, const std::vector<Aphid>& after) {
    std::vector<bool> gone;
    auto next = after.begin();
    for (const Aphid& aphid : before) {
        gone.push_back(next == after.end() || *next != aphid);
        next += !gone.back();
    }
    return gone;
}

/// Checks the number of hits, and the share of the gaps that reach each of several lengths.
void check_independent(const std::vector<bool>& hits, double chance) {
    std::vector<std::size_t> gaps;
    std::size_t misses = 0;
    for (const bool hit : hits) {
        if (hit) gaps.push_back(misses);
        misses = hit ? 0 : misses + 1;
    }
    CHECK(is_binomial(gaps.size(), hits.size(), chance));
    for (const std::size_t length : {1U, 2U, 5U, 20U, 100U, 254U, 255U, 256U, 510U, 1000U}) {
        const double reach = std::pow(1 - chance, static_cast<double>(length));
        if (std::min(reach, 1 - reach) * static_cast<double>(gaps.size()) < 25)
            continue;  // too few for a normal bound
        INFO("gaps of ", length, " or more");
        CHECK(
            is_binomial(std::ranges::count_if(gaps, [&](std::size_t gap) { return gap >= length; }),
                        gaps.size(), reach));
    }
}

}  // namespace

TEST_CASE("gaps hit the same aphids one at a time and in batches of any size") {
    for_each_target([] {
        Stream sizes{{.seed = 23}};
        for (const double chance : {0.0005, 0.004, 0.05, 0.25, 0.6, 1.0}) {
            TrialsOfOneDay singly{chance, true};
            TrialsOfOneDay batched{chance, true};
            for (int batch = 0; batch < 200; ++batch) {
                const auto [aphids, hits] = batched.next(sizes.below(batch % 2 == 0 ? 4 : 9000));
                std::vector<std::array<std::uint32_t, 2>> found;
                std::vector<std::array<std::uint32_t, 2>> expected;
                for (const std::uint32_t i : hits)
                    found.push_back({i, batched.trials.word_of_hit(i)});
                for (std::uint32_t i = 0; i < aphids; ++i) {
                    const std::uint32_t word = singly.trials();
                    if (detail::Chance{chance}.hit_by(word)) expected.push_back({i, word});
                }
                REQUIRE(found == expected);
            }
        }
    });
}

TEST_CASE("a tiny chance hits as often as it should in 2³³ trials") {
    for (const double chance : {0x1p-22, 0x1p-32}) {
        TrialsOfOneDay day{chance, false};
        std::uint64_t tried = 0;
        std::uint64_t hits = 0;
        while (tried < std::uint64_t{1} << 33) {
            const Trials::Batch batch = day.next(std::size_t{1} << 30);
            tried += batch.aphids;
            hits += batch.hits.size();
        }
        CHECK(is_binomial(hits, tried, chance));
    }
}

TEST_CASE("per-event deaths are independent across cohorts and blocks, day after day") {
    for (const double chance : {0.003, 0.05, 0.25, 0.7, 1.0}) {
        INFO("chance ", chance);
        Row row = numbered_aphids(still(600, 600, 600));
        std::vector<bool> died;
        for (int day = 0; day < 3; ++day) {
            const std::vector<Aphid> before = aphids_of(row);
            const Census census = row.step(Rates{.survival = 1 - chance});
            const std::vector<bool> today = gone_from(before, aphids_of(row));
            CHECK(census.deaths == std::ranges::count(today, true));
            died.insert(died.end(), today.begin(), today.end());
        }
        check_independent(died, chance);
    }
}

TEST_CASE("per-event moves are independent among those that a spray has left") {
    for (const double chance : {0.003, 0.05, 0.25, 1.0}) {
        INFO("chance ", chance);
        Parameters parameters = still(700, 700, 700);
        parameters.spray = {{.day = 0, .kill = 0.2}};
        Row sprayed = numbered_aphids(parameters);
        parameters.dispersal.move_probability = chance;
        Row moved = numbered_aphids(parameters, jump_by(1000, 0));
        sprayed.step(idle);
        moved.step(idle);
        check_independent(gone_from(aphids_of(sprayed), aphids_of(moved)), chance);
    }
}

TEST_CASE("per-event deaths are shared out between the weather and each spray") {
    Parameters parameters = still(500, 400, 500);
    parameters.spray = {{.day = 0, .kill = 0.1, .area = Area{0, 0, 500, 100}},
                        {.day = 1, .kill = 0.1}};
    Row row = numbered_aphids(parameters);
    const Census first = row.step(Rates{.survival = 0.9});
    const auto inside = std::ranges::count_if(
        aphids_of(row), [](const Aphid& aphid) { return aphid.position.y < 100; });
    CHECK(is_binomial(first.killed, 50'000, 0.1));
    CHECK(is_binomial(inside, 50'000, 0.81));
    CHECK(is_binomial(first.aphids - inside, 150'000, 0.9));

    const Census second = row.step(Rates{.survival = 0.9});
    CHECK(is_binomial(second.killed, first.aphids, 0.1));
    CHECK(is_binomial(second.deaths - second.killed, first.aphids, 0.09));
}

TEST_CASE("per-event moves follow each aphid's own chance") {
    Parameters parameters = still(300, 300);
    parameters.draws = Draws::per_event;
    parameters.dispersal = {0.1, {.healthy_on_healthy = 0.3, .carrier_on_healthy = 2}};
    Row row{parameters, jump_by(1000, 0)};
    for (std::int64_t i = 0; i < 200'000; ++i) {
        row.add_aphid({.position = {i % 300, i / 1000},
                       .virus = i % 2 == 0 ? Virus::healthy : Virus::infective});
    }
    const Census census = row.step(idle);
    CHECK(is_binomial(census.aphids_infective, 100'000, 0.8));
    CHECK(is_binomial(census.aphids - census.aphids_infective, 100'000, 0.97));
}

TEST_CASE("a way to draw that does not exist is refused") {
    CHECK(refusal_of([] {
              return Row{Parameters{.draws = static_cast<Draws>(2)}};
          }).starts_with("draws = 2"));
}

}  // namespace padi::test
