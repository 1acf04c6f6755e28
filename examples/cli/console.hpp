#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

/// Writes to standard output at once. Throws std::system_error if that fails, as on a full disk.
void print(std::string_view text);

/// Writes a line to standard error. Control characters from a user's text are shown, not obeyed.
void say(std::string_view message);
void say_each(const std::vector<std::string>& messages);

}  // namespace padi::cli
