#pragma once

#include <padi/io/date.hpp>
#include <padi/io/detail/weather/text/clock.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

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

/// What a user should know about a day that has a temperature.
enum class Remark : std::uint8_t { none, clocks_changed, no_night, inverted_extremes };

struct Place {
    std::uint32_t file = 0;  // counts from 0, in the order in which files are joined
    std::uint32_t line = 0;
};

/// A row of a file, or the combination of several rows, such as a whole day.
struct Row {
    Date date{};
    Triple<double> values{no_value, no_value, no_value};  // in the file's unit, and later in °C
    Clock clock{};
    Place place{};
    Place other{};  // the second of two rows that contradict each other
    int step = -1;  // seconds between a date's rows: 0 for a whole day's row, -1 until it is known
    std::uint32_t quote = 0;  // the index in `Source::quotes` of the cell with the flaw
    Flaw flaw = Flaw::none;
    Remark remark = Remark::none;
    std::uint8_t rank = 0;    // only a date's rows of lowest rank in a file are used
    bool is_instant = false;  // the row has a time that is not known to end a period
    bool order_in_doubt = false;
    bool thrice_daily = false;

    int instant() const { return clock.instant(); }
    bool has(std::size_t statistic) const { return !std::isnan(values[statistic]); }
    bool is_complete() const { return has(mean) || (has(minimum) && has(maximum)); }
    bool is_inverted() const { return values[minimum] - values[maximum] > 1e-9; }
    double celsius() const {
        return has(mean) ? values[mean] : (values[minimum] + values[maximum]) / 2;
    }
};

}  // namespace padi::detail::weather
