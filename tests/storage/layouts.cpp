#include "../../examples/own_layout.hpp"

#include <padi/random/stream.hpp>
#include <padi/storage/arrays.hpp>
#include <padi/storage/lists.hpp>
#include <padi/storage/packed_columns.hpp>
#include <padi/storage/structure_of_arrays.hpp>
#include <padi/testing/contracts.hpp>

#include <doctest/doctest.h>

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
                   ArrayOfRecords, PackedArray, StructureOfArrays, PackedColumns, DequeOfRecords) {
    CHECK(testing::check_layout<Layout>().value_or("") == "");
}

}  // namespace padi::test
