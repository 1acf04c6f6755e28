#include "../../examples/own_layout.hpp"

#include <padi/random/stream.hpp>
#include <padi/storage/arrays.hpp>
#include <padi/storage/lists.hpp>
#include <padi/storage/packed_columns.hpp>
#include <padi/storage/structure_of_arrays.hpp>

#include <doctest/doctest.h>

#include <utility>
#include <vector>

namespace padi::test {
namespace {

AphidRecord any_record(Stream& stream) {
    const bool extreme = stream.below(10) == 0;
    return {static_cast<float>(stream.uniform()), extreme ? 0xFFFFFF : stream.below(1U << 24),
            static_cast<Stage>(stream.below(3)), static_cast<Virus>(stream.below(3)),
            static_cast<std::uint8_t>(stream.below(16))};
}

template <class Layout>
std::vector<AphidRecord> contents(const Layout& layout) {
    std::vector<AphidRecord> all;
    layout.for_each([&](const AphidRecord& aphid) { all.push_back(aphid); });
    return all;
}

}  // namespace

TEST_CASE("the packed word has the papers' 24, 2, 2 and 4 bits, and loses nothing") {
    static_assert(sizeof(detail::PackedAphid) == 8);
    CHECK(detail::Packed::store({0, 0xABCDEF, Stage::winged, Virus::incubating, 15}).word ==
          0xF6ABCDEF);
    Stream stream{{.seed = 4}};
    for (int i = 0; i < 10'000; ++i) {
        const AphidRecord aphid = any_record(stream);
        REQUIRE(detail::Packed::load(detail::Packed::store(aphid)) == aphid);
    }
}

TEST_CASE_TEMPLATE("a layout does what a std::vector does", Layout, LinkedList, PackedList,
                   ArrayOfRecords, PackedArray, StructureOfArrays, PackedColumns, DequeOfRecords) {
    static_assert(AphidStorage<Layout>);
    Stream stream{{.seed = 5}};
    Layout layout;
    std::vector<AphidRecord> expected;
    for (std::uint32_t round = 0; round < 200; ++round) {
        for (std::uint32_t added = stream.below(40); added > 0; --added) {
            layout.push_back(expected.emplace_back(any_record(stream)));
        }
        const std::uint32_t kept_of_four = round % 5;  // from none to all
        std::vector<AphidRecord> seen;
        std::vector<AphidRecord> kept;
        layout.sweep([&](AphidRecord& aphid) {
            seen.push_back(aphid);
            if (stream.below(4) >= kept_of_four) return false;
            aphid = kept.emplace_back(any_record(stream));
            return true;
        });
        REQUIRE(seen == expected);
        expected = kept;

        // A copy or a move goes on where its source was, and a copy shares nothing with it.
        Layout copy = layout;
        layout.push_back(any_record(stream));
        if (round % 2 == 0) {
            layout = copy;
        } else {
            layout = std::move(copy);
        }
        REQUIRE(layout.size() == expected.size());
        REQUIRE(contents(layout) == expected);
    }
}

}  // namespace padi::test
