#include <padi/io/trap.hpp>

#include <doctest/doctest.h>

#include <cstdlib>
#include <string>

namespace padi::test {
namespace {

Date october(unsigned day) {
    return std::chrono::year{2023} / 10 / std::chrono::day{day};
}

std::string trap_refusal(std::string_view table, const TrapOptions& options = {}) {
    try {
        Trap::parse(table, options);
    } catch (const InvalidInput& refusal) {
        return refusal.what();
    }
    return "";
}

bool says(const std::string& message, std::string_view part) {
    return message.find(part) != std::string::npos;
}

}  // namespace

TEST_CASE("a trap's table may have any form that weather may") {
    const std::vector<TrapSample> right{{october(9), 12}, {october(16), 1250}, {october(23), 0}};
    for (const char* table :
         {"date,count\n2023-10-09,12\n2023-10-16,1250\n2023-10-23,0\n",
          "\xEF\xBB\xBFTrap at the farm\r\n\r\nDatum;R. "
          "padi\r\n09.10.2023;12\r\n16.10.2023;1250\r\n23.10.2023;0\r\n",
          "12,09/10/2023\n1250,16/10/2023\n0,23/10/2023\n",
          "date,alates\n10/23/2023,0\n10/9/2023,12\n10/16/2023,1250\n",
          "year month day aphids wind\n2023 10 9 12 3\n2023 10 16 1250 4\n2023 10 23 0 5\n",
          "\"\",\"date\",\"females\"\n\"1\",2023-10-09,12\n\"2\",2023-10-16,1250\n\"3\",2023-10-23,"
          "0\n",
          "site\tdate\tcatch\nA\t9 Oct 2023\t12.0\nA\t16 Oct 2023\t1250.0\nA\t23 Oct "
          "2023\t0.0\n"}) {
        INFO(table);
        CHECK(Trap::parse(table).samples() == right);
    }
}

TEST_CASE("what a trap's table leaves unclear is refused, with the key that settles it") {
    const std::string sites = "trap,date,males,females\nA,2023-10-09,1,2\nB,2023-10-09,3,4\n";
    CHECK(says(trap_refusal(sites), "set immigration.column to one of"));
    CHECK(says(trap_refusal(sites, {.column = "females"}), "several sites: set immigration.site"));
    CHECK(
        says(trap_refusal(sites, {.site = "C", .column = "4"}), "immigration.site = \"C\" is not"));
    CHECK(Trap::parse(sites, {.site = "b", .column = "females"}).samples().front().count == 4);
    const std::string unclear = "date,count\n02/10/2023,1\n09/10/2023,2\n";
    CHECK(says(trap_refusal(unclear), "set immigration.date_format"));
    CHECK(Trap::parse(unclear, {.date_format = "DD/MM/YYYY"}).samples().back().date == october(9));

    const auto with_row = [](const std::string& row) {
        return trap_refusal("date,count\n2023-10-09,1\n" + row + "\n");
    };
    CHECK(says(with_row("2023-10-16,many"), "(line 3) is not a number but \"many\""));
    CHECK(says(with_row("2023-10-16,-4"), "(line 3) = -4 is out of range"));
    CHECK(says(with_row("2023-10-16,\"1,250\""), "could be thousands"));
    CHECK(says(with_row("2023-10-16,\"1,250\"\n2023-10-23,0.5"), "could be thousands"));
    CHECK(with_row("2023-10-16,1.250\n2023-10-23,0.5").empty());
    CHECK(says(trap_refusal("number,date,alates\n1,2023-10-09,12\n"), "unclear which column"));
    CHECK(says(trap_refusal("site,date,n\nOld station,2023-10-09,1\n", {.site = "B"}),
               "Old station"));
    CHECK(says(with_row("2023-10-16,1,250"), "does not line up"));
    CHECK(says(with_row("2023-10-09,1"), "has two rows (lines 2 and 3)"));
    CHECK(says(trap_refusal("date,count\n2023-10-09,NA\n"), "no row has a count"));
    CHECK(says(trap_refusal("date,tmean\n2023-10-09,12\n"), "unclear which column"));
}

TEST_CASE("missing samples and long gaps get a notice if they fall in the period") {
    const Trap trap = Trap::parse(
        "date,females,aphid_count\n2023-10-01,5,5\n2023-10-02,NA,0\n2023-10-03,,\n2023-10-04,"
        "0,0\n"
        "2023-10-05,1,-999\n2023-10-06,2,2\n2023-10-30,9,9\n");
    const Catches all = trap.period(october(2), 40);
    CHECK(all.samples.front() == TrapCatch{-1, 5});
    CHECK(all.samples[4] == TrapCatch{3, 0});
    REQUIRE(all.notices.size() == 2);
    CHECK(says(all.notices[0], "2023-10-02 and 2 more are missing"));
    CHECK(says(all.notices[1], "a gap of 24 days up to 2023-10-30"));
    CHECK(says(trap.period(october(2), 90).notices.back(), "ends on 2023-10-30 with 9 caught"));
    CHECK(says(trap.period(october(1) - std::chrono::days{20}, 21).notices.back(),
               "starts 20 days into"));
    CHECK(trap.period(october(4), 1).notices.empty());
    CHECK(trap.period(october(10), 3).notices.size() == 1);
}

TEST_CASE("real trap tables are read" * doctest::skip(std::getenv("PADI_SHARED") == nullptr)) {
    const auto folder = std::filesystem::path{std::getenv("PADI_SHARED")} / "field";
    const Trap daily = Trap::read(folder / "trap_rhapsody_daily.csv");
    CHECK(daily.samples().size() == 1821);
    const auto first_row = std::ranges::find(
        daily.samples(), Date{std::chrono::year{1997} / 9 / 15}, &TrapSample::date);
    CHECK(first_row->count == 3);
    const auto weekly = folder / "trap_iowa_weekly.csv";
    CHECK_THROWS_AS(Trap::read(weekly), InvalidInput);
    CHECK(Trap::read(weekly, {.site = "Sutherland"}).samples().front().count == 5);
    CHECK_FALSE(Trap::read(weekly, {.site = "Nashua"}).samples().front().count);
}

}  // namespace padi::test
