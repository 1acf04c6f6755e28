#include "checks.hpp"

#include <deque>

using namespace weather_checks;

namespace {

using Celsius = std::vector<double>;

/// Files with these contents, read as one.
class Joined {
public:
    Joined(std::initializer_list<std::string> texts) {
        for (const std::string& text : texts) paths_.push_back(files_.emplace_back(text).path);
    }

    padi::Temperatures period(int days, const Settings& settings = {}) const {
        return padi::Weather::read_joined(paths_, options_from(settings))
            .period(padi::detail::parse_iso_date("2021-03-13").value(), days);
    }

    std::string refusal(int days, const Settings& settings = {}) const {
        return refusal_of([&] { period(days, settings); });
    }

    std::string name(std::size_t file) const { return paths_.at(file).string(); }
    std::string place(std::size_t file, int line) const {
        return join(name(file), ", line ", line);
    }

private:
    std::deque<ScratchFile> files_;
    std::vector<std::filesystem::path> paths_;
};

}  // namespace

TEST_CASE("periods in separate files are joined, in any order, form and unit") {
    const Joined files{"Datum;Temp (°F)\n15.03.2021;50\n14.03.2021;41\n",
                       "date,tmin,tmax\n2021-03-13,1,3\n", "date,temp\n2021-03-14,5\n",
                       "time,temp\n" + hours("2021-03-16", 0, 23)};
    CHECK(files.period(4).celsius == Celsius{2, 5, 10, 11.5});
    CHECK(holds(notices(files.period(4)), files.name(0) + ": took the unit to be °F"));
    CHECK(holds(files.refusal(5), "the files' temperatures run from 2021-03-13 to 2021-03-16"));
}

TEST_CASE("a day's readings may be spread over files, which may overlap") {
    const std::string top = "time,temp\n";
    const Joined files{top + hours("2021-03-13", 0, 15), top + hours("2021-03-13", 10, 23)};
    CHECK(files.period(1).celsius == Celsius{11.5});
    CHECK(files.period(1).notices.size() == 2);  // what holds for both is said once

    const std::string autumn =
        top + hours("2021-03-13", 0, 23) + hours("2021-10-31", 0, 23) + "2021-10-31T02:00,24\n";
    CHECK(Joined{autumn, autumn}.period(233, {"fill_gaps=231"}).celsius.back() == 12);
}

TEST_CASE("minima and maxima in separate files are joined") {
    const std::string minima = two_days("date,Minimum temperature (Degree C)", "1");
    const std::string maxima = two_days("date,Maximum temperature (Degree C)", "9");
    CHECK(holds(Joined{maxima}.refusal(2), "add a file of minima to weather.file"));
    CHECK(Joined{maxima, minima}.period(2).celsius == Celsius{5, 5});
    CHECK(Joined{minima, maxima, "date,tmean\n2021-03-14,4\n"}.period(2).celsius == Celsius{5, 4});
    CHECK(Joined{two_days("date,a", "1"), two_days("date,b", "9")}
              .period(1, {"min_column=a", "max_column=b"})
              .celsius == Celsius{5});
    CHECK(
        Joined{two_days("Daily minimum temperature\ndate,value", "3"), maxima}.period(1).celsius ==
        Celsius{6});
    CHECK(holds(Joined{minima, "date,tmax\n2021-03-13,9\n"}.refusal(2), "2021-03-14"));

    const Joined useless{two_days("date,temp", "4"), maxima};
    CHECK(holds(useless.refusal(1), useless.name(1) + " has only daily maxima"));
    const Joined inverted{minima, "date,tmax\n2021-03-13,9\n2021-03-14,0\n"};
    CHECK(holds(inverted.refusal(2), join("(", inverted.place(0, 3), ") is above its maximum (",
                                          inverted.place(1, 3), ")")));
}

