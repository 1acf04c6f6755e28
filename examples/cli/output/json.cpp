#include "json.hpp"

#include "console.hpp"

#include <cmath>
#include <cstddef>

namespace padi::cli {
namespace {

template <class Item, class Encode>
std::string bracketed(const std::vector<Item>& items, const Encode& encode) {
    std::string text = "[";
    for (const Item& item : items) {
        if (text.size() > 1) text += ',';
        text += encode(item).encoded();
    }
    return text + ']';
}

}  // namespace

Json Json::text(std::string_view value) {
    constexpr std::string_view hex = "0123456789abcdef";
    std::string quoted = "\"";
    for (const char c : value) {
        const auto byte = static_cast<unsigned char>(c);
        // Without a < no text can end the element or open a comment in it.
        if (byte < ' ' || c == '"' || c == '\\' || c == '<') {
            quoted += {'\\', 'u', '0', '0', hex[byte / 16], hex[byte % 16]};
        } else {
            quoted += c;
        }
    }
    return Json{quoted + '"'};
}

Json Json::number(double value) {
    return Json{std::isfinite(value) ? real_text(value) : "null"};
}

Json Json::boolean(bool value) {
    return Json{value ? "true" : "false"};
}

Json Json::list(const std::vector<Json>& items) {
    return Json{bracketed(items, [](const Json& item) -> const Json& { return item; })};
}

Json Json::texts(const std::vector<std::string>& values) {
    return Json{bracketed(values, text)};
}

Json Json::numbers(const std::vector<double>& values) {
    return Json{bracketed(values, number)};
}

Json Json::base64(std::string_view bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string quoted(2 + (bytes.size() + 2) / 3 * 4, '"');
    char* out = &quoted[1];
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        const std::size_t left = bytes.size() - at;
        const auto byte = [&](std::size_t i) -> unsigned {
            return i < left ? static_cast<unsigned char>(bytes[at + i]) : 0;
        };
        const unsigned group = byte(0) << 16 | byte(1) << 8 | byte(2);
        *out++ = digits[group >> 18];
        *out++ = digits[group >> 12 & 63];
        *out++ = left > 1 ? digits[group >> 6 & 63] : '=';
        *out++ = left > 2 ? digits[group & 63] : '=';
    }
    return Json{std::move(quoted)};
}

Json& Json::set(std::string_view key, const Json& value) {
    encoded_.pop_back();
    if (encoded_.size() > 1) encoded_ += ',';
    encoded_.append(text(key).encoded_).append(":").append(value.encoded_).append("}");
    return *this;
}

}  // namespace padi::cli
