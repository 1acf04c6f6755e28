#pragma once

#include <padi/detail/text.hpp>
#include <padi/io/detail/weather/text/cells.hpp>
#include <padi/io/detail/weather/text/words.hpp>

#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <optional>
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

/// The nearest double to whole.fraction × 10^exponent.
inline double decimal_value(std::string_view whole, std::string_view fraction, int exponent) {
    if (exponent != 0 || whole.size() + fraction.size() > 15) {
        // With no decimal mark in its text, strtod is the same in every locale.
        const int shift = exponent - static_cast<int>(fraction.size());
        return std::strtod(join(whole, fraction, "e", shift).c_str(), nullptr);
    }
    std::int64_t digits = 0;
    std::int64_t scale = 1;
    for (const char c : whole) digits = digits * 10 + (c - '0');
    for (const char c : fraction) {
        digits = digits * 10 + (c - '0');
        scale *= 10;
    }
    // Both are exact, so one rounding.
    return static_cast<double>(digits) / static_cast<double>(scale);
}

/// Drops a number from the front of `text`. Its decimal mark is a point or a comma.
inline std::optional<Number> consume_number(std::string_view& text) {
    const bool negative = consume(text, "-") || consume(text, "\u2212") || consume(text, "\u2013");
    if (!negative) consume(text, "+");
    const std::string_view whole = consume_while(text, is_digit);
    std::string_view fraction;
    if (consume(text, ".") || consume(text, ",")) fraction = consume_while(text, is_digit);
    if (whole.empty() && fraction.empty()) return {};

    int exponent = 0;
    if (consume(text, "e") || consume(text, "E")) {
        const bool down = consume(text, "-");
        if (!down) consume(text, "+");
        exponent = value_of(consume_while(text, is_digit));
        if (exponent < 0 || exponent > 99) return {};
        if (down) exponent = -exponent;
    }
    const double size = decimal_value(whole, fraction, exponent);
    return Number{negative ? 0 - size : size, static_cast<int>(fraction.size())};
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
