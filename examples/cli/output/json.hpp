#pragma once

#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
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
    static Json list(std::vector<Json> items);
    static Json texts(const std::vector<std::string>& values);
    static Json numbers(const std::vector<double>& values);
    static Json base64(std::string_view bytes);

    Json& set(std::string_view key, const Json& value);

    void write(std::ostream& out) const;

private:
    explicit Json(std::string encoded);

    // A value is its text, or else its members. Text is shared, so a large value is cheap to copy.
    std::shared_ptr<const std::string> encoded_;
    bool is_list_ = false;
    std::vector<Json> members_;  // of an object, its keys and values in turn
};

}  // namespace padi::cli
