#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/date_columns.hpp>
#include <padi/io/detail/weather/header.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/detail/weather/publishers.hpp>
#include <padi/io/detail/weather/row_splitter.hpp>
#include <padi/io/detail/weather/text/cells.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// The table of dated rows in a file. Its views point into the file's text.
struct Sheet {
    RowSplitter splitter{};
    DateColumns dates{};
    const Convention* convention = &conventions.back();
    std::optional<Line> units_row{};
    std::vector<Line> notes{};  // the other lines above the rows
    std::uint32_t start = 0;    // the number of the last line above the rows

    const Header& header() const { return splitter.header(); }
};

/// A table that a search found.
struct Candidate {
    Sheet sheet{};
    unsigned score = 0;
    std::uint32_t top = 0;  // the line of the header, or of the first row if there is none
};

/// Searches the top of a file with one separator, and keeps the likeliest table. A title can look
/// like a header, so each row is tried with the nearest header above it.
class SheetSearch {
public:
    /// Kinds of evidence for a table, the strongest first. A candidate's score is their sum.
    enum Evidence : unsigned { dates = 16, two_rows = 8, fits = 4, values = 2, names = 1 };
    static constexpr unsigned sound = dates | two_rows | fits;
    static constexpr unsigned certain = sound | values | names;

    SheetSearch(const std::vector<Line>& lines, char separator, const WeatherOptions& options)
        : lines_{lines},
          separator_{separator},
          options_{options},
          format_{read_date_format(options.date_format)} {
        for (std::size_t i = 0; i < lines.size() && best_.score != certain && rows_ < 50; ++i)
            look_at(i);
    }

    const Candidate& best() const { return best_; }
    bool ends_with_header() const {
        return named_ == 2 && (heading_ + 1 == lines_.size() || units_ + 1 == lines_.size());
    }

private:
    /// Scores a header from 0 to 2: one point if it names a date, and one if it names a
    /// temperature.
    int strength(const Header& header, const Convention& convention) const {
        const auto has = [&](std::string_view word) {
            return !is_number(word) && !header.called(word).empty();
        };
        // A publisher's header cannot be a title.
        if (!convention.keys.empty() && !convention.names.empty()) return 2;
        return (header.has_role(is_calendar) || has(options_.date_column)) +
               (header.has_role(is_measurement) || has(options_.column) ||
                has(options_.min_column) || has(options_.max_column));
    }

