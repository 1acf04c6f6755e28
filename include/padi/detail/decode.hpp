#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace padi::detail {

inline constexpr std::uint32_t replacement_character = 0xFFFD;

inline void append_utf8(std::string& text, std::uint32_t code) {
    constexpr std::array<std::uint32_t, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
    unsigned following = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text += static_cast<char>(lead[following] | (code >> (6 * following)));
    while (following-- > 0) text += static_cast<char>(0x80U | ((code >> (6 * following)) & 0x3FU));
}

/// The length of the well-formed UTF-8 character that starts `bytes`, or 0 (RFC 3629, section 4).
inline std::size_t utf8_length(std::string_view bytes) {
    const auto byte = [bytes](std::size_t i) { return static_cast<unsigned char>(bytes[i]); };
    const unsigned lead = byte(0);
    if (lead < 0x80) return 1;
    const std::size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
    if ((lead == 0xE0 && byte(1) < 0xA0) || (lead == 0xED && byte(1) > 0x9F)) return 0;
    if ((lead == 0xF0 && byte(1) < 0x90) || (lead == 0xF4 && byte(1) > 0x8F)) return 0;
    for (std::size_t i = 1; i < length; ++i) {
        if ((byte(i) & 0xC0U) != 0x80) return 0;
    }
    return length;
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

/// From UTF-16 (`width` 2) or UTF-32 (`width` 4).
inline std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
    const auto unit = [&](std::size_t at) {
        std::uint32_t value = 0;
        for (std::size_t i = 0; i < width && at + width <= bytes.size(); ++i) {
            const char byte = bytes[at + (big_endian ? i : width - 1 - i)];
            value = (value << 8U) | static_cast<unsigned char>(byte);
        }
        return value;
    };
    std::string text;
    text.reserve(bytes.size() / width);
    for (std::size_t at = 0; at < bytes.size(); at += width) {
        std::uint32_t code = unit(at);
        if (code >> 10U == 0x36 && unit(at + width) >> 10U == 0x37) {  // a surrogate pair
            at += width;
            code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
        }
        const bool broken = code >> 11U == 0x1B || code > 0x10FFFF || at + width > bytes.size();
        append_utf8(text, broken ? replacement_character : code);
    }
    return text;
}

inline std::string to_utf8(std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide(bytes, 4, false);
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide(bytes, 4, true);
    if (bytes.starts_with("\xFF\xFE")) return from_wide(bytes, 2, false);
    if (bytes.starts_with("\xFE\xFF")) return from_wide(bytes, 2, true);

    // Without a mark, UTF-16 shows in the zero that is half of each ASCII character.
    const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 256);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < 2 * pairs; ++i) zeros[i % 2] += bytes[i] == '\0';
    const bool big_endian = 2 * zeros[0] > pairs;
    const bool little_endian = 2 * zeros[1] > pairs;
    return big_endian != little_endian ? from_wide(bytes, 2, big_endian) : from_bytes(bytes);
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
