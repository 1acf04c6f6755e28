#pragma once

#include <padi/detail/text.hpp>

#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

// Formats numbers for people to read. None of this depends on the locale.
namespace padi::detail {

/// Rounds to `digits` significant digits, or to `digits` decimals if the format is fixed.
inline std::string rounded_text(double value, int digits,
                                std::chars_format format = std::chars_format::general) {
    std::array<char, 336> text{};
    return {text.data(),
            std::to_chars(text.data(), text.data() + text.size(), value, format, digits).ptr};
}

/// Formats a number for a table: a whole number in full, and any other to ten significant digits,
/// which hides the rounding error in a value such as (minimum + maximum) / 2.
inline std::string real_text(double value) {
    const bool whole = value == std::floor(value) && std::abs(value) < 0x1p63;
    return whole ? to_text(static_cast<long long>(value)) : rounded_text(value, 10);
}

/// Formats a number for a sentence: as "1,234,567" from 1,000 on, and to four significant digits
/// below that.
inline std::string readable(double value) {
    if (!(std::abs(value) >= 1000 && std::abs(value) < 1e18)) return rounded_text(value + 0.0, 4);
    std::string text = to_text(std::llround(std::abs(value)));
    for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, 1, ',');
    return value < 0 ? '-' + text : text;
}

inline std::string readable(std::integral auto count) {
    return readable(static_cast<double>(count));
}

/// "12.3 MB", in powers of 1000.
inline std::string bytes_text(double bytes) {
    constexpr std::array units{"bytes", "kB", "MB", "GB", "TB", "PB"};
    std::size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
    return join(rounded_text(bytes, 3), " ", units[unit]);
}

/// "850 ms", "12.3 s", "4 min 10 s" or "2 h 5 min".
inline std::string seconds_text(double seconds) {
    if (seconds < 0.00995) return join(std::round(seconds * 1e4) / 10, " ms");
    if (seconds < 0.9995) return join(std::lround(seconds * 1000), " ms");
    if (seconds < 59.95) return join(std::round(seconds * 10) / 10, " s");
    const long whole = std::lround(seconds);
    if (whole < 3600) return join(whole / 60, " min ", whole % 60, " s");
    return join(whole / 3600, " h ", whole / 60 % 60, " min");
}

template <class Words>
std::string comma_list(const Words& words) {
    std::string list;
    for (const auto& word : words) list.append(list.empty() ? "" : ", ").append(word);
    return list;
}

}  // namespace padi::detail
