#pragma once

#include <padi/detail/weather/cells.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// In lower case, without Latin-1's accents, and with each spelling of a degree sign as " deg ".
inline std::string fold(std::string_view text) {
    // Among them are the signs that a trip through the wrong encoding leaves.
    constexpr std::array<std::pair<std::string_view, std::string_view>, 11> signs{
        {{"Â°", " deg "},
         {"°", " deg "},
         {"º", " deg "},
         {"˚", " deg "},
         {"\uFFFD", " deg "},
         {"&#176;", " deg "},
         {"&deg;", " deg "},
         {"\u2103", " deg c "},
         {"\u2109", " deg f "},
         {"\u00A0", " "},
         {"\u202F", " "}}};
    constexpr std::string_view unaccented = "aaaaaaaceeeeiiiidnoooooxouuuuyts";  // from U+00C0
    std::string folded;
    while (!text.empty()) {
        const auto byte = static_cast<unsigned char>(text.front());
        const auto* const sign = byte < 128 && byte != '&'
                                     ? signs.end()
                                     : std::find_if(signs.begin(), signs.end(), [&](const auto& s) {
                                           return text.starts_with(s.first);
                                       });
        if (sign != signs.end()) {
            folded += sign->second;
            text.remove_prefix(sign->first.size());
        } else if (byte == 0xC3 && text.size() > 1) {
            folded += unaccented[static_cast<unsigned char>(text[1]) % 32U];
            text.remove_prefix(2);
        } else {
            folded += static_cast<char>(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte);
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
    return std::any_of(words.begin(), words.end(),
                       [list](const std::string& word) { return is_among(word, list); });
}

/// A file's text as a message may show it: in quotes, short, and with nothing a terminal obeys.
inline std::string excerpt(std::string_view text) {
    std::size_t size = std::min<std::size_t>(text.size(), 48);
    while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;
    std::string shown{text.substr(0, size)};
    std::replace_if(shown.begin(), shown.end(), is_space, ' ');
    return '"' + shown + (size < text.size() ? "...\"" : "\"");
}

}  // namespace padi::detail::weather
