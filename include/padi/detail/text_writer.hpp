#pragma once

#include <padi/detail/format.hpp>
#include <padi/detail/text.hpp>

#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <ios>
#include <ostream>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail {

/// Gathers small pieces for a stream. Unlike `<<`, it takes no notice of the stream's locale.
class TextWriter {
public:
    explicit TextWriter(std::ostream& out) : out_{&out} {}

    /// Writes any mixture of characters, text and numbers.
    template <class... Parts>
    void put(const Parts&... parts) {
        (put_one(parts), ...);
    }

    /// Writes a line of CSV. A list gives a cell for each item, and a double that is not finite
    /// gives an empty cell. Text is not quoted, so a user's text must go through `quoted_cell`
    /// first.
    template <class... Cells>
    void row(const Cells&... cells) {
        (put_cell(cells), ...);
        buffer_[used_ - 1] = '\n';  // in place of the last comma
    }

    /// Throws std::ios_base::failure unless the stream took everything.
    void finish() {
        drain();
        out_->flush();
        check();
    }

private:
    static constexpr std::size_t capacity = 1 << 14;
    static constexpr std::size_t longest_number = 24;

    template <class Cell>
    void put_cell(const Cell& cell) {
        if constexpr (std::same_as<Cell, double>) {
            put(std::isfinite(cell) ? real_text(cell) : "", ',');
        } else if constexpr (requires { put_one(cell); }) {
            put(cell, ',');
        } else {
            for (const auto& item : cell) put_cell(item);
        }
    }

    void put_one(char c) {
        if (used_ == capacity) drain();
        buffer_[used_++] = c;
    }

    void put_one(std::string_view text) {
        for (const char c : text) put_one(c);
    }

    void put_one(std::integral auto number) {
        if (used_ + longest_number > capacity) drain();
        char* const start = &buffer_[used_];
        const char* const end = std::to_chars(start, start + longest_number, number).ptr;
        used_ += static_cast<std::size_t>(end - start);
    }

    void put_one(std::floating_point auto number) { put_one(to_text(number)); }

    void drain() {
        out_->write(buffer_.data(), static_cast<std::streamsize>(used_));
        used_ = 0;
        check();
    }

    void check() const {
        if (!*out_) throw std::ios_base::failure{"the stream failed while padi wrote to it"};
    }

    std::ostream* out_;
    std::vector<char> buffer_ = std::vector<char>(capacity);
    std::size_t used_ = 0;
};

/// A user's text as a cell of CSV.
inline std::string quoted_cell(std::string_view text) {
    if (text.find_first_of(",\";\r\n") == std::string_view::npos) return std::string{text};
    std::string cell = "\"";
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

/// Calls `write(writer)`, and returns what it wrote as a string.
template <class Write>
std::string text_from(const Write& write) {
    std::ostringstream out;
    out.exceptions(std::ios::badbit);
    TextWriter writer{out};
    write(writer);
    writer.finish();
    return out.str();
}

template <class... Cells>
std::string csv_row(const Cells&... cells) {
    return text_from([&](TextWriter& writer) { writer.row(cells...); });
}

}  // namespace padi::detail
