#include "console.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace padi::cli {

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

void say_each(const std::vector<std::string>& messages) {
    for (const std::string& message : messages) say(message);
}

}  // namespace padi::cli
