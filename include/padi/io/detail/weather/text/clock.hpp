#pragma once

#include <padi/io/detail/weather/text/cells.hpp>
#include <padi/io/detail/weather/text/number.hpp>
#include <padi/io/detail/weather/text/words.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace padi::detail::weather {

inline constexpr int seconds_an_hour = 3600;
inline constexpr int seconds_a_day = 24 * seconds_an_hour;

/// A time of day as the file's clock showed it. 24:00 belongs to the date beside it.
struct Clock {
    int second = 0;
    int offset = 0;  // seconds ahead of UTC, if the file gives an offset

    int instant() const { return second - offset; }
};

/// Drops "7", "07:30", "0730" or "07:30:15.5" from the front of `text`, and gives its seconds.
inline std::optional<int> consume_seconds(std::string_view& text) {
    const std::string_view digits = consume_while(text, is_digit);
    int hour = value_of(digits);
    int minute = 0;
    int second = 0;
    if (digits.size() > 4) {
        second = hour % 100;
        hour /= 100;
    }
    if (digits.size() > 2) {
        minute = hour % 100;
        hour /= 100;
    }
    if (consume(text, ":")) minute = value_of(consume_while(text, is_digit));
    if (consume(text, ":")) {
        second = value_of(consume_while(text, is_digit));
        if (consume(text, ".")) consume_while(text, is_digit);
    }
    if (std::min({hour, minute, second}) < 0 || hour > 24 || minute > 59 || second > 60) return {};
    return (hour * 60 + minute) * 60 + second;
}

/// Reads a time with any "pm", zone name or offset after it.
inline std::optional<Clock> read_clock(std::string_view text) {
    const auto second = consume_seconds(text);
    if (!second) return {};
    Clock clock{*second};
    for (text = trim(text); !text.empty() && is_letter(text.front()); text = trim(text)) {
        const std::string word = fold(consume_while(text, is_letter));
        if (is_among(word, "a am p pm")) clock.second %= seconds_a_day / 2;
        if (is_among(word, "p pm")) clock.second += seconds_a_day / 2;
    }
    const bool behind = consume(text, "-");
    if (behind || consume(text, "+")) {
        const auto offset = consume_seconds(text);
        if (!offset) return {};
        clock.offset = behind ? -*offset : *offset;
        consume_while(text, [](char c) { return is_space(c) || is_letter(c); });
    }
    if (!text.empty()) return {};
    return clock;
}

/// Where the time starts in "2021-03-11T07:00", "2021-03-11T07" or "11/03/2021 7:00", or npos.
inline std::size_t start_of_clock(std::string_view text) {
    for (std::size_t at = 1; at + 1 < text.size(); ++at) {
        const bool is_t = text[at] == 'T' || text[at] == 't';
        if (is_t && is_digit(text[at - 1]) && is_digit(text[at + 1])) return at + 1;
        if (text[at] != ':') continue;
        while (at > 0 && is_digit(text[at - 1])) --at;
        return at;
    }
    return npos;
}

}  // namespace padi::detail::weather
