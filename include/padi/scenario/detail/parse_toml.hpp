#pragma once

#include <padi/scenario/wording.hpp>

#include <toml++/toml.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace padi::scenarios {

inline constexpr int max_nesting = 16;

/// Where the string or comment that starts at `at` ends.
inline std::size_t skip_text(std::string_view toml, std::size_t at) {
    if (toml[at] == '#') return std::min(toml.find('\n', at), toml.size());
    const char quote = toml[at];
    const std::string triple(3, quote);
    const std::string close = toml.substr(at).starts_with(triple) ? triple : std::string{quote};
    for (at += close.size(); at < toml.size(); ++at) {
        if (toml.substr(at).starts_with(close)) {
            // A multi-line string may end in quotes of its own, just before the closing three.
            return close == triple ? std::min(toml.find_first_not_of(quote, at), toml.size())
                                   : at + 1;
        }
        if (quote == '"' && toml[at] == '\\') ++at;
    }
    return toml.size();
}

/// Refuses deep nesting, which could overflow the stack: toml++ recurses once for each part of a
/// dotted key, with no limit of its own.
inline void check_nesting(std::string_view toml) {
    int brackets = 0;
    int dots = 0;
    for (std::size_t at = 0; at < toml.size();) {
        const char c = toml[at];
        at = c == '#' || c == '"' || c == '\'' ? skip_text(toml, at) : at + 1;
        brackets = std::max(0, brackets + (c == '[' || c == '{') - (c == ']' || c == '}'));
        dots = c == '\n' || c == ',' || c == '=' ? 0 : dots + (c == '.');
        if (brackets > max_nesting || dots >= max_nesting) {
            throw InvalidInput{join("nesting is too deep: allowed ", max_nesting, " levels")};
        }
    }
}

/// toml++'s test for white space has undefined behaviour for é and many other letters. So each byte
/// outside ASCII is passed to it as a private-use character, U+F0080 to U+F00FF. The UTF-8 of those
/// characters starts with these two bytes.
inline constexpr std::string_view disguise = "\xF3\xB0";

inline std::string disguised(std::string_view text) {
    std::string safe;
    for (const char byte : text) {
        if ((byte & 0x80) != 0) {
            safe.append(disguise).push_back((byte & 0x40) != 0 ? '\x83' : '\x82');
        }
        safe.push_back((byte & 0x80) != 0 ? static_cast<char>(byte & ~0x40) : byte);
    }
    return safe;
}

inline std::string revealed(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const bool hidden =
            text.size() >= 4 && text.starts_with(disguise) && (text[2] | 1) == '\x83';
        plain.push_back(hidden ? static_cast<char>(text[3] | (text[2] & 1) << 6) : text[0]);
        text.remove_prefix(hidden ? 4 : 1);
    }
    return plain;
}

/// Restores the disguised bytes in every value. No known key has a character outside ASCII, so a
/// key that has one is refused.
inline void reveal(toml::node& node) {
    if (auto* text = node.as_string()) {
        text->get() = revealed(text->get());
    } else if (auto* array = node.as_array()) {
        for (toml::node& element : *array) reveal(element);
    } else if (auto* table = node.as_table()) {
        for (auto&& [key, value] : *table) {
            if (key.str().find(disguise) != std::string_view::npos) {
                refuse("line ", key.source().begin.line, ": unknown key ", revealed(key.str()));
            }
            reveal(value);
        }
    }
}

/// A hint for text with a character that looks like a space or like nothing, and otherwise empty.
inline std::string_view hidden_character_hint(std::string_view text) {
    for (const std::string_view space :
         {"\u00A0", "\u202F", "\u2007", "\u2009", "\u200B", "\uFEFF"}) {
        if (text.find(space) != std::string_view::npos) {
            return "it has a no-break space or another that cannot be seen; type it again";
        }
    }
    return {};
}

/// Parses UTF-8 text, while shielding toml++ 3.3 from two kinds of input that it cannot handle:
/// deep nesting and letters outside ASCII. Throws InvalidInput, whose message starts with the line
/// if that is known.
inline toml::table parse_toml(std::string_view text) {
    check_nesting(text);
    try {
        toml::table table = toml::parse(disguised(text));
        reveal(table);
        return table;
    } catch (const toml::parse_error& error) {
        for (std::uint32_t line = error.source().begin.line; line > 1; --line) {
            text.remove_prefix(text.find('\n') + 1);
        }
        text = text.substr(0, std::min<std::size_t>(text.find('\n'), 100));
        std::string cause{error.description()};
        if (cause.find("escape") != std::string::npos) {
            cause = "a backslash is misplaced; put a path with backslashes in 'single quotes'";
        } else if (!hidden_character_hint(text.substr(0, text.find('#'))).empty()) {
            cause = hidden_character_hint(text);
        } else if (disguised(text) != text) {
            cause = "this is not TOML; look for curly quotes or a stray character";
        }
        refuse("line ", error.source().begin.line, ": ", cause, "\n    ", text);
    }
}

}  // namespace padi::scenarios
