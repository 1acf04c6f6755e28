#pragma once

#include <string_view>

namespace padi {

/// The release of padi that these headers belong to, as "major.minor.patch".
inline constexpr std::string_view version = "1.1.0";

/// The version of padi's random draws. Releases with the same number give the same result for the
/// same settings and seed.
inline constexpr int stream_version = 1;

}  // namespace padi
