#include "json.hpp"

#include "console.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <ostream>
#include <utility>

namespace padi::cli {

Json::Json(std::string encoded) : encoded_{std::make_shared<std::string>(std::move(encoded))} {}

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

Json Json::list(std::vector<Json> items) {
    Json json;
    json.is_list_ = true;
    json.members_ = std::move(items);
    return json;
}

Json Json::texts(const std::vector<std::string>& values) {
    std::vector<Json> items(values.size());
    std::transform(values.begin(), values.end(), items.begin(), text);
    return list(std::move(items));
}

Json Json::numbers(const std::vector<double>& values) {
    std::string encoded = "[";
    for (const double value : values) {
        if (encoded.size() > 1) encoded += ',';
        encoded += *number(value).encoded_;
    }
    return Json{encoded + ']'};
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
    members_.insert(members_.end(), {text(key), value});
    return *this;
}

void Json::write(std::ostream& out) const {
    if (encoded_) {
        out << *encoded_;
        return;
    }
    out << (is_list_ ? '[' : '{');
    for (std::size_t i = 0; i < members_.size(); ++i) {
        if (i > 0) out << (!is_list_ && i % 2 == 1 ? ':' : ',');
        members_[i].write(out);
    }
    out << (is_list_ ? ']' : '}');
}

}  // namespace padi::cli
