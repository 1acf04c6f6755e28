#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace padi::cli {

/// Whether a person is watching standard error.
bool on_terminal();

/// A line on standard error with a bar and the time left. It shows only on a terminal, and is
/// wiped when it goes out of scope.
class ProgressBar {
public:
    ProgressBar() = default;
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() { clear(); }

    /// `share` is of the work, from 0 to 1, and `status` is ASCII such as "run 12 of 100". The time
    /// left follows from the pace since the first call, so make one before the work starts. It
    /// draws at most ten times a second, and is cheap to call more often.
    void show(double share, std::string_view status);

    /// Wipes the line, so that a message can be written. The next `show` brings it back.
    void clear();

private:
    using Clock = std::chrono::steady_clock;

    bool visible_ = on_terminal();
    std::optional<Clock::time_point> started_;
    double first_share_ = 0;
    std::optional<Clock::time_point> drawn_;
};

}  // namespace padi::cli
