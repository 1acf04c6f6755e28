#pragma once

#include <padi/io/detail/weather/text/cells.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// Drops a special sign from the front of `text` and returns its plain spelling, or returns an
/// empty string. The list includes the forms that a degree sign takes when read in the wrong
/// encoding.
inline std::string_view consume_sign(std::string_view& text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 13> signs{{
        {"Â°", " deg "},
        {"°", " deg "},
        {"º", " deg "},
        {"˚", " deg "},
        {"\uFFFD", " deg "},
        {"&#176;", " deg "},
        {"&deg;", " deg "},
        {"\u2103", " deg c "},
        {"\u2109", " deg f "},
        {"\u00A0", " "},
        {"\u202F", " "},
        {"\uFF08", "("},
        {"\uFF09", ")"},
    }};
    const auto is_foreign = [](char c) { return static_cast<unsigned char>(c) > 127; };
    if (text.front() == '(') {  // "(øC)" is from DOS, and "(¡C)" from a Mac
        std::string_view rest = text.substr(1, 9);
        const std::size_t size = consume_while(rest, is_foreign).size();
        if (size == 0 || !(rest.starts_with("C)") || rest.starts_with("F)"))) return {};
        text.remove_prefix(size + 1);
        return "( deg ";
    }
    if (text.front() != '&' && !is_foreign(text.front())) return {};
    for (const auto& [sign, plain] : signs) {
        if (consume(text, sign)) return plain;
    }
    return {};
}

/// Returns the text in lower case, without Latin-1's accents, and with each spelling of a degree
/// sign replaced by " deg ".
inline std::string fold(std::string_view text) {
    constexpr std::string_view unaccented = "aaaaaaaceeeeiiiidnoooooxouuuuyts";  // from U+00C0
    std::string folded;
    while (!text.empty()) {
        const char c = text.front();
        if (const std::string_view plain = consume_sign(text); !plain.empty()) {
            folded += plain;
        } else if (c == '\xC3' && text.size() > 1) {
            folded += unaccented[static_cast<unsigned char>(text[1]) % 32U];
            text.remove_prefix(2);
        } else {
            folded += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
            text.remove_prefix(1);
        }
    }
    return folded;
}

using Words = std::vector<std::string>;

/// The folded words and numbers of `text`. An opening bracket of any kind is the word "(".
inline Words words_of(std::string_view text) {
    const std::string folded = fold(text);
    Words words;
    for (std::string_view rest = folded; !rest.empty();) {
        if (is_letter(rest.front())) {
            words.emplace_back(consume_while(rest, is_letter));
        } else if (is_digit(rest.front())) {
            std::string& number = words.emplace_back(consume_while(rest, is_digit));
            if (rest.size() > 1 && (rest[0] == '.' || rest[0] == ',') && is_digit(rest[1])) {
                rest.remove_prefix(1);
                number.append(".").append(consume_while(rest, is_digit));
            }
        } else {
            if (rest.front() == '(' || rest.front() == '[') words.emplace_back("(");
            rest.remove_prefix(1);
        }
    }
    return words;
}

/// Whether `word` is in `list`, whose entries are separated by single spaces.
inline bool is_among(std::string_view word, std::string_view list) {
    if (word.empty()) return false;
    for (std::size_t at = list.find(word); at != npos; at = list.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' '))
            return true;
    }
    return false;
}

inline bool any_among(const Words& words, std::string_view list) {
    return std::ranges::any_of(words,
                               [list](const std::string& word) { return is_among(word, list); });
}

/// A file's text as a message may show it: quoted, shortened, and with control codes made spaces.
inline std::string excerpt(std::string_view text) {
    std::size_t size = std::min<std::size_t>(text.size(), 48);
    while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;
    std::string shown{text.substr(0, size)};
    std::ranges::replace_if(shown, is_space, ' ');
    return '"' + shown + (size < text.size() ? "...\"" : "\"");
}

}  // namespace padi::detail::weather
