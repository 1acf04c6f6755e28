#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/cells.hpp>
#include <padi/io/detail/weather/date_columns.hpp>
#include <padi/io/detail/weather/header.hpp>
#include <padi/io/detail/weather/layout.hpp>
#include <padi/io/detail/weather/options.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// The table in a file. Its views point into the file's text.
struct Table {
    Layout layout;
    DateColumns dates;
    /// HadCET's old form: a row is a year, a day of the month and a value for each month.
    bool by_month = false;
    Cells first_row;
    std::optional<Line> units_row;
    std::vector<Line> notes;  // the other lines above the rows
    std::uint32_t start = 0;  // the number of the last line above the rows

    const Header& header() const { return layout.header(); }
};

inline bool is_row_by_month(const Cells& row) {
    if (filled_width(row) != 14 || !std::all_of(row.begin(), row.begin() + 14, is_number))
        return false;
    return row[0].size() == 4 && row[1].size() <= 2 && value_of(row[1]) >= 1;
}

/// Goes down the top of a file with one separator in mind, and keeps the likeliest table. A title
/// can look like a header, so each row is tried with the nearest header above it.
class TableSearch {
public:
    /// What speaks for a table, the weightiest first. They are added up.
    enum Evidence : unsigned { dates = 16, two_rows = 8, fits = 4, temperatures = 2, names = 1 };
    static constexpr unsigned sound = dates | two_rows | fits;
    static constexpr unsigned certain = sound | temperatures | names;

    TableSearch(const std::vector<Line>& lines, char separator, const WeatherOptions& options)
        : lines_{lines},
          separator_{separator},
          options_{options},
          format_{read_date_format(options.date_format)} {
        for (std::size_t i = 0; i < lines.size() && score_ != certain && rows_ < 50; ++i)
            look_at(i);
    }

    unsigned score() const { return score_; }
    const Table& table() const { return table_; }
    /// The line of the header, or of the first row if there is none.
    std::uint32_t top() const { return top_; }
    bool ends_with_header() const {
        return named_ == 2 && (heading_ + 1 == lines_.size() || units_ + 1 == lines_.size());
    }

private:
    /// 0 to 2: whether a header names a date, and whether a temperature.
    int strength(const Header& header) const {
        const auto has = [&](std::string_view word) {
            return !is_number(word) && !header.called(word).empty();
        };
        return (header.has_role(is_calendar) || has(options_.date_column)) +
               (header.has_role(is_temperature) || has(options_.column) ||
                has(options_.min_column));
    }

    void look_at(std::size_t i) {
        const Cells cells = split_heading(lines_[i].text, separator_);
        if (cells.size() < 2 || cells.size() > 2000) return;
        const Header header = Header::of(cells);
        const int named = strength(header);
        const bool has_data = std::any_of(cells.begin(), cells.end(), [&](std::string_view cell) {
            return is_number(cell) || read_stamp(cell, format_);
        });
        if (has_data && named < 2) {
            if (!lines_[i].is_comment()) try_row(i);
            return;
        }
        const bool follows = heading_ != npos && i <= heading_ + 3 && named_ > 0;
        const auto is_unit = [](std::string_view cell) {
            return bare_unit(cell) != Unit::unstated;
        };
        const auto is_named = [](const Name& name) {
            return is_temperature(name.meaning.role) && name.meaning.clarity != Clarity::vague;
        };
        if (follows && std::any_of(cells.begin(), cells.end(), is_unit) &&
            header.where(is_named).empty() && (named_ == 2 || named < 2)) {
            units_ = i;
            return;
        }
        const bool full = cells.size() == width_ && !lines_[i].is_comment() &&
                          std::count(cells.begin(), cells.end(), "") == 0;
        if (follows && named < named_ && !(full && separator_ == ' ')) return;
        heading_ = i;
        units_ = npos;
        named_ = named;
        width_ = cells.size();
    }

    void try_row(std::size_t i) {
        if (score_ >= sound && (heading_ == npos || lines_[heading_].number <= top_)) {
            ++rows_;  // just one more row of the table already found
            return;
        }
        if (heading_ != npos) {
            const Layout layout{separator_, lines_[heading_].text, lines_[i].text};
            const bool is_header = layout.header().has_role(is_calendar) ||
                                   layout.width() == Layout{separator_, lines_[i].text}.width();
            if (is_header) return weigh(layout, i);
        }
        // Rows below a table that has begun are not a new one without a header.
        if ((score_ & two_rows) == 0) weigh(Layout{separator_, lines_[i].text}, i);
    }

