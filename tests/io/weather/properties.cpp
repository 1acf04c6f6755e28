// One table, written in many ways, must give the same temperatures.

#include <padi/io/weather.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <initializer_list>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace {

using padi::detail::join;
using Row = std::vector<std::string>;

class Dice {
public:
    explicit Dice(unsigned seed) : engine_{seed} {}

    int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
    bool coin() { return below(2) == 0; }

    std::string pick(std::initializer_list<const char*> texts) {
        return texts.begin()[below(static_cast<int>(texts.size()))];
    }

    template <class T>
    void shuffle(std::vector<T>& items) {
        for (std::size_t size = items.size(); size > 1; --size) {
            std::swap(items[size - 1], items[engine_() % size]);
        }
    }

private:
    std::mt19937 engine_;
};

/// The truth: extremes in tenths of °C, for long enough that day and month can be told apart.
struct Season {
    padi::Date start;
    std::vector<std::array<int, 2>> extremes;

    explicit Season(Dice& dice) : start{padi::detail::date_in_year(1950, 1 + dice.below(36'500))} {
        for (int days = 20 + dice.below(60); days > 0; --days) {
            const int low = dice.below(500) - 300;
            extremes.push_back({low, low + 2 * dice.below(80)});
        }
    }

    int mean(std::size_t day) const { return (extremes[day][0] + extremes[day][1]) / 2; }
};

/// One way to write a season down.
class Writer {
public:
    explicit Writer(Dice& dice) : dice_{dice} {}

    std::string write(const Season& season) {
        std::vector<Row> rows{header()};
        if (unit_place_ == in_row) rows.push_back(units_row());
        std::vector<Row> body;
        for (std::size_t day = 0; day < season.extremes.size(); ++day) {
            body.push_back(row(season, day));
            if (dice_.below(30) == 0) body.push_back(body.back());
        }
        if (dice_.coin()) dice_.shuffle(body);
        rows.insert(rows.end(), body.begin(), body.end());

        std::vector<std::size_t> order(rows.front().size());
        for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
        dice_.shuffle(order);
        std::string text =
            dice_.pick({"", "Weather at Ås, 1950 to 2050\n\n", "# Date and temperature\n",
                        "lat,lon\n52.5,13.4\n\n", "Made on 2020-01-05; a \"quote\n"});
        if (unit_place_ == in_title) text += join("Temperatures in ", unit_name(), "\n");
        for (const Row& cells : rows) text += line(cells, order);
        text += dice_.pick({"", "\n\n", "Source: our own station\n"});
        if (dice_.coin()) text.pop_back();
        return text;
    }

private:
    enum UnitPlace { in_names, in_row, in_title };

    std::string unit_name() const { return std::array{"°C", "°F", "K", "0.1 °C"}[unit_]; }

    Row header() {
        Row names{dice_.pick({"date", "Datum", "time", "Date/Time"})};
        if (date_style_ == 0) names = {"year", "month", "day"};
        if (date_style_ == 1) names = {"Year", "DOY"};
        const std::string unit = unit_place_ == in_names ? join(" (", unit_name(), ")") : "";
        names.push_back(dice_.pick({"soil_temp", "dew_point", "grass_min"}) + unit);
        if (has_mean_)
            names.push_back(dice_.pick({"temperature", "tmean", "T2M", "avg_temp"}) + unit);
        if (has_extremes_) {
            names.push_back(dice_.pick({"tmin", "Min_Temp", "TN"}) + unit);
            names.push_back(dice_.pick({"tmax", "temperature_2m_max", "TX"}) + unit);
        }
        if (dice_.coin()) {
            for (std::string& name : names) {
                for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c;
            }
        }
        return names;
    }

    Row units_row() const {
        Row cells(date_style_ < 2 ? 3 - date_style_ : 1, "()");
        cells.resize(cells.size() + 1 + has_mean_ + 2 * std::size_t{has_extremes_},
                     join("(", unit_name(), ")"));
        return cells;
    }

    Row date_cells(padi::Date date) const {
        const std::string iso = padi::detail::iso_text(date);
        const std::string y = iso.substr(0, 4);
        const std::string m = iso.substr(5, 2);
        const std::string d = iso.substr(8, 2);
        const std::string name =
            std::string{"JanFebMarAprMayJunJulAugSepOctNovDec"}.substr(3 * (std::stoul(m) - 1), 3);
        const std::array<Row, 9> styles{Row{y, m, d},
                                        Row{y, join(padi::detail::day_of_year(date))},
                                        Row{iso},
                                        Row{y + m + d},
                                        Row{join(d, ".", m, ".", y)},
                                        Row{join(std::stoi(m), "/", std::stoi(d), "/", y)},
                                        Row{join(d, "-", name, "-", y)},
                                        Row{iso + "T00:00:00Z"},
                                        Row{join(y, "/", m, "/", d)}};
        return styles[date_style_];
    }

    /// Exact in every unit, since hundredths are whole.
    std::string number(int tenths) const {
        if (unit_ == 3) return join(tenths);
        const int hundredths =
            std::array{10 * tenths, 18 * tenths + 3200, 10 * tenths + 27315}[unit_];
        const int size = std::abs(hundredths);
        const bool comma = decimal_comma_ && (separator_ != "," || quoted_);
        return join(hundredths < 0 ? "-" : "", size / 100, comma ? "," : ".", size / 10 % 10,
                    size % 10);
    }

    Row row(const Season& season, std::size_t day) {
        Row cells = date_cells(season.start + std::chrono::days{day});
        cells.push_back(number(dice_.below(100)));
        const bool left_out = has_extremes_ && dice_.below(10) == 0;
        if (has_mean_)
            cells.push_back(left_out ? dice_.pick({"NA", "-9999"}) : number(season.mean(day)));
        if (has_extremes_) {
            for (const int extreme : season.extremes[day]) cells.push_back(number(extreme));
        }
        return cells;
    }

    std::string line(const Row& cells, const std::vector<std::size_t>& order) {
        std::string text;
        for (const std::size_t i : order) {
            if (i != order.front()) text += separator_;
            text += join(padded_ ? "  " : "", quoted_ ? '"' + cells[i] + '"' : cells[i]);
        }
        return text + (dice_.below(20) == 0 ? join("\n", separator_, separator_, "\n") : "\n");
    }

    Dice& dice_;
    std::string separator_ = dice_.pick({",", ";", "\t", " ", "|"});
    bool quoted_ = dice_.coin();
    bool padded_ = dice_.coin();
    bool decimal_comma_ = dice_.coin();
    bool has_mean_ = dice_.coin();
    bool has_extremes_ = !has_mean_ || dice_.coin();
    std::size_t date_style_ = static_cast<std::size_t>(dice_.below(9));
    std::size_t unit_ = static_cast<std::size_t>(dice_.below(4));
    int unit_place_ = dice_.below(3);
};

/// Picks an encoding and a line end for UTF-8 text whose characters are all in Latin-1.
std::string encode(const std::string& text, Dice& dice) {
    enum Encoding { utf8, latin1, utf16_little, utf16_big };
    const int encoding = dice.below(4);
    const std::string end = dice.pick({"\n", "\r\n", "\r"});
    std::string bytes;
    if (dice.coin())
        bytes = std::array{"\xEF\xBB\xBF", "", "\xFF\xFE",
                           "\xFE\xFF"}[static_cast<std::size_t>(encoding)];
    for (std::size_t i = 0; i < text.size(); ++i) {
        std::string units = text[i] == '\n' ? end : text.substr(i, 1);
        if (encoding != utf8 && (text[i] & 0x80) != 0) {
            units[0] = static_cast<char>((text[i] & 3) << 6 | (text[i + 1] & 0x3F));
            ++i;
        }
        for (const char unit : units) {
            if (encoding == utf16_big) bytes += '\0';
            bytes += unit;
            if (encoding == utf16_little) bytes += '\0';
        }
    }
    return bytes;
}

}  // namespace

TEST_CASE("one table written in many ways gives the same temperatures") {
    for (unsigned seed = 0; seed < 2000; ++seed) {
        Dice dice{seed};
        const Season season{dice};
        const std::string text = Writer{dice}.write(season);
        CAPTURE(seed);
        CAPTURE(text.substr(0, 400));
        std::vector<double> celsius;
        const auto read = [&] {
            const auto weather = padi::Weather::parse(encode(text, dice));
            CHECK(weather.first_day() == season.start);
            const int days = padi::detail::days_between(season.start, weather.last_day()) + 1;
            celsius = weather.period(season.start, days).celsius;
        };
        REQUIRE_NOTHROW(read());
        REQUIRE(celsius.size() == season.extremes.size());
        double worst = 0;
        for (std::size_t day = 0; day < celsius.size(); ++day) {
            worst = std::max(worst, std::abs(celsius[day] - season.mean(day) / 10.0));
        }
        REQUIRE(worst < 1e-12);
    }
}

TEST_CASE("a printed temperature reads back as the same number") {
    std::mt19937_64 engine{1};
    std::vector<double> values;
    std::string text = "date,temperature\n";
    for (int day = 1; day <= 2000; ++day) {
        const double size = std::ldexp(static_cast<double>(engine() >> 11U), -48 - day % 30);
        values.push_back(day % 2 == 0 ? size : -size);
        text += join(padi::detail::iso_text(padi::detail::date_in_year(1999, day)), ",",
                     values.back(), "\n");
    }
    const auto weather = padi::Weather::parse(text);
    CHECK(weather.period(weather.first_day(), 2000).celsius == values);
}
