#include "../../examples/own_layout.hpp"

#include <padi/random/stream.hpp>
#include <padi/storage/arrays.hpp>
#include <padi/storage/cohorts.hpp>
#include <padi/storage/lists.hpp>
#include <padi/storage/packed_columns.hpp>
#include <padi/storage/structure_of_arrays.hpp>
#include <padi/testing/contracts.hpp>

#include <doctest/doctest.h>

#include <vector>

namespace padi::test {

TEST_CASE("the packed word has the papers' 24, 2, 2 and 4 bits, and loses nothing") {
    static_assert(sizeof(detail::PackedAphid) == 8);
    CHECK(detail::Packed::store({0, 0xABCDEF, Stage::winged, Virus::incubating, 15}).word ==
          0xF6ABCDEF);
    Stream stream{{.seed = 4}};
    for (int i = 0; i < 10'000; ++i) {
        const AphidRecord aphid = testing::detail::any_record(stream);
        REQUIRE(detail::Packed::load(detail::Packed::store(aphid)) == aphid);
    }
}

TEST_CASE_TEMPLATE("a layout does what a std::vector does", Layout, LinkedList, PackedList,
                   ArrayOfRecords, PackedArray, StructureOfArrays, PackedColumns, Cohorts,
                   DequeOfRecords) {
    CHECK(testing::check_layout<Layout>().value_or("") == "");
}

TEST_CASE("Cohorts joins like aphids, and keeps their plants when one needs a third byte") {
    Cohorts layout;
    std::vector<AphidRecord> expected;
    for (std::uint32_t i = 0; i < 1000; ++i) {
        layout.push_back(expected.emplace_back(
            AphidRecord{i < 400 ? 0.25F : 0.5F, 60 * i, Stage::nymph, Virus::healthy, 0}));
    }
    CHECK(detail::CohortAccess::store(layout).cohorts.size() == 2);
    layout.sweep([](AphidRecord& aphid) {
        aphid.age = 1;
        aphid.plant *= 2;
        return true;
    });
    for (AphidRecord& aphid : expected) aphid = {1, 2 * aphid.plant, aphid.stage, aphid.virus, 0};
    CHECK(detail::CohortAccess::store(layout).cohorts.size() == 1);
    std::vector<AphidRecord> found;
    layout.for_each([&](const AphidRecord& aphid) { found.push_back(aphid); });
    CHECK(found == expected);
}

TEST_CASE("a cohort that is full is followed by another") {
    detail::CohortStore store;
    store.append(0.5F, Stage::winged, detail::Cohort::largest - 1);
    store.append(0.5F, Stage::winged, detail::Cohort::largest + 3);
    std::size_t aphids = 0;
    for (const detail::Cohort cohort : store.cohorts) {
        CHECK(cohort.stage() == Stage::winged);
        aphids += cohort.size();
    }
    CHECK(aphids == 2 * detail::Cohort::largest + 2);
}

}  // namespace padi::test
