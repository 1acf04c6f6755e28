#include "support/scratch_folder.hpp"

#include <padi/files/folder.hpp>

#include <doctest/doctest.h>

#include <stdexcept>
#include <system_error>

namespace padi::scenarios {

TEST_CASE("a folder replaces what it wrote, and nothing else") {
    const test::ScratchFolder scratch;
    ResultsFolder{{scratch.path}, {}, {"a.csv"}}.write("a.csv", "padi's");
    scratch.put("b.csv", "mine");
    CHECK_THROWS_AS(ResultsFolder({scratch.path}, {}, {"a.csv"}).clear(), InvalidInput);
    CHECK_THROWS_AS(ResultsFolder({scratch.path, true}, {}, {"b.csv"}), InvalidInput);
    CHECK(scratch.text_of("a.csv") == "padi's");

    ResultsFolder folder{{scratch.path, true}, {}, {"c.csv"}};
    CHECK_THROWS_AS(ResultsFolder({scratch.path, true}, {}, {}), InvalidInput);  // it is in use
    folder.clear();
    CHECK_FALSE(fs::exists(scratch.path / "a.csv"));
    scratch.put("c.csv", "mine, and late");
    CHECK_THROWS_AS(folder.write("c.csv", "padi's"), std::system_error);
    CHECK(scratch.text_of("b.csv") + scratch.text_of("c.csv") == "minemine, and late");
}

TEST_CASE("no line of a record reaches outside its folder") {
    const test::ScratchFolder scratch;
    ResultsFolder{{scratch.path / "out"}, {}, {}}.write("a.csv", "padi's");
    const fs::path outside = scratch.put("keep.csv", "mine");
    scratch.put("out/.padi-files",
                scratch.text_of("out/.padi-files") + "../keep.csv\n" + outside.string() + "\n..\n");
    ResultsFolder{{scratch.path / "out", true}, {}, {}}.clear();
    CHECK(scratch.text_of("keep.csv") == "mine");
    CHECK_FALSE(fs::exists(scratch.path / "out/a.csv"));
}

TEST_CASE("a file is replaced whole or not at all") {
    const test::ScratchFolder scratch;
    const fs::path file = scratch.put("a", "old");
    const auto half = [](std::ostream& out) {
        out << "half" << std::flush;
        throw std::runtime_error{"no more"};
    };
    CHECK_THROWS_WITH(replace_file(file, half), "no more");
    CHECK(scratch.text_of("a") == "old");
    replace_file(
        file, [](std::ostream& out) { out << "new"; }, true);
    CHECK(scratch.text_of("a") == "new");
    CHECK(std::distance(fs::directory_iterator{scratch.path}, {}) == 1);
}

}  // namespace padi::scenarios
