#pragma once

#include <padi/io/detail/weather/text/words.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace padi::detail::weather {

enum class Unit : std::uint8_t { unstated, celsius, fahrenheit, kelvin, tenths, unclear };

inline std::string_view unit_text(Unit unit) {
    if (unit == Unit::fahrenheit) return "°F";
    if (unit == Unit::kelvin) return "K";
    return unit == Unit::tenths ? "0.1 °C" : "°C";
}

/// Whether a number stands for "no value": -99, -999, 9999.9 and their kin. But -99 tenths and
/// 99 °F are real temperatures.
inline bool is_marker(double value, Unit unit) {
    const double size = std::abs(value);
    if (size >= 888) return true;
    if (size == 99 && unit == Unit::tenths) return false;
    if (value > 0 && unit == Unit::fahrenheit) return false;
    return size == 99 || size == 99.9 || size == 99.99;
}

/// Combines two statements of a unit. If they disagree, the result is `Unit::unclear`.
inline Unit combine(Unit a, Unit b) {
    if (a == Unit::unstated || a == b) return b;
    return b == Unit::unstated ? a : Unit::unclear;
}

inline constexpr std::string_view degree_words = "deg degree degrees degres grad graden grados o";

/// The unit that a word names. A lone C, F or K counts only if `letters` is true.
inline Unit unit_named(std::string_view word, bool letters) {
    if (word.size() == 1 && !letters) return Unit::unstated;
    if (is_among(word, "c oc degc degreec celsius celcius centigrade")) return Unit::celsius;
    if (is_among(word, "f degf degreef fahrenheit")) return Unit::fahrenheit;
    if (is_among(word, "k degk kelvin kelvins")) return Unit::kelvin;
    return Unit::unstated;
}

/// Adjusts the `unit` that `words[at]` names for a factor beside it, as in "0.1 °C" or "°C × 100".
inline Unit with_factor(Unit unit, const Words& words, std::size_t at) {
    std::size_t before = at;
    while (before > 0 &&
           (is_among(words[before - 1], degree_words) || is_among(words[before - 1], "of a ("))) {
        --before;
    }
    std::size_t after = at + 1;
    if (after < words.size() && words[after] == "x") ++after;
    const std::string_view left = before > 0 ? std::string_view{words[before - 1]} : "";
    const std::string_view right = after < words.size() ? std::string_view{words[after]} : "";
    const bool tenths = is_among(left, "0.1 tenth tenths") || is_among(right, "tenths") ||
                        (left == "10" && before > 1 && words[before - 2] == "1");
    if (tenths) return unit == Unit::celsius ? Unit::tenths : Unit::unclear;
    constexpr std::string_view factors = "0.1 0.01 10 100 hundredths";
    return is_among(left, factors) || is_among(right, factors) ? Unit::unclear : unit;
}

/// The unit that a name, a cell or a sentence states. In a `sentence`, a letter is a unit only
/// after a degree sign or the like.
inline Unit unit_in(const Words& words, bool sentence = false) {
    Unit found = Unit::unstated;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string_view previous = i > 0 ? std::string_view{words[i - 1]} : "";
        const bool letters = !sentence || is_among(previous, degree_words) ||
                             is_among(previous, "( 0.1 in unit units");
        Unit unit = unit_named(words[i], letters);
        if (!sentence && words[i] == "of" && previous == "(" && i + 1 == words.size()) {
            unit = Unit::fahrenheit;  // APSIM's way: (oF)
        }
        if (unit != Unit::unstated) found = combine(found, with_factor(unit, words, i));
    }
    const bool scaled = any_among(words, sentence ? "tenth tenths" : "tenth tenths 0.1");
    return found == Unit::unstated && scaled ? Unit::unclear : found;
}

/// Whether a word can be part of a unit's spelling.
inline bool is_unit_word(std::string_view word) {
    return unit_named(word, true) != Unit::unstated || is_among(word, degree_words) ||
           is_among(word, "( in of 0.1 tenth tenths");
}

/// The unit of a text that holds nothing else, such as "(°C)".
inline Unit bare_unit(std::string_view text) {
    const Words words = words_of(text);
    for (const auto& word : words) {
        if (!is_unit_word(word) && !is_among(word, "1 10 100 0.01 x")) return Unit::unstated;
    }
    return unit_in(words);
}

}  // namespace padi::detail::weather
