#include <padi/plants/bitset_ring.hpp>
#include <padi/plants/concept.hpp>
#include <padi/plants/plant_records.hpp>
#include <padi/plants/two_bitset_ring.hpp>
#include <padi/testing/contracts.hpp>

#include <doctest/doctest.h>

namespace padi::test {

TEST_CASE_TEMPLATE("a plant state agrees with a diary of due days", State, BitsetRing,
                   TwoBitsetRing, PlantRecords) {
    CHECK(testing::check_plant_state<State>().value_or("") == "");
}

}  // namespace padi::test
