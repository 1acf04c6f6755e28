#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>

#include <array>
#include <concepts>
#include <string>
#include <string_view>
#include <type_traits>

namespace padi::detail {

/// What kind of zero a quantity has. A percentage change is meaningful only if the zero is natural.
enum class Origin { natural, arbitrary, calendar };

/// The values that a number may take, both ends included.
struct Range {
    double low = 0;
    double high = 0;
    Origin origin = Origin::natural;

    /// Whether the value lies in the range. NaN never does.
    constexpr bool holds(double value) const { return value >= low && value <= high; }
    std::string text() const { return join(low, " to ", high); }
};

inline constexpr Range chances{0, 1};
/// The range is in °C, and is wider than any air temperature on record.
inline constexpr Range temperatures{-90, 60, Origin::arbitrary};

/// The quantity on a curve's horizontal axis.
struct Axis {
    std::string_view name = "temperature";
    Range range{-273.15, 1000};
};

/// Declares a setting. Each type with settings lists its keys once, in a function
/// `for_each_key(settings, visit)` that calls `visit(key, member)`. Checks, scenario files,
/// checkpoints and the reference page all work from that list.
struct Key {
    std::string_view name{};
    Range range{};
    std::string_view meaning{};

    /// The setting has no effect while all of these keys have a value.
    std::array<std::string_view, 3> replaced_by{};
    std::string_view displaced_by{};  ///< the setting has no effect while this key has a value
    std::string_view needs{};         ///< the setting has no effect while this key has no value
    std::string_view switched_by{};   ///< the setting has no effect while this key is 0
    bool fixed = false;               ///< whether the setting cannot change once a run has begun

    /// A key that came after the first release is left out of a run.toml while it has its default,
    /// so that the stored files and the journals of that release stay what they were.
    bool added_later = false;

    Axis axis{};  ///< used only if the setting is a curve
};

/// Lets one `for_each_key` serve both a constant and a changeable `Settings`.
template <class T, class Settings>
concept MaybeConst = std::same_as<std::remove_const_t<T>, Settings>;

/// Throws InvalidInput. It stays out of line, which keeps checks small and quick to compile.
template <class... Parts>
[[noreturn, gnu::noinline, gnu::cold]] void refuse(Parts... parts) {
    throw InvalidInput{join(parts...)};
}

/// Throws InvalidInput with the key, the value and the allowed range.
template <class Number>
void require(std::string_view name, Number value, Range range) {
    if (!range.holds(static_cast<double>(value))) {
        refuse(name, " = ", value, " is out of range: allowed ", range.low, " to ", range.high);
    }
}

/// A visitor for `for_each_key` that applies `require` to each number and skips other values.
inline constexpr auto require_in_range = []<class Value>(const Key& key, const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) require(key.name, value, key.range);
};

}  // namespace padi::detail
