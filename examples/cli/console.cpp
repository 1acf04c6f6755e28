#include "console.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <system_error>

namespace padi::cli {
namespace {

std::atomic<bool> signalled = false;

}  // namespace

void print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
        std::fflush(stdout) != 0) {
        throw std::system_error{errno, std::generic_category(), "cannot write to standard output"};
    }
}

void say(std::string_view message) {
    std::string line = "padi: ";
    for (const char c : message) {
        const bool control = static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t';
        line += control ? std::string{'^', static_cast<char>(c + '@')} : std::string{c};
    }
    if (line.back() != '\n') line += '\n';
    std::fputs(line.c_str(), stderr);
}

std::string real_text(double value) {
    const bool whole = value == std::floor(value) && std::abs(value) < 0x1p63;
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), whole ? "%.0f" : "%.10g", value == 0 ? 0 : value);
    return text.data();
}

std::string bytes_text(double bytes) {
    constexpr std::array units{"bytes", "kB", "MB", "GB", "TB", "PB"};
    std::size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.3g %s", bytes, units[unit]);
    return text.data();
}

void catch_interruptions() {
    struct sigaction action {};
    action.sa_handler = [](int) { signalled = true; };
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN)
        sigaction(SIGHUP, &action, nullptr);  // not under nohup
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails a write, as a full disk does
}

bool interrupted() {
    return signalled;
}

}  // namespace padi::cli