    void look_at(std::size_t i) {
        const Cells cells = split_heading(lines_[i].text, separator_);
        if (cells.size() < 2 || cells.size() > 2000) return;
        Header header = Header::of(cells);
        const int named = strength(header, recognise(header, {}));
        const bool has_data = std::ranges::any_of(cells, [&](std::string_view cell) {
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
            return is_measurement(name.meaning.role) && name.meaning.clarity != Clarity::vague;
        };
        if (follows && std::ranges::any_of(cells, is_unit) && !header.has(is_named) &&
            (named_ == 2 || named < 2)) {
            units_ = i;
            return;
        }
        const bool full = cells.size() == width_ && !lines_[i].is_comment() &&
                          std::ranges::count(cells, std::string_view{}) == 0;
        if (follows && named < named_ && !(full && separator_ == ' ')) return;
        heading_ = i;
        units_ = npos;
        named_ = named;
        width_ = cells.size();
    }

    void try_row(std::size_t i) {
        if (best_.score >= sound && (heading_ == npos || lines_[heading_].number <= best_.top)) {
            ++rows_;  // just one more row of the table already found
            return;
        }
        if (heading_ != npos) {
            const RowSplitter splitter{separator_, lines_[heading_].text, lines_[i].text};
            const bool is_header =
                splitter.header().has_role(is_calendar) ||
                splitter.width() == RowSplitter{separator_, lines_[i].text}.width();
            if (is_header) return weigh(splitter, i);
        }
        // Rows below a table that has begun are not a new one without a header.
        if ((best_.score & two_rows) == 0) weigh(RowSplitter{separator_, lines_[i].text}, i);
    }

    void weigh(const RowSplitter& splitter, std::size_t i) {
        Sheet sheet;
        sheet.splitter = splitter;
        Header& header = sheet.splitter.header();
        Cells row;
        const bool aligned = splitter.read(lines_[i].text, row);
        sheet.convention = &recognise(header, row);
        DateFormat format = format_;
        if (!format.is_given() && sheet.convention->first_year != 0)
            format = {"yj", 2, sheet.convention->first_year};
        const auto columns = find_date_columns(header, row, options_.date_column, format);
        if (!columns) return;
        sheet.dates = *columns;

        unsigned score = strength(header, *sheet.convention) == 2 ? values : 0U;
        if (header.has_role(is_calendar)) score |= names;
        if (sheet.dates.read(row)) {
            Cells next;
            if (i + 1 < lines_.size()) splitter.read(lines_[i + 1].text, next);
            const bool second = i + 1 == lines_.size() || sheet.dates.read(next);
            score |= dates | (second ? two_rows : 0U) | (aligned ? fits : 0U);
            rows_ += second;
        } else if (score != (values | names)) {
            return;
        }
        if (score > best_.score) keep(std::move(sheet), score, i);
    }

    void keep(Sheet sheet, unsigned score, std::size_t row) {
        const bool headed = sheet.splitter.has_header();
        sheet.start = headed ? lines_[heading_].number : lines_[row].number - 1;
        if (headed && units_ != npos) {
            sheet.units_row = lines_[units_];
            sheet.start = lines_[units_].number;
        }
        for (std::size_t i = 0; i < row; ++i) {
            if (!headed || i != heading_) sheet.notes.push_back(lines_[i]);
        }
        best_ = {std::move(sheet), score, lines_[headed ? heading_ : row].number};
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

    Candidate best_;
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
    if (top.empty()) throw InvalidInput{"the file is empty"};
    return top;
}

/// The error for a file with no dated rows. It suggests only settings that are not yet set, as the
/// others have not helped.
inline InvalidInput no_dated_rows(const Line& example, const WeatherOptions& options) {
    std::string advice =
        "If each row has a date with its year, set weather.date_column to the numbers of its "
        "columns";
    if (!options.date_column.empty()) {
        advice = join("weather.date_column = ", excerpt(options.date_column),
                      options.date_format.empty()
                          ? " gives no date: correct it, or set weather.date_format to its form, "
                            "such as DD/MM/YYYY"
                          : join(" gives no date of the form ", excerpt(options.date_format)));
    } else if (!options.date_format.empty()) {
        advice += ", and check weather.date_format";
    }
    return InvalidInput{join("found no table with a date and a value in each row. ", advice,
                             ". Line ", example.number, " is ", excerpt(example.text))};
}

/// Looks for the signature of a packed form in a file's top lines.
inline std::optional<Sheet> find_packed_sheet(std::span<const Line> lines) {
    // The longest preamble of a packed form is a title and a few dozen lines of notes.
    for (std::size_t row = 0; row < std::min<std::size_t>(lines.size(), 50); ++row) {
        for (const Convention& convention : conventions) {
            const PackedForm& form = convention.packed;
            if (!form.begins || !form.begins(lines.first(row + 1))) continue;
            return Sheet{.splitter = {'\t', form.heading, form.heading},
                         .dates = {{0}, {}},
                         .convention = &convention,
                         .notes = {lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(row)},
                         .start = lines[row].number - 1};
        }
    }
    return {};
}

/// Finds the table in the top `lines` of a file, or throws InvalidInput.
inline Sheet find_sheet(const std::vector<Line>& lines, const WeatherOptions& options) {
    // A user who says where the dates are has an ordinary table.
    if (auto packed = options.date_column.empty() ? find_packed_sheet(lines) : std::nullopt)
        return *packed;
    Candidate best;
    bool header_only = false;
    // A semicolon is tried before a comma, which may be a decimal mark, and both before a space,
    // which may be part of a name. Once a sound table with names is found, a later separator may
    // not reinterpret the same lines.
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
        if (best.score == SheetSearch::certain) break;
        const SheetSearch search{lines, separator, options};
        header_only = header_only || (separator != ' ' && search.ends_with_header());
        const bool settled = best.score > SheetSearch::sound && search.best().top <= best.top + 1;
        if (!settled && search.best().score > best.score) best = search.best();
    }
    if (header_only && (best.score & (SheetSearch::two_rows | SheetSearch::values)) == 0) {
        throw InvalidInput{"the table has a header but no rows"};
    }
    if (best.score == 0) throw no_dated_rows(lines[lines.size() / 2], options);
    const Header& header = best.sheet.header();
    if (!options.date_column.empty() && listed_columns(header, options.date_column).empty()) {
        header.chosen("weather.date_column", options.date_column);
    }
    return best.sheet;
}

}  // namespace padi::detail::weather
