#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/format.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace padi::scenarios {

using Json = nlohmann::json;

/// A user's text may come from a file's name, which can be in any encoding.
inline Json json_text(std::string_view text) {
    return detail::valid_utf8(text);
}

/// A number with the same digits as in padi's tables. A value that is not finite is written as
/// null.
inline Json json_number(double value) {
    if (value == std::floor(value) && std::abs(value) < 0x1p63)
        return static_cast<std::int64_t>(value);
    const std::string digits = detail::real_text(value);
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return value;
}

template <class Items, class Convert>
Json json_list(const Items& items, const Convert& convert) {
    Json list = Json::array();
    for (const auto& item : items) list.push_back(convert(item));
    return list;
}

inline Json json_numbers(const std::vector<double>& values) {
    return json_list(values, json_number);
}

inline Json json_base64(std::string_view bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text((bytes.size() + 2) / 3 * 4, '=');
    char* out = text.data();
    for (std::size_t at = 0; at < bytes.size(); at += 3, out += 4) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
        unsigned group = 0;
        for (std::size_t i = 0; i < count; ++i)
            group |= unsigned{static_cast<unsigned char>(bytes[at + i])} << (16 - 8 * i);
        for (std::size_t i = 0; i <= count; ++i) out[i] = digits[group >> (18 - 6 * i) & 63];
    }
    return text;
}

/// Writes JSON for a page's script element. Every < is escaped, so that no text can close the
/// element or open a comment.
inline void write_json(std::ostream& out, const Json& json) {
    const std::string text = json.dump();
    for (std::size_t from = 0, to = 0; to != std::string::npos; from = to + 1) {
        to = text.find('<', from);
        out << std::string_view{text}.substr(from, to - from)
            << (to == std::string::npos ? "" : "\\u003c");
    }
}

}  // namespace padi::scenarios
