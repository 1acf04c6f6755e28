#pragma once

#include <string_view>

namespace padi {

inline constexpr std::string_view version = "1.1.0";

/// Raised by any release that changes what a seed gives.
inline constexpr int stream_version = 1;

}  // namespace padi
