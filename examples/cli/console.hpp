#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace padi::cli {

/// Writes to standard output at once. Throws if that fails, as on a full disk.
void print(std::string_view text);

/// Writes a line to standard error. Control characters from a user's text are shown, not obeyed.
void say(std::string_view message);

/// A number for a table: a whole one in full, any other to ten significant digits, which hides
/// the rounding of (minimum + maximum) / 2.
std::string real_text(double value);

/// "12.3 MB", in powers of 1000.
std::string bytes_text(double bytes);

/// From now on Ctrl-C, SIGTERM and SIGHUP only set `interrupted()`, so that work can stop in good
/// order.
void catch_interruptions();
bool interrupted();

/// Ends the program with exit status 130.
class Interrupted : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace padi::cli