    void weigh(const Layout& layout, std::size_t i) {
        Table table;
        table.layout = layout;
        const Header& header = layout.header();
        const bool aligned = layout.read(lines_[i].text, table.first_row);
        const auto columns =
            find_date_columns(header, table.first_row, options_.date_column, format_);
        table.by_month = is_row_by_month(table.first_row) && options_.date_column.empty() &&
                         (!layout.has_header() || (header.has_key("jan") && header.has_key("dec")));
        if (!columns && !table.by_month) return;
        if (columns) table.dates = *columns;

        const auto is_dated = [&](const Cells& row) {
            return table.by_month ? is_row_by_month(row) : table.dates.read(row).has_value();
        };
        unsigned score = strength(header) == 2 ? temperatures : 0U;
        if (header.has_role(is_calendar)) score |= names;
        if (is_dated(table.first_row)) {
            Cells next;
            if (i + 1 < lines_.size()) layout.read(lines_[i + 1].text, next);
            const bool second = i + 1 == lines_.size() || is_dated(next);
            score |= dates | (second ? two_rows : 0U) | (aligned ? fits : 0U);
            rows_ += second;
        } else if (score != (temperatures | names)) {
            return;
        }
        if (score > score_) keep(std::move(table), score, i);
    }

    void keep(Table table, unsigned score, std::size_t row) {
        const bool headed = table.layout.has_header();
        table.start = headed ? lines_[heading_].number : lines_[row].number - 1;
        if (headed && units_ != npos) {
            table.units_row = lines_[units_];
            table.start = lines_[units_].number;
        }
        for (std::size_t i = 0; i < row; ++i) {
            if (!headed || i != heading_) table.notes.push_back(lines_[i]);
        }
        table_ = std::move(table);
        score_ = score;
        top_ = lines_[headed ? heading_ : row].number;
    }

    const std::vector<Line>& lines_;
    char separator_;
    const WeatherOptions& options_;
    DateFormat format_;

    std::size_t heading_ = npos;  // the nearest line above that may be the header
    std::size_t units_ = npos;
    std::size_t width_ = 0;
    int named_ = 0;
    int rows_ = 0;

    Table table_;
    unsigned score_ = 0;
    std::uint32_t top_ = 0;
};

/// A table must start within the first 1,000 lines and 250 kB.
inline std::vector<Line> top_lines(std::string_view text) {
    std::vector<Line> top;
    Lines lines{text};
    for (std::size_t bytes = 0; top.size() < 1000 && bytes < 250'000;) {
        const auto line = lines.next();
        if (!line) break;
        top.push_back(*line);
        bytes += line->text.size();
    }
    return top;
}

inline Table find_table(std::string_view text, const WeatherOptions& options) {
    const std::vector<Line> lines = top_lines(text);
    if (lines.empty()) throw InvalidInput{"the file is empty"};
    Table best;
    unsigned score = 0;
    std::uint32_t top = 0;
    bool header_only = false;
    // A semicolon outranks a comma, which may be a decimal mark, and both outrank a space, which
    // may be part of a name. So a later separator may not read a sound, named table in a second
    // way.
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
        if (score == TableSearch::certain) break;
        const TableSearch search{lines, separator, options};
        header_only = header_only || (separator != ' ' && search.ends_with_header());
        const bool settled = score > TableSearch::sound && search.top() <= top + 1;
        if (settled || search.score() <= score) continue;
        best = search.table();
        score = search.score();
        top = search.top();
    }
    if (header_only && (score & TableSearch::two_rows) == 0 &&
        (score & TableSearch::temperatures) == 0) {
        throw InvalidInput{"the table has a header but no rows"};
    }
    if (score == 0) {
        throw InvalidInput{
            join("found no table with a date and a temperature in each row; if there is one, set "
                 "weather.date_column and weather.date_format. Line ",
                 lines.front().number, " is ", excerpt(lines.front().text))};
    }
    if (!options.date_column.empty() &&
        listed_columns(best.header(), options.date_column).empty()) {
        best.header().chosen("weather.date_column", options.date_column);
    }
    return best;
}

}  // namespace padi::detail::weather