TEST_CASE("files that disagree are refused, even outside the period") {
    const auto check = [](const Joined& files, int line) {
        CHECK(holds(files.refusal(1), join(files.place(0, line), " and ", files.place(1, 2))));
    };
    check({two_days("date,temp", "4"), "date,temp\n2021-03-14,4.1\n"}, 3);
    check({two_days("date,tmin,tmax", "1,9"), "date,tmin,tmax\n2021-03-14,2,8\n"}, 3);
    check({two_days("date,tmean,tmin,tmax", "4,1,9"), "date,tmax\n2021-03-14,8\n"}, 3);
    check({two_days("date,temp", "4"), "time,temp\n" + hours("2021-03-14", 0, 23)}, 3);
    check({"time,temp\n" + hours("2021-03-13", 0, 23),
           "time,temp\n2021-03-13T22:00,0\n2021-03-13T23:00,23\n"},
          24);
}

TEST_CASE("files of extremes that do not say so take turns, as their refusal advises") {
    const Joined files{two_days("Date,Value", "1"), two_days("Date,Value", "9")};
    CHECK(holds(files.refusal(2), "weather.min_column and weather.max_column to \"2\""));
    CHECK(files.period(2, {"min_column=2", "max_column=2"}).celsius == Celsius{5, 5});
}

TEST_CASE("another file fills a gap, as its refusal advises") {
    const std::string table = "date,tmin,tmax\n2021-03-13,1,3\n2021-03-14,9,1\n2021-03-23,1,3\n";
    CHECK(holds(Joined{table}.refusal(11), "add a file that has 2021-03-14 to 2021-03-22"));
    std::string patch = "date,tmin,tmax\n";
    for (int day = 14; day <= 22; ++day) patch += join("2021-03-", day, ",1,3\n");
    CHECK(Joined{table, patch}.period(11).celsius == Celsius(11, 2));
}

TEST_CASE("a refusal names the file at fault") {
    const Joined files{two_days("date,temp", "4"), "PK\x03\x04"};
    CHECK(files.refusal(1).starts_with(files.name(1) + ": the file is a zip"));
    const Joined one{two_days("date,temp", "4")};
    CHECK(one.refusal(3) == one.name(0) +
                                ": there is no row for 2021-03-15: the file's "
                                "temperatures run from 2021-03-13 to 2021-03-14");
    CHECK(holds(refusal_of([] { padi::Weather::read_joined({}); }),
                "list of weather files is empty"));
}

TEST_CASE("files of different stations earn a notice") {
    const auto said = [](std::string_view station) {
        const Joined files{"date,station,temp\n2021-03-13,007,4\n", "date,temp\n2021-03-14,5\n",
                           join("date,station,temp\n2021-03-15,", station, ",6\n")};
        CHECK(files.period(3).celsius == Celsius{4, 5, 6});
        return holds(notices(files.period(3)),
                     join("different stations: ", files.name(0), " and ", files.name(2)));
    };
    CHECK(said("8"));
    CHECK_FALSE(said("7"));
}

TEST_CASE("a lone reading in another file is not taken as the day's mean") {
    const std::string top = "time,temp\n";
    const std::string noon = top + hours("2021-03-13", 12, 12);
    const std::string morning = top + hours("2021-03-12", 0, 23) + hours("2021-03-13", 0, 11);
    CHECK(Joined{morning + hours("2021-03-13", 13, 23), noon}.period(1).celsius == Celsius{11.5});
    CHECK(holds(Joined{morning, noon}.refusal(1), "hours of 2021-03-13"));
    const std::string late = top + hours("2021-03-13", 1, 23);
    CHECK(Joined{late, top + hours("2021-03-13", 0, 0)}.period(1).celsius == Celsius{11.5});
    CHECK(Joined{late, top + "2021-03-13,7\n"}.period(1).celsius == Celsius{7});
    CHECK(Joined{morning, top + "2021-03-13 00:00,7\n"}.period(1).celsius == Celsius{7});
}

TEST_CASE("files with different steps must cover a day evenly") {
    const std::string top = "time,temp\n";
    const std::string sparse = top + "2021-03-13 12:00,12\n2021-03-13 18:00,18\n";
    const std::string before = top + hours("2021-03-12", 0, 23);
    CHECK(holds(Joined{before + hours("2021-03-13", 0, 11), sparse}.refusal(1),
                "hours of 2021-03-13"));
    CHECK(Joined{before + hours("2021-03-13", 0, 23), sparse}.period(1).celsius == Celsius{11.5});
    CHECK(Joined{before + hours("2021-03-13", 0, 0), sparse + "2021-03-13 06:00,6\n"}
              .period(1)
              .celsius == Celsius{9});
}
