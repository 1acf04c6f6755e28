#pragma once

#include <padi/io/detail/weather/header.hpp>
#include <padi/io/detail/weather/text/cells.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>

namespace padi::detail::weather {

/// Splits a header line into cells. If the separator is a space, "temperature (deg C)" stays one
/// cell, and a leading "#" is dropped.
inline Cells split_heading(std::string_view line, char separator) {
    Cells cells;
    split(line, separator, cells);
    if (separator != ' ') return cells;
    if (!cells.empty() && is_among(cells.front(), "# @ ! %")) cells.erase(cells.begin());
    const auto is_open = [](std::string_view cell) {
        const std::size_t bracket = cell.find_last_of("([])");
        return bracket != npos && (cell[bracket] == '(' || cell[bracket] == '[');
    };
    const auto is_note = [](std::string_view cell) {
        return cell.starts_with('(') || cell.starts_with('[') || cell.starts_with("°");
    };
    for (std::size_t i = 1; i < cells.size();) {
        const bool joins = is_open(cells[i - 1]) ||
                           (is_note(cells[i]) && !is_note(cells.front()) && !is_note(cells[i - 1]));
        if (joins) {
            merge_with_previous(cells, i);
        } else {
            ++i;
        }
    }
    return cells;
}

/// Splits a table's lines into its columns.
class RowSplitter {
public:
    RowSplitter() = default;

    /// For a table without a header, whose rows are like `row`.
    RowSplitter(char separator, std::string_view row) : separator_{separator} {
        Cells cells;
        split_row(row, cells);
        header_.names.resize(cells.size());
    }

    RowSplitter(char separator, std::string_view heading, std::string_view row)
        : separator_{separator}, heading_{heading}, names_{split_heading(heading, separator)} {
        header_ = Header::of(names_);
        clock_has_column_ = header_.first(Role::time) != npos && header_.first(Role::date) != npos;
        Cells cells;
        split_row(row, cells);
        if (separator == ' ' && cells.size() < names_.size()) join_words(cells.size());
        if (cells.size() == names_.size() + 1 && row.starts_with("\"1\"")) {  // R's row names
            header_.names.emplace(header_.names.begin());
            names_.clear();
        }
    }

    char separator() const { return separator_; }
    bool has_header() const { return !heading_.empty(); }
    const Header& header() const { return header_; }
    Header& header() { return header_; }
    std::size_t width() const { return header_.names.size(); }

    /// Splits a line into `cells`, and returns false if it is not certain which column each cell is
    /// in. A row may have fewer cells than the header.
    bool read(std::string_view line, Cells& cells) const {
        split_row(line, cells);
        if (separator_ != ' ') return filled_width(cells) <= width();
        return cells.size() == width() || place_under_names(line, cells);
    }

    Header header_in(std::string_view line) const {
        return Header::of(split_heading(line, separator_));
    }

    /// Whether `line` is this table's header again.
    bool is_repeated_in(std::string_view line) const {
        return std::ranges::equal(
            header_in(heading_).names, header_in(line).names,
            [](const Name& a, const Name& b) { return a.key == b.key && a.unit == b.unit; });
    }

private:
    void split_row(std::string_view line, Cells& cells) const {
        split(line, separator_, cells);
        if (separator_ != ' ') return;
        for (std::size_t i = 1; i < cells.size(); ++i) {
            if (cells[i].starts_with('!') || cells[i] == "#") {
                cells.resize(i);
            } else if (!clock_has_column_ && cells[i].find(':') <= 2 && cells[i - 1].size() >= 8 &&
                       !is_number(cells[i - 1])) {
                merge_with_previous(cells, i);
            }
        }
    }

    /// Joins names that a single space divides, as in "Date   Mean temp", if that gives `width`
    /// columns.
    void join_words(std::size_t width) {
        Cells joined = names_;
        for (std::size_t i = joined.size() - 1; i > 0; --i) {
            const char* end = joined[i - 1].data() + joined[i - 1].size();
            if (joined[i].data() == end + 1 && *end == ' ') merge_with_previous(joined, i);
        }
        if (joined.size() != width) return;
        names_ = std::move(joined);
        header_ = Header::of(names_);
    }

    /// In a table of fixed widths an empty cell is only spaces, so each value must be found under
    /// its name: flush with its left or its right end.
    bool place_under_names(std::string_view line, Cells& cells) const {
        if (names_.empty()) return false;
        Cells placed(names_.size());
        std::size_t column = 0;
        for (const auto cell : cells) {
            const auto is_flush = [&](std::string_view name) {
                const auto shift = (cell.data() - line.data()) - (name.data() - heading_.data());
                return shift == 0 || shift == std::ssize(name) - std::ssize(cell);
            };
            while (column < names_.size() && !is_flush(names_[column])) ++column;
            if (column == names_.size()) return false;
            placed[column++] = cell;
        }
        // If a line has only single spaces, any alignment with the names is a coincidence.
        if (trim(line).find("  ") == npos) return false;
        cells = std::move(placed);
        return true;
    }

    char separator_ = ',';
    std::string_view heading_;
    Cells names_;
    Header header_;
    bool clock_has_column_ = false;
};

}  // namespace padi::detail::weather
