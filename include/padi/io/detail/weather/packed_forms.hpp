#pragma once

// Forms that are not tables of dated rows. Each is unpacked into such rows, a line at a time.

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/names.hpp>
#include <padi/io/detail/weather/row_splitter.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace padi::detail::weather {

/// The rows unpacked from one line, and the state that a form keeps from line to line.
struct Unpacked {
    std::span<const Line> notes;
    std::vector<std::string> rows{};
    std::optional<Date> anchor{};  // what the next line's date is counted from

    template <class... Parts>
    void add(Date date, const Parts&... rest) {
        rows.push_back(join(iso_text(date), rest...));
    }
};

struct PackedForm {
    /// Recognises the form. Given a file's first lines, it says whether the rows begin at the last.
    bool (*begins)(std::span<const Line> lines) = nullptr;
    /// Unpacks one line, and returns false if the line is not of this form.
    bool (*unpack)(const Line& line, Unpacked& out) = nullptr;
    std::string_view heading{};  // the header of the unpacked rows, with tabs between cells
};

inline char separator_in(std::string_view line) {
    for (const char separator : {'\t', ';', '|', ','}) {
        if (line.find(separator) != npos) return separator;
    }
    return ' ';
}

inline Cells cells_of(const Line& line) {
    Cells cells;
    split(line.text, separator_in(line.text), cells);
    return cells;
}

inline int whole_at(const Cells& cells, std::size_t index) {
    const std::string_view digits = without_zero_fraction(cell_at(cells, index));
    return std::ranges::all_of(digits, is_digit) ? value_of(digits) : -1;
}

inline bool is_ghcn_station(std::string_view id) {
    return id.starts_with("GHCND:") ||
           (id.size() == 11 && is_letter(id[0]) && is_letter(id[1]) && is_number(id.substr(7)));
}

/// A line is a station (11 characters), a year and month (6) and an element (4). Each day then has
/// a value (5) and flags of measurement, quality and source (1 each).
inline bool unpack_ghcn(const Line& line, Unpacked& out) {
    const std::string_view text = trim(line.text);
    if (text.size() < 26 || !is_letter(text[0]) || !is_letter(text[17])) return false;
    const int year = whole_at({text.substr(11, 4)}, 0);
    const int month = whole_at({text.substr(15, 2)}, 0);
    // At the end of a file that is cut short, a value may have lost its flag.
    const std::size_t needed = line.ended ? 5 : 7;
    for (std::size_t at = 21; at + needed <= text.size(); at += 8) {
        const std::string_view value = text.substr(at, 5);
        if (!is_digit(value.back()) || !is_number(trim(value))) return false;
        const auto date = make_date(year, month, static_cast<int>(at - 21) / 8 + 1);
        if (!date) break;
        out.add(*date, "\t", text.substr(0, 11), "\t", text.substr(17, 4), "\t", value, "\t",
                text.substr(std::min(at + 6, text.size()), 1));
    }
    return !out.rows.empty();
}

inline constexpr PackedForm ghcn_months{[](std::span<const Line> lines) {
                                            Unpacked out;
                                            return unpack_ghcn(lines.back(), out) &&
                                                   out.rows.size() >= 28;
                                        },
                                        unpack_ghcn, "date\tstation\telement\ttemperature\tqflag"};

inline bool is_day_of_months(const Cells& row) {
    if (filled_width(row) != 14 || !std::all_of(row.begin(), row.begin() + 14, is_number))
        return false;
    return row[0].size() == 4 && row[1].size() <= 2 && value_of(row[1]) >= 1;
}

