#pragma once

#include <boost/locale/utf.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>

namespace padi::detail {

inline constexpr std::uint32_t replacement_character = 0xFFFD;

inline void append_utf8(std::string& text, std::uint32_t code) {
    boost::locale::utf::utf_traits<char>::encode(code, std::back_inserter(text));
}

/// The length of the well-formed UTF-8 character that starts `bytes`, or 0.
inline std::size_t utf8_length(std::string_view bytes) {
    namespace utf = boost::locale::utf;
    const char* next = bytes.data();
    const auto code = utf::utf_traits<char>::decode(next, bytes.data() + bytes.size());
    return utf::is_valid_codepoint(code) ? static_cast<std::size_t>(next - bytes.data()) : 0;
}

/// Windows-1252 is Latin-1 with punctuation, such as dashes, in place of 32 control codes.
inline std::uint32_t from_windows_1252(unsigned char byte) {
    constexpr std::u16string_view punctuation =
        u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD"
        u"\u017D\uFFFD\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A"
        u"\u0153\uFFFD\u017E\u0178";
    if (byte >= 0x80 && byte < 0xA0) return punctuation[byte - 0x80U];
    return byte;
}

/// Keeps what is UTF-8, and reads every other byte as Windows-1252.
inline std::string from_bytes(std::string_view bytes) {
    std::string text;
    text.reserve(bytes.size());
    std::size_t copied = 0;
    for (std::size_t at = 0; at < bytes.size();) {
        const auto byte = static_cast<unsigned char>(bytes[at]);
        const std::size_t length = byte < 0x80 ? 1 : utf8_length(bytes.substr(at));
        at += length;
        if (length > 0) continue;
        text += bytes.substr(copied, at - copied);
        append_utf8(text, from_windows_1252(byte));
        copied = ++at;
    }
    text += bytes.substr(copied);
    return text;
}

/// Returns valid UTF-8 unchanged, and otherwise reads the whole text as Windows-1252. That suits a
/// file's name, which is all in one encoding.
inline std::string valid_utf8(std::string_view bytes) {
    std::string text = from_bytes(bytes);
    if (text == bytes) return text;
    text.clear();
    for (const char c : bytes) append_utf8(text, from_windows_1252(static_cast<unsigned char>(c)));
    return text;
}

/// Converts UTF-16 (`char16_t`) or UTF-32 (`char32_t`) to UTF-8. An invalid code unit becomes one
/// replacement character, and the rest of the text is kept.
template <class Wide>
std::string from_wide(std::string_view bytes, bool big_endian) {
    namespace utf = boost::locale::utf;
    constexpr std::size_t width = sizeof(Wide);
    std::basic_string<Wide> units(bytes.size() / width, 0);
    for (std::size_t i = 0; i < units.size() * width; ++i) {
        const std::uint32_t byte = static_cast<unsigned char>(bytes[i]);
        const std::size_t place = big_endian ? width - 1 - i % width : i % width;
        units[i / width] |= static_cast<Wide>(byte << (8 * place));
    }
    std::string text;
    text.reserve(units.size());
    for (auto at = units.begin(); at != units.end();) {
        auto next = at;
        const auto code = utf::utf_traits<Wide>::decode(next, units.end());
        const bool valid = utf::is_valid_codepoint(code);
        append_utf8(text, valid ? code : replacement_character);
        at = valid ? next : at + 1;
    }
    if (bytes.size() % width != 0) append_utf8(text, replacement_character);
    return text;
}

inline std::string to_utf8(std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide<char32_t>(bytes, false);
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide<char32_t>(bytes, true);
    if (bytes.starts_with("\xFF\xFE")) return from_wide<char16_t>(bytes, false);
    if (bytes.starts_with("\xFE\xFF")) return from_wide<char16_t>(bytes, true);

    // Without a byte-order mark, UTF-16 is recognised by the zero byte in each ASCII character.
    const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 256);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < 2 * pairs; ++i) zeros[i % 2] += bytes[i] == '\0';
    const bool big_endian = 2 * zeros[0] > pairs;
    const bool little_endian = 2 * zeros[1] > pairs;
    return big_endian != little_endian ? from_wide<char16_t>(bytes, big_endian) : from_bytes(bytes);
}

/// A text file's bytes as valid UTF-8, without a byte-order mark and with "\n" ending each line.
inline std::string decode(std::string_view bytes) {
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    std::string text = to_utf8(bytes);
    std::size_t from = 0;
    while (text.compare(from, mark.size(), mark) == 0) from += mark.size();
    if (from == 0 && text.find('\r') == std::string::npos) return text;

    std::size_t to = 0;
    for (; from < text.size(); ++from) {
        const char c = text[from];
        if (c == '\r' && text[from + 1] == '\n') continue;
        // Python's csv module ends lines with CR CR LF on Windows, unless told otherwise.
        if (c == '\r' && text.compare(from + 1, 2, "\r\n") == 0) continue;
        text[to++] = c == '\r' ? '\n' : c;
    }
    text.resize(to);
    return text;
}

}  // namespace padi::detail
