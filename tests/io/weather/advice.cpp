// Each piece of advice is followed, and must give the right temperatures.

#include "checks.hpp"

using namespace weather_checks;

namespace {

std::string refusal(const std::string& text, const Settings& settings = {}, int days = 2) {
    return refusal_of([&] { period(text, "2021-03-13", days, settings); });
}

/// With `before`, the table is refused with `advice`. With `remedy` on top, it gives `right`.
void follow(const std::string& text, std::string_view advice, const Settings& remedy,
            const std::vector<double>& right, Settings before = {}) {
    const std::string message = refusal(text, before, static_cast<int>(right.size()));
    CAPTURE(message);
    CHECK(holds(message, advice));
    before.insert(before.end(), remedy.begin(), remedy.end());
    reads(text, right, before);
}

}  // namespace

TEST_CASE("advice on units names only those that fit") {
    follow(two_days("date,temp", "283.15"), "weather.unit to K or 0.1C", {"unit=K"}, {10});
    follow(two_days("date,temp (°C)", "152"), "weather.unit to 0.1C", {"unit=0.1C"}, {15.2});
    follow(two_days("date,temp", "68"), "weather.unit to F or 0.1C", {"unit=F"}, {20}, {"unit=C"});
    follow(two_days("DATE,TMAX,TMIN", "50,32"), "to C or F or 0.1C", {"unit=F"}, {5});
    follow(two_days("date,temp (0.1 °C)", "4.5"), "weather.unit to C", {"unit=C"}, {4.5});
    follow(two_days("date,temp,air", "750,4"),
           "no unit fits the values: correct them, or set weather.column", {"column=air"}, {4});
}

TEST_CASE("advice on dates names only formats that fit") {
    const auto one = [](std::string_view date) { return join("date,temp\n", date, ",4\n"); };
    follow(one("13032021"), "date_format to DD/MM/YYYY", {"date_format=DD/MM/YYYY"}, {4});
    follow(one("3/13/21"), "date_format to MM/DD/20YY (", {"date_format=MM/DD/20YY"}, {4});
    follow(one("13-Mar-21"), "date_format to DD/MM/20YY or", {"date_format=DD/MM/20YY"}, {4});
    follow(one("210313"), "or 20YY-MM-DD", {"date_format=20YY-MM-DD"}, {4});
    follow(one("21072"), "20YYDDD", {"date_format=20YYDDD"}, {4});
    follow(one("44268"), "excel", {"date_format=excel"}, {4});
    follow(one("2021-03-13"), "date_format to YYYY-MM-DD", {"date_format=YYYY-MM-DD"}, {4},
           {"date_format=DD/MM/YYYY"});
    follow(one("13/03/2021") + "03/20/2021,5\n", "to skip the lines", {"date_format=DD/MM/YYYY"},
           {4});
    refuses(one("01/03/2021"), "date_format to DD/MM/YYYY or MM/DD/YYYY");
    reads(one("01/03/2021"), {4}, {"date_format=DD/MM/YYYY"}, "2021-03-01");
    follow("a,b,c,time,temp\n2021,3,13,00:00,4\n", "set weather.date_column", {"date_column=a,b,c"},
           {4});
}

TEST_CASE("a table without names is reached step by step, and no advice comes twice") {
    const std::string table = "x 13 3 21 1 9\nx 14 3 21 2 10\n";
    CHECK(holds(refusal(table), "set weather.date_column"));
    Settings settings{"date_column=2,3,4"};
    CHECK(holds(refusal(table, settings), "or weather.min_column and weather.max_column"));
    settings.emplace_back("min_column=5");
    follow(table, "set weather.max_column too", {"max_column=6", "date_format=DD/MM/20YY"}, {5, 6},
           settings);
    settings.emplace_back("max_column=6");
    follow(table, "date_format to DD/MM/20YY", {"date_format=DD/MM/20YY"}, {5, 6}, settings);

    const std::string compact = "13032021 4\n14032021 5\n";
    follow(compact, "set weather.date_format", {"date_format=DD/MM/YYYY"}, {4, 5},
           {"date_column=1"});
    CHECK_FALSE(holds(refusal(compact, {"date_column=1"}), "set weather.date_column"));
    const std::string last = refusal(compact, {"date_column=2", "date_format=DD/MM/YYYY"});
    CHECK(holds(last, "weather.date_column = \"2\" gives no date"));
    CHECK_FALSE(holds(last, "set "));

    const std::string wide = "2021 72 4 0 0 0 0 0 0 0 0 0 0 0\n";
    follow(wide, "set weather.date_column and weather.column", {"date_column=1,2", "column=3"},
           {4});
}

