#include "checks.hpp"

#include <padi/io/weather.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <numeric>
#include <string>
#include <string_view>

namespace {

namespace fs = std::filesystem;
using doctest::Contains;
using padi::InvalidInput;
using padi::Weather;
using weather_checks::ScratchFile;
using namespace padi::detail;

}  // namespace

TEST_CASE("dates") {
    const padi::Date leap_day = parse_iso_date("2000-02-29").value();
    CHECK(leap_day.time_since_epoch().count() == 30 * 365 + 7 + 59);
    CHECK(day_of_year(leap_day) == 60);
    CHECK(year_of(leap_day) == 2000);
    CHECK(iso_text(date_in_year(2000, 367)) == "2001-01-01");
    CHECK(iso_text(date_in_year(987, 32)) == "0987-02-01");
    for (const char* text :
         {"1900-02-29", "2021-13-01", "2021-3-1", "2021-03-1x", "-021-03-01", ""}) {
        CHECK_FALSE(parse_iso_date(text));
    }
}

TEST_CASE("text is decoded to UTF-8") {
    using namespace std::string_view_literals;
    CHECK(decode("\xEF\xBB\xBFx\r\ny\rz\r\r\n\n") == "x\ny\nz\n\n");
    CHECK(decode("\xB0 ° \x96 \xE2\x82") == "° ° – â‚");
    CHECK(decode("\xED\xA0\x80") == "í\u00A0€");  // a surrogate is not UTF-8
    CHECK(decode("\xFF\xFEx\0\x3C\xD8\x3E\xDF"sv) == "x\U0001F33E");
    CHECK(decode("\xFE\xFF\xD8\x3C\0x\0"sv) == "\uFFFDx\uFFFD");
    CHECK(decode("x\0y\0"sv) == "xy");
    CHECK(decode("\xFF\xFE\0\0x\0\0\0"sv) == "x");
    CHECK(decode("").empty());
}

TEST_CASE("a file's name becomes valid UTF-8") {
    CHECK(valid_utf8("Ås\r\n€.csv") == "Ås\r\n€.csv");
    CHECK(valid_utf8("\xC5s \x80.csv") == "Ås €.csv");
    CHECK(valid_utf8("\xC0\xAF") == "À¯");  // an overlong form is not UTF-8
}

TEST_CASE("refusals name the file") {
    const ScratchFile file{"date,temp\n2021-03-13,4\n"};
    const Contains name{file.path.c_str()};
    const auto weather = Weather::read(file.path);
    CHECK(weather.period(weather.first_day(), 1).celsius.at(0) == 4);
    CHECK_THROWS_WITH_AS(weather.period(weather.first_day(), 2), name, InvalidInput);
    CHECK_THROWS_AS(weather.period(weather.first_day(), -1), InvalidInput);
    padi::WeatherOptions options;
    options.column = "heat";
    CHECK_THROWS_WITH_AS(Weather::read(file.path, options), name, InvalidInput);
    CHECK_THROWS_WITH_AS(Weather::read(file.path.string() + "x"), Contains("No such file"),
                         InvalidInput);
    CHECK_THROWS_WITH_AS(Weather::read(file.path.parent_path()), Contains("is a directory"),
                         InvalidInput);
}

TEST_CASE("size is limited, also where a stream never ends") {
    const ScratchFile file{"12345"};
    CHECK(read_file(file.path, 5, "file") == "12345");
    CHECK_THROWS_WITH_AS(read_file(file.path, 4, "file"), Contains("limit of 4 bytes"),
                         InvalidInput);
    fs::resize_file(file.path, Weather::max_bytes + 1);
    CHECK_THROWS_WITH_AS(Weather::read(file.path), Contains("limit of 256 MB"), InvalidInput);
    CHECK_THROWS_WITH_AS(read_file("/dev/zero", 3'000'000, "file"), Contains("limit of 3 MB"),
                         InvalidInput);
    CHECK_THROWS_WITH_AS(Weather::parse(std::string(70'000, ',')), Contains("not a table"),
                         InvalidInput);
}

// The folder's weather/expected.tsv lists real files, each with a start, the temperature of that
// day, the mean of 31 days and the setting that the file may need.
TEST_CASE("real files give their values" * doctest::skip(std::getenv("PADI_SHARED") == nullptr)) {
    const fs::path folder = fs::path{std::getenv("PADI_SHARED")} / "weather";
    const std::string list = decode(read_file(folder / "expected.tsv", 1'000'000, "list"));
    weather::Lines lines{list};
    lines.next();
    int files = 0;
    for (weather::Cells cells; const auto line = lines.next(); ++files) {
        weather::split(line->text, '\t', cells);
        const fs::path path = folder / cells.at(0);
        CAPTURE(path);
        const std::string_view setting = cells.at(4).substr(0, cells[4].find('='));
        padi::WeatherOptions options;
        if (!setting.empty()) {
            CHECK_THROWS_WITH_AS(Weather::read(path), Contains(std::string{setting}.c_str()),
                                 InvalidInput);
            (setting == "weather.unit" ? options.unit : options.station) =
                cells[4].substr(setting.size() + 1);
        }
        const auto celsius =
            Weather::read(path, options).period(parse_iso_date(cells[1]).value(), 31).celsius;
        const double mean = std::accumulate(celsius.begin(), celsius.end(), 0.0) / 31;
        constexpr double rounding = 0.00050001;  // the list has three decimals
        CHECK(std::abs(celsius.front() - std::stod(std::string{cells[2]})) < rounding);
        CHECK(std::abs(mean - std::stod(std::string{cells[3]})) < rounding);
    }
    CHECK(files >= 17);
}
