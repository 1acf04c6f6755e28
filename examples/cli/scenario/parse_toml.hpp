#pragma once

#include <toml++/toml.h>

#include <string_view>

namespace padi::cli {

/// Parses UTF-8 text, and keeps from toml++ the two kinds of input that its version 3.3 does not
/// survive. Throws InvalidInput, whose message starts with the line where one is known.
toml::table parse_toml(std::string_view text);

}  // namespace padi::cli
