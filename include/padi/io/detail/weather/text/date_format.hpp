#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/text/cells.hpp>
#include <padi/io/detail/weather/text/number.hpp>
#include <padi/io/detail/weather/text/words.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace padi::detail::weather {

/// The order of a date's fields. Separators do not matter.
struct DateFormat {
    std::string order;  // letters y, m, d and j (day of the year); empty to infer the order
    std::size_t year_digits = 4;
    int first_year = 0;   // two-digit years lie in the 100 years from this one
    bool serial = false;  // a spreadsheet's count of days

    bool is_given() const { return serial || !order.empty(); }
};

/// Turns strftime's "%d/%m/%Y" into "dd/mm/yyyy".
inline std::string without_percent_codes(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 13> codes{
        {{"%Y", "yyyy"},
         {"%y", "yy"},
         {"%m", "mm"},
         {"%-m", "mm"},
         {"%b", "mm"},
         {"%B", "mm"},
         {"%d", "dd"},
         {"%-d", "dd"},
         {"%e", "dd"},
         {"%j", "ddd"},
         {"%F", "yyyymmdd"},
         {"%a", ""},
         {"%A", ""}}};
    std::string plain{text};
    for (const auto& [code, letters] : codes) {
        const std::size_t at = plain.find(code);
        if (at != npos) plain.replace(at, code.size(), letters);
    }
    return fold(plain);
}

/// Reads the value of weather.date_format. Whatever follows the date's fields is a time of day.
inline DateFormat read_date_format(std::string_view setting) {
    DateFormat format;
    const std::string plain = without_percent_codes(trim(setting));
    format.serial = plain == "excel";
    if (setting.empty() || format.serial) return format;

    const auto is_complete = [&format] {
        std::string fields = format.order;
        std::ranges::sort(fields);
        return fields == "dmy" || fields == "jy";
    };
    int century = -1;
    for (std::string_view rest = plain; !rest.empty() && !is_complete();) {
        const char c = rest.front();
        if (is_digit(c)) {
            century = value_of(consume_while(rest, is_digit));
            continue;
        }
        const std::size_t run = consume_while(rest, [c](char next) { return next == c; }).size();
        if (is_letter(c)) format.order += c == 'd' && run == 3 ? 'j' : c;
        if (c == 'y' && run == 2) format.year_digits = 2;
    }
    if (!is_complete() || century > 99) {
        throw InvalidInput{join("weather.date_format = ", excerpt(setting),
                                " is not a date format: write one like DD/MM/YYYY, MM/DD/20YY, "
                                "19YYDDD or %d.%m.%Y, or excel")};
    }
    format.first_year = century < 0 ? 1969 : 100 * century;  // 1969 is POSIX's rule for %y
    return format;
}

}  // namespace padi::detail::weather
