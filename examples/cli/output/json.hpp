#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::cli {

/// A JSON value, as text that is safe inside a page's script element whatever strings it holds.
class Json {
public:
    /// An empty object, which `set` fills.
    Json() = default;

    static Json text(std::string_view value);
    static Json number(double value);  ///< null unless it is finite
    static Json boolean(bool value);
    static Json list(const std::vector<Json>& items);
    static Json texts(const std::vector<std::string>& values);
    static Json numbers(const std::vector<double>& values);
    static Json base64(std::string_view bytes);

    Json& set(std::string_view key, const Json& value);

    const std::string& encoded() const { return encoded_; }

private:
    explicit Json(std::string encoded) : encoded_{std::move(encoded)} {}

    std::string encoded_ = "{}";
};

}  // namespace padi::cli
