#pragma once

#include <charconv>
#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace padi {

/// A day of the Gregorian calendar, in no time zone.
using Date = std::chrono::sys_days;

namespace detail {

/// Nothing unless that day exists in the years 1 to 9999.
inline std::optional<Date> make_date(int year, int month, int day) {
    if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return {};
    const auto date = std::chrono::year{year} / month / day;
    if (!date.ok()) return {};
    return Date{date};
}

/// Reads exactly YYYY-MM-DD.
inline std::optional<Date> parse_iso_date(std::string_view text) {
    if (text.size() != 10 || text[4] != '-' || text[7] != '-') return {};
    const auto number = [text](std::size_t first, std::size_t size) {
        int value = 0;
        const char* end = text.data() + first + size;
        return std::from_chars(text.data() + first, end, value).ptr == end ? value : 0;
    };
    return make_date(number(0, 4), number(5, 2), number(8, 2));
}

inline std::string iso_text(Date date) {
    const auto padded = [](auto number, std::size_t size) {
        const std::string digits = std::to_string(number);
        return std::string(digits.size() < size ? size - digits.size() : 0, '0') + digits;
    };
    const std::chrono::year_month_day parts{date};
    return padded(int{parts.year()}, 4) + '-' + padded(unsigned{parts.month()}, 2) + '-' +
           padded(unsigned{parts.day()}, 2);
}

inline int year_of(Date date) {
    return int{std::chrono::year_month_day{date}.year()};
}

/// 1 January is day 1. Days past the year's end count on into the next years.
inline Date date_in_year(int year, int day_of_year) {
    return Date{std::chrono::year{year} / 1 / 1} + std::chrono::days{day_of_year - 1};
}

inline int days_between(Date from, Date to) {
    return static_cast<int>((to - from).count());
}

/// 1 to 366.
inline int day_of_year(Date date) {
    return days_between(date_in_year(year_of(date), 1), date) + 1;
}

}  // namespace detail
}  // namespace padi
