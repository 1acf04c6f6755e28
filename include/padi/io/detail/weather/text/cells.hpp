#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace padi::detail::weather {

inline constexpr std::size_t npos = std::string_view::npos;

// These replace the functions of <cctype>, whose answers depend on the locale.
inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

inline bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || static_cast<unsigned char>(c) > 127;
}

inline bool is_space(char c) {
    return static_cast<unsigned char>(c) <= ' ';
}

/// Drops `prefix` from the front of `text`, if it is there.
inline bool consume(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

/// Drops and returns the characters at the front of `text` that pass `test`.
template <class Test>
std::string_view consume_while(std::string_view& text, Test test) {
    std::size_t size = 0;
    while (size < text.size() && test(text[size])) ++size;
    const std::string_view front = text.substr(0, size);
    text.remove_prefix(size);
    return front;
}

/// Removes white space from both ends, including the invisible kinds that come with pasted text.
inline std::string_view trim(std::string_view text) {
    for (std::size_t before = npos; text.size() != before;) {
        consume_while(text, is_space);
        while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
        before = text.size();
        if (text.empty() || !(is_letter(text.front()) || is_letter(text.back()))) break;
        for (const std::string_view blank : {"\u00A0", "\u200B", "\u202F", "\uFEFF"}) {
            consume(text, blank);
            if (text.ends_with(blank)) text.remove_suffix(blank.size());
        }
    }
    return text;
}

struct Line {
    std::string_view text;
    std::uint32_t number = 0;
    bool ended = true;  // false if the file stops without a line end

    bool is_comment() const {
        const std::string_view start = trim(text);
        return start.starts_with('#') || start.starts_with('!');
    }
};

/// Walks over the lines that hold a letter or a digit, which skips empty rows and rules of dashes.
class Lines {
public:
    static constexpr std::size_t longest = 65'536;

    explicit Lines(std::string_view text = {}) : rest_{text} {}

    std::optional<Line> next() {
        while (!rest_.empty()) {
            const std::uint32_t number = ++number_;
            const std::size_t end = end_of_row();
            const Line line{rest_.substr(0, end), number, end != npos};
            rest_.remove_prefix(line.text.size() + line.ended);
            if (line.text.size() > longest) {
                throw InvalidInput{
                    join("this is not a table: line ", number, " has over ", longest, " bytes")};
            }
            const auto is_content = [](char c) { return is_digit(c) || is_letter(c); };
            if (std::ranges::any_of(line.text, is_content)) return line;
        }
        return {};
    }

private:
    static bool has_odd_quotes(std::string_view text) {
        return text.find('"') != npos && std::ranges::count(text, '"') % 2 == 1;
    }

    /// Finds the line end that closes the current row. A quoted cell may run on for up to four more
    /// lines. A quote that is not closed by then is an ordinary character.
    std::size_t end_of_row() {
        const std::size_t first_end = rest_.find('\n');
        const std::string_view first = rest_.substr(0, std::min(first_end, longest));
        if (!has_odd_quotes(first)) return first_end;
        const std::size_t quote = first.rfind('"');
        if (quote > 0 && std::string_view{",;\t"}.find(first[quote - 1]) == npos) return first_end;
        std::size_t end = first_end;
        for (std::uint32_t extra = 1; extra <= 4 && end != npos; ++extra) {
            const std::size_t start = end + 1;
            end = rest_.find('\n', start);
            if (!has_odd_quotes(rest_.substr(start, end - start))) continue;
            number_ += extra;
            return end;
        }
        return first_end;
    }

    std::string_view rest_;
    std::uint32_t number_ = 0;
};

/// Views into a line, trimmed and without their quotes.
using Cells = std::vector<std::string_view>;

/// The cell at `index`, or an empty cell past the row's end.
inline std::string_view cell_at(const Cells& cells, std::size_t index) {
    return index < cells.size() ? cells[index] : std::string_view{};
}

/// The number of cells, up to the last that is not empty.
inline std::size_t filled_width(const Cells& cells) {
    std::size_t width = cells.size();
    while (width > 0 && cells[width - 1].empty()) --width;
    return width;
}

/// Where the quote that opens `text` closes. A doubled quote stands for itself.
inline std::size_t closing_quote(std::string_view text) {
    const char quote = text.front();
    std::size_t at = text.find(quote, 1);
    while (at != npos && at + 1 < text.size() && text[at + 1] == quote) {
        at = text.find(quote, at + 2);
    }
    return at;
}

/// Drops one cell from the front of `line`, up to its separator.
inline std::string_view consume_cell(std::string_view& line, char separator) {
    const auto is_inside = [=](char c) { return separator == ' ' ? !is_space(c) : c != separator; };
    if (line.starts_with('"') || line.starts_with('\'')) {
        if (const std::size_t close = closing_quote(line); close != npos) {
            std::string_view after = line.substr(close + 1);
            if (trim(consume_while(after, is_inside)).empty()) {
                const std::string_view quoted = line.substr(1, close - 1);
                line = after;
                return trim(quoted);
            }
        }
    }
    return trim(consume_while(line, is_inside));
}

/// A `separator` of ' ' stands for any run of white space.
inline void split(std::string_view line, char separator, Cells& cells) {
    cells.clear();
    for (;; line.remove_prefix(1)) {
        consume_while(line, [=](char c) { return c == ' ' || (separator == ' ' && is_space(c)); });
        if (separator == ' ' && line.empty()) return;
        cells.push_back(consume_cell(line, separator));
        if (line.empty()) return;
    }
}

/// Makes one cell of the cell at `index` and the one before it.
inline void merge_with_previous(Cells& cells, std::size_t index) {
    const char* start = cells[index - 1].data();
    cells[index - 1] = {
        start, static_cast<std::size_t>(cells[index].data() - start) + cells[index].size()};
    cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(index));
}

}  // namespace padi::detail::weather
