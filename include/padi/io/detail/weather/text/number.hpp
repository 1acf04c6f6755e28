#pragma once

#include <padi/io/detail/weather/text/cells.hpp>
#include <padi/io/detail/weather/text/words.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace padi::detail::weather {

struct Number {
    double value = 0;
    int decimals = 0;
};

/// The value of some digits, or -1 if there are none or too many.
inline int value_of(std::string_view digits) {
    int value = -1;
    if (!digits.empty()) std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return value;
}

/// Drops a number from the front of `text`. Its decimal mark is a point or a comma.
inline std::optional<Number> consume_number(std::string_view& text) {
    const bool negative = consume(text, "-") || consume(text, "\u2212") || consume(text, "\u2013");
    if (!negative) consume(text, "+");
    const char* start = text.data();
    const std::size_t whole = consume_while(text, is_digit).size();
    std::size_t decimals = 0;
    if (consume(text, ".") || consume(text, ",")) decimals = consume_while(text, is_digit).size();
    if (whole + decimals == 0) return {};
    if (consume(text, "e") || consume(text, "E")) {
        if (!consume(text, "-")) consume(text, "+");
        const int exponent = value_of(consume_while(text, is_digit));
        if (exponent < 0 || exponent > 99) return {};
    }
    std::string plain{start, text.data()};
    std::ranges::replace(plain, ',', '.');
    double size = HUGE_VAL;  // stays so if no double can hold the number
    std::from_chars(plain.data(), plain.data() + plain.size(), size);
    return Number{negative ? 0 - size : size, static_cast<int>(decimals)};
}

inline bool is_number(std::string_view cell) {
    return consume_number(cell) && cell.empty();
}

/// "2008" for "2008.0", as programs write a whole number that they held as a real one.
inline std::string_view without_zero_fraction(std::string_view cell) {
    std::string_view rest = cell;
    const std::string_view whole = consume_while(rest, is_digit);
    const bool zeros = rest.size() > 1 && (rest[0] == '.' || rest[0] == ',') &&
                       rest.find_first_not_of('0', 1) == npos;
    return zeros ? whole : cell;
}

/// Whether a cell that is not a number says "no value".
inline bool says_missing(std::string_view cell) {
    return cell.find_first_not_of("-*./?") == npos ||
           is_among(fold(cell), "na n/a #n/a nan <na> null none nil m missing \u2013 \u2014");
}

}  // namespace padi::detail::weather