TEST_CASE("advice on columns") {
    follow(two_days("date,heat", "4"), "set weather.column", {"column=heat"}, {4});
    follow(two_days("date,temp,temp", "4,5"), R"(column to "2" or "3")", {"column=3"}, {5});
    follow(two_days("date,temp,temp", "4,5"), "give its number", {"column=2"}, {4},
           {"column=temp"});
    follow(two_days("date,tmax,cold", "9,1"), "set weather.min_column", {"min_column=cold"}, {5});
    follow("stn,date,temp\n1,2021-03-13,1.5\n2,2021-03-13,2.5\n", R"(station to one of "1", "2")",
           {"station=2"}, {2.5});
}

TEST_CASE("extremes alone are never advised or taken as means") {
    for (const std::string& table :
         {two_days("date,tmax", "9"), two_days("Daily maximum air temperature\ndate,temp", "9"),
          two_days("Maximum temperature at Ely\ndate,value", "9")}) {
        refuses(table, "only daily maxima");
        CHECK_FALSE(holds(refusal(table), "weather.column"));
    }
    refuses(two_days("date,tmin,tmax", "1,"), "only daily minima");
    reads(two_days("Maximum temperature alarm: on\ndate,temp", "9"), {9});
    CHECK(holds(notices(period(two_days("date,tmax", "9"), "2021-03-13", 1, {"column=tmax"})),
                "extremes as the means"));
}

TEST_CASE("advice on gaps holds for the whole period, and only short gaps are advised") {
    const std::string table = "date,temp\n2021-03-13,1\n2021-03-15,3\n2021-03-19,7\n2021-10-18,9\n";
    follow(table, "weather.fill_gaps = 1 ", {"fill_gaps=1"}, {1, 2, 3});
    follow(table, "weather.fill_gaps = 3 ", {"fill_gaps=3"}, {1, 2, 3, 4, 5});
    CHECK(holds(refusal(table, {}, 9), "add a file that has 2021-03-20 to 2021-10-17"));
    CHECK(
        holds(refusal("date,temp\n2021-03-13,1\n2021-03-15,3\n", {}, 4), "temperatures run from"));
    for (const int days : {9, 300}) CHECK_FALSE(holds(refusal(table, {}, days), "fill_gaps"));
    CHECK(period(table, "2021-03-13", 220, {"fill_gaps=212"}).celsius.back() == 9);
}

TEST_CASE("advice on rows that disagree") {
    const std::string rows = "2021-03-13,0,2\n2021-03-13,12,8\n";
    follow("date,slot,temp\n" + rows, "hour's column last in weather.date_column",
           {"date_column=date,slot"}, {5});
    refuses("date,plot,temp\n" + rows,
            "call the places' column \"station\" and set weather.station");
    reads("date,station,temp\n" + rows, {8}, {"station=12"});
}

TEST_CASE("a line end is advised only where it would help") {
    const std::string table =
        "date,temp\n2021-03-11,1.5\n2021-03-12,1.5\n2021-03-13,1.5\n2021-03-14,4";
    refuses(table, "add a line end");
    reads(table + "\n", {1.5, 4});
    const std::string cut = refusal("date,temp,rain\n2021-03-12,1,0\n2021-03-13,1,0\n2021-03-14,4");
    CHECK(holds(cut, "cut short"));
    CHECK_FALSE(holds(cut, "line end"));
}

TEST_CASE("a cell that is not a number is quoted") {
    refuses("date,tmin,tmax\n2021-03-12,x,2\n2021-03-13,1,2\n2021-03-14,1,12..5\n",
            "(line 4) is not a number but \"12..5\"");
}
