#pragma once

#include <padi/io/date.hpp>
#include <padi/io/detail/weather/tabular/clock.hpp>

#include <array>
#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace padi::detail::weather {

/// Something for each of a row's three temperatures.
template <class T>
using Triple = std::array<T, 3>;
enum Statistic : std::size_t { mean, minimum, maximum };

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// Why a row or a date has no temperature. It matters only if the date is simulated.
enum class Flaw : std::uint8_t {
    none,
    missing,
    unreadable,
    failed_check,
    impossible,
    inverted,
    misaligned,
    cut_short,
    unended,
    incomplete,
    conflict
};

struct Place {
    std::uint32_t file = 0;  // counts from 0, in the order in which files are joined
    std::uint32_t line = 0;

    auto operator<=>(const Place&) const = default;
};

struct Row {
    Date date;
    Triple<double> values{no_value, no_value, no_value};  // in the file's unit, and later in °C
    Clock clock;
    Place place;
    int step = -1;  // seconds between a date's rows: 0 for a whole day's row, -1 until it is known
    std::uint32_t quote = 0;  // which of its source's quotes shows the flaw
    Flaw flaw = Flaw::none;
    std::uint8_t rank = 0;    // of a date's rows in one file, those of the lowest rank are taken
    bool is_instant = false;  // it has a time, which is not known to be the end of a period
    bool order_in_doubt = false;
    bool thrice_daily = false;

    bool has(std::size_t statistic) const { return !std::isnan(values[statistic]); }
    bool is_complete() const { return has(mean) || (has(minimum) && has(maximum)); }
};

/// What messages need to know about a file.
struct Source {
    std::string name;
    std::string station;             // its number or name, in a form that can be compared
    std::size_t only_column = npos;  // if the file has just one column of temperatures
    std::vector<std::uint32_t> undated_lines;
    std::vector<std::string> quotes;
    std::vector<std::string> notices;
};

}  // namespace padi::detail::weather
