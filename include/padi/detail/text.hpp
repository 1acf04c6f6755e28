#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <string>
#include <string_view>

namespace padi::detail {

/// The shortest text that reads back as the same number, in any locale.
template <std::floating_point Real>
[[gnu::noinline]] std::string to_text(Real value) {
    const auto size = std::abs(static_cast<double>(value));
    const bool plain = size == 0 || (size >= 1e-5 && size < 1e15);
    const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
    std::array<char, 48> buffer{};
    return {buffer.data(),
            std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format).ptr};
}

template <std::integral Whole>
[[gnu::noinline]] std::string to_text(Whole value) {
    return std::to_string(value);
}

inline std::string_view to_text(std::string_view text) {
    return text;
}

/// Joins text and numbers into a message.
template <class... Parts>
[[gnu::noinline]] std::string join(const Parts&... parts) {
    std::string text;
    (text.append(to_text(parts)), ...);
    return text;
}

}  // namespace padi::detail