/// A line is a year, a day of the month and a value for each month.
inline constexpr PackedForm days_by_months{
    [](std::span<const Line> lines) {
        // A header or a row of another table may be as wide.
        const auto is_of_other_table = [](const Line& line) {
            const char separator = separator_in(line.text);
            const Cells cells = split_heading(line.text, separator);
            if (cells.size() < 14) return false;
            if (is_number(cells[0])) return is_number(cell_at(cells, 14)) && is_number(cells[13]);
            const bool prose = separator == ' ' && cells.size() > 14;
            if (prose && !any_among(words_of(line.text), "doy yday temp")) return false;
            return fold(cells[2]) != "jan" || fold(cells[13]) != "dec";
        };
        return is_day_of_months(cells_of(lines.back())) &&
               std::none_of(lines.rbegin() + 1, lines.rend(), is_of_other_table);
    },
    [](const Line& line, Unpacked& out) {
        const Cells cells = cells_of(line);
        if (!is_day_of_months(cells)) return false;
        for (int month = 1; month <= 12; ++month) {
            std::string_view value = cells[static_cast<std::size_t>(month) + 1];
            if (const auto date = make_date(value_of(cells[0]), month, value_of(cells[1]))) {
                out.add(*date, "\t", value);
            } else if (consume_number(value)->value > -99) {
                throw InvalidInput{join("line ", line.number,
                                        " is not a year, a day and twelve months: set "
                                        "weather.date_column and weather.column")};
            }
        }
        return true;
    },
    "date\ttemp"};

/// In GSOD files, the rows have counts of observations between their values, which the header
/// leaves out.
inline constexpr PackedForm gsod_rows{
    [](std::span<const Line> lines) {
        return lines.size() > 1 && trim(lines[lines.size() - 2].text).starts_with("STN--- WBAN");
    },
    [](const Line& line, Unpacked& out) {
        const Cells cells = cells_of(line);
        const int day = whole_at(cells, 2);
        const auto date = make_date(day / 10'000, day / 100 % 100, day % 100);
        if (!date || cells.size() < 5) return false;
        out.add(*date, "\t", cells[0], "-", cells[1], "\t", cells[3]);
        return true;
    },
    "date\tstation\ttemp"};

/// An EnergyPlus "typical year" takes each month from a different year. So the years in the file
/// are ignored, and dates run on from the first row's year.
inline constexpr PackedForm energyplus_hours{
    [](std::span<const Line> lines) {
        return lines.size() > 2 && cell_at(cells_of(lines[lines.size() - 2]), 0) == "DATA PERIODS";
    },
    [](const Line& line, Unpacked& out) {
        const Cells cells = cells_of(line);
        const int month = whole_at(cells, 1);
        int year = whole_at(cells, 0);
        if (out.anchor) {
            const std::chrono::year_month_day last{*out.anchor};
            year = int{last.year()} + (last.month() == std::chrono::December && month == 1);
        }
        const auto date = make_date(year, month, whole_at(cells, 2));
        if (!date || cells.size() < 8) return false;
        out.anchor = date;
        // Hour 1 is the first of the day, and the minute says where in that hour a period ends.
        const int minute = std::max(whole_at(cells, 4), 0) % 60;
        out.add(*date, " ", whole_at(cells, 3) - (minute > 0), ":", minute, "\t", cells[6]);
        return true;
    },
    "date\ttemp"};

/// In an AquaCrop file, three lines give the first day, month and year. Each row is then one day,
/// without a date.
inline constexpr PackedForm aquacrop_days{
    [](std::span<const Line> lines) {
        if (lines.size() != 6 && lines.size() != 7) return false;
        const Words kind = words_of(lines.last(6)[0].text);
        return kind.size() > 2 && kind[0] == "1" && kind[1] == "daily" && kind[2] == "records" &&
               any_among(words_of(lines.last(2)[0].text), "tmin");
    },
    [](const Line& line, Unpacked& out) {
        if (!out.anchor) {
            const auto number = [&](std::size_t i) {
                return value_of(trim(out.notes.last(4)[i].text));
            };
            out.anchor = make_date(number(2), number(1), number(0));
            if (!out.anchor) throw InvalidInput{"the first day, month and year are not a date"};
            *out.anchor -= std::chrono::days{line.number};
        }
        Cells cells;
        split(line.text, line.text.find(';') == npos ? ' ' : ';', cells);
        if (cells.size() != 2) return false;
        // Lines are counted, so that an empty one is a gap and does not move the days below it.
        out.add(*out.anchor + std::chrono::days{line.number}, "\t", cells[0], "\t", cells[1]);
        return true;
    },
    "date\ttmin\ttmax"};

}  // namespace padi::detail::weather
