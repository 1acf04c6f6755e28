#include "../../examples/own_layout.hpp"
#include "support/cases.hpp"
#include "support/fields.hpp"

#include <padi/io/checkpoint.hpp>

#include <hwy/targets.h>

#include <set>
#include <sstream>

namespace padi::test {
namespace {

/// Each day's census, and at the end every aphid and plant.
struct Outcome {
    std::vector<Census> days;
    std::vector<Aphid> aphids;
    std::vector<BittenPlant> plants;

    bool operator==(const Outcome&) const = default;
};

AnyKernel kernel_for(const Case& run) {
    const bool windy = run.parameters.aphid.plant_capacity.has_value();
    return windy ? AnyKernel::of(Radial{Cauchy{0.1}, {30, 1}}) : AnyKernel{};
}

template <class Storage, class Plants = TwoBitsetRing>
Outcome outcome_of(const Case& run, const Execution& execution) {
    Simulation<Storage, AnyKernel, Plants> field{run.parameters, kernel_for(run), execution};
    if (execution.threads == 2) field.reserve(50'000);
    Outcome outcome;
    while (field.day() < case_days) outcome.days.push_back(field.step(swinging(field.day())));
    outcome.aphids = aphids_of(field);
    field.for_each_bitten_plant([&](const BittenPlant& plant) { outcome.plants.push_back(plant); });
    return outcome;
}

std::vector<Case> all_cases() {
    std::vector<Case> all = cases();
    for (const Case& run : per_event_cases()) all.push_back(run);
    for (const Case& run : season_cases()) all.push_back(run);
    return all;
}

/// What the scalar code gives for each case, on one thread.
const std::vector<Outcome>& references() {
    static const std::vector<Outcome> outcomes = [] {
        std::vector<Outcome> all;
        for (const Case& run : all_cases())
            all.push_back(outcome_of<PackedColumns>(run, {.simd = false}));
        return all;
    }();
    return outcomes;
}

template <class Storage, class Plants = TwoBitsetRing>
void check_every_case(const Execution& execution) {
    auto reference = references().begin();
    for (const Case& run : all_cases()) {
        INFO(run.name, " on ", execution.threads, " threads");
        CHECK((outcome_of<Storage, Plants>(run, execution) == *reference++));
    }
}

}  // namespace

TEST_CASE("the cases have aphids and virus to differ in, and their books balance") {
    for (const Outcome& outcome : references()) {
        CHECK(outcome.aphids.size() > 100);
        CHECK_FALSE(outcome.plants.empty());
        if (outcome.days.back().aphids_off_crop > 0) continue;  // zones keep books of their own
        std::int64_t aphids = 0;
        for (const Census& day : outcome.days) {
            aphids += day.immigrants + day.births - day.deaths - day.emigrants;
            CHECK(day.aphids == aphids);
            CHECK(day.aphids == day.nymphs + day.wingless + day.winged);
        }
        const Census& last = outcome.days.back();
        CHECK(std::ssize(outcome.aphids) == aphids);
        CHECK(std::ranges::count(outcome.aphids, Stage::wingless, &Aphid::stage) == last.wingless);
        CHECK(std::ranges::count(outcome.aphids, Virus::incubating, &Aphid::virus) ==
              last.aphids_incubating);
        CHECK(std::ranges::count(outcome.aphids, Virus::infective, &Aphid::virus) ==
              last.aphids_infective);
        CHECK(std::ranges::count(outcome.plants, 0, &BittenPlant::incubation) ==
              last.plants_infected);
        CHECK(std::ssize(outcome.plants) == last.plants_infected + last.plants_incubating);
    }
}

TEST_CASE_TEMPLATE("one seed gives one result on every layout and thread count", Layout, LinkedList,
                   PackedList, ArrayOfRecords, PackedArray, StructureOfArrays, PackedColumns,
                   Cohorts, DequeOfRecords) {
    for (const int threads : {1, 2, 3, 7}) check_every_case<Layout>({threads, false});
}

TEST_CASE_TEMPLATE("one seed gives one result on every plant state", Plants, BitsetRing,
                   PlantRecords) {
    check_every_case<PackedColumns, Plants>({.threads = 1, .simd = false});
    check_every_case<PackedColumns, Plants>({.threads = 3, .simd = true});
}

TEST_CASE("one seed gives one result on every vector target that this processor has") {
    std::set<std::string> tried;
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        const std::string name{Plot{sized(1, 1)}.vector_target()};
        INFO(name);
        // On x86 padi chooses among these, and otherwise takes the compiler's baseline.
        constexpr std::int64_t choices =
            HWY_AVX3_DL | HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_SCALAR | HWY_EMU128;
        const std::int64_t used =
            HWY_ARCH_X86 != 0 && (target & choices) == 0 ? HWY_STATIC_TARGET : target;
        const bool scalar = (used & (HWY_SCALAR | HWY_EMU128 | HWY_SSSE3)) != 0;
        CHECK(name == (scalar ? "" : hwy::TargetName(used)));
        for (const int threads : {1, 2, 3, 7}) check_every_case<PackedColumns>({threads, true});
        CHECK(Simulation<Cohorts, AnyKernel>{sized(1, 1)}.vector_target() == name);
        check_every_case<Cohorts>({3, true});
        tried.insert(name);
    }
    hwy::SetSupportedTargetsForTest(0);
    CHECK(tried.contains(std::string{Plot{sized(1, 1)}.vector_target()}));
}

TEST_CASE("every bit of the seed counts, and so does the replicate") {
    std::set<std::uint64_t> digests;
    for (const std::uint64_t seed : {0ULL, 1ULL, 1ULL << 32, 1ULL << 63, ~0ULL}) {
        for (const std::uint32_t replicate : {0U, 1U}) {
            Parameters parameters = sized(100, 100);
            parameters.seed = seed;
            parameters.replicate = replicate;
            Plot plot{parameters};
            plot.step(10.0);
            digests.insert(digest(plot));
        }
    }
    CHECK(digests.size() == 10);
}

TEST_CASE("features that are on but idle change nothing") {
    const Case plain = cases()[3];
    Case idle_features = plain;
    idle_features.parameters.spray = {{.day = 3, .kill = 0}, {.day = 500, .kill = 1}};
    idle_features.parameters.spray_rule = {.degree_days = 1e6, .kill = 1};
    idle_features.parameters.aphid.survival = Curve{{-20, 0}, {0, 1}};
    idle_features.parameters.dispersal = {0.025, {2, 2, 2, 2}};
    CHECK((outcome_of<PackedColumns>(idle_features, {}).aphids == references()[3].aphids));
}

TEST_CASE("a checkpoint has the same bytes from any layout, and goes on in any other") {
    const Case run = cases().back();
    Plot first{run.parameters, kernel_for(run)};
    while (first.day() < 10) first.step(swinging(first.day()));
    std::stringstream saved;
    save_checkpoint(saved, first);

    auto second = Checkpoint{saved}.restore<LinkedList>(kernel_for(run));
    std::stringstream saved_again;
    save_checkpoint(saved_again, second);
    CHECK((saved_again.str() == saved.str()));

    auto third =
        Checkpoint{saved_again}.restore<PackedColumns, AnyKernel, PlantRecords>(kernel_for(run));
    while (third.day() < case_days) third.step(swinging(third.day()));
    CHECK((aphids_of(third) == references()[cases().size() - 1].aphids));
    CHECK(third.census() == references()[cases().size() - 1].days.back());
}

}  // namespace padi::test
