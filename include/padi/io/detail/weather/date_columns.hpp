#pragma once

#include <padi/detail/text.hpp>
#include <padi/io/detail/weather/header.hpp>
#include <padi/io/detail/weather/text/cells.hpp>
#include <padi/io/detail/weather/text/clock.hpp>
#include <padi/io/detail/weather/text/date_format.hpp>
#include <padi/io/detail/weather/text/stamp.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// Where a row's date and time stand, and how they are written.
struct DateColumns {
    std::vector<std::size_t> parts;
    DateFormat format;
    std::size_t time = npos;
    std::size_t minute = npos;

    bool holds(std::size_t index) const {
        return index == time || std::ranges::count(parts, index) > 0;
    }

    std::string text(const Cells& row) const {
        std::string joined;
        for (const std::size_t part : parts) {
            if (part != parts.front()) joined += ' ';
            joined += without_zero_fraction(cell_at(row, part));
        }
        return joined;
    }

    std::optional<Stamp> read(const Cells& row) const {
        auto stamp = parts.size() == 1 ? read_stamp(cell_at(row, parts[0]), format)
                                       : read_stamp(text(row), format);
        if (!stamp || time == npos) return stamp;
        std::string_view cell = without_zero_fraction(cell_at(row, time));
        if (const std::size_t start = start_of_clock(cell); start != npos)
            cell.remove_prefix(start);
        if (const auto clock = read_clock(cell)) {
            const int minutes = value_of(cell_at(row, minute));
            stamp->clock = *clock;
            stamp->has_time = true;
            if (minutes > 0 && minutes < 60) stamp->clock.second += 60 * minutes;
        }
        return stamp;
    }
};

/// The columns that a setting lists, or none if one of them is not there.
inline std::vector<std::size_t> listed_columns(const Header& header, std::string_view setting) {
    if (auto whole = header.called(setting); whole.size() == 1) return whole;
    Cells words;
    split(setting, ',', words);
    std::vector<std::size_t> parts;
    for (const auto word : words) {
        const auto found = header.called(word);
        if (found.size() != 1) return {};
        parts.push_back(found.front());
    }
    return parts;
}

/// The column whose cell reads as a date, whatever its name. The result is empty unless there is
/// exactly one such column.
inline std::vector<std::size_t> dated_column(const Header& header, const Cells& row,
                                             const DateFormat& format) {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < std::min(row.size(), header.names.size()); ++i) {
        const auto stamp = read_stamp(row[i], format);
        if (stamp && (!is_number(row[i]) || (i == 0 && stamp->date))) found.push_back(i);
    }
    if (found.size() > 1) found.clear();
    return found;
}

/// The sets of columns that could spell a date, the least ambiguous first.
inline std::vector<std::vector<std::size_t>> ways_to_a_date(const Header& header, const Cells& row,
                                                            const DateFormat& format) {
    const std::size_t year = header.first(Role::year);
    const std::size_t month = header.first(Role::month);
    const std::size_t day = header.first(Role::day);
    std::vector<std::vector<std::size_t>> ways{{year, month, day},
                                               {year, month, header.first(Role::date)}};
    for (const std::size_t date : header.with_role(Role::date)) ways.push_back({date});
    ways.push_back({year, header.first(Role::day_of_year)});
    ways.push_back({header.first(Role::time)});
    ways.push_back({day});
    ways.push_back(dated_column(header, row, format));
    if (month == npos) ways.push_back({year, day});
    std::erase_if(ways,
                  [](const auto& way) { return way.empty() || std::ranges::count(way, npos) > 0; });
    return ways;
}

/// Fills in the time's columns, and the format where the columns imply it.
inline DateColumns complete(DateColumns columns, const Header& header, const Cells& row) {
    const std::string_view first = cell_at(row, columns.parts.front());
    if (!columns.format.is_given() && columns.parts.size() == 2 && is_number(first)) {
        columns.format.order = "yj";
    }
    std::size_t time = header.first(Role::time);
    if (time == npos) {
        time = header.first(Role::date);
        if (start_of_clock(cell_at(row, time)) == npos) time = npos;
    }
    if (time == npos || columns.holds(time)) return columns;
    columns.time = time;
    const bool min_follows = time + 1 < header.names.size() && !header.has_key("max") &&
                             header.names[time + 1].key == "min";
    columns.minute = min_follows ? time + 1 : header.first(Role::minute);
    if (start_of_clock(cell_at(row, time)) != npos) columns.minute = npos;
    return columns;
}

/// The columns that give `row` a date. If none do, it returns the likeliest candidates, so that an
/// error can name them, or nothing if there are no candidates.
inline std::optional<DateColumns> find_date_columns(const Header& header, const Cells& row,
                                                    std::string_view setting,
                                                    const DateFormat& format) {
    auto ways = ways_to_a_date(header, row, format);
    if (auto listed = listed_columns(header, setting); !listed.empty()) ways = {std::move(listed)};
    std::optional<DateColumns> best;
    bool best_is_dated = false;
    for (const auto& parts : ways) {
        DateColumns columns = complete({parts, format}, header, row);
        // A setting may list the column of times last.
        if (!columns.read(row) && !setting.empty() && parts.size() > 1) {
            DateColumns timed = complete({{parts.begin(), parts.end() - 1}, format}, header, row);
            timed.time = parts.back();
            if (timed.read(row)) return timed;
        }
        const auto stamp = columns.read(row);
        if (stamp && stamp->doubt != Doubt::century) return columns;
        if (!best || (stamp && !best_is_dated)) best = columns;
        best_is_dated = best_is_dated || stamp;
    }
    return best;
}

}  // namespace padi::detail::weather
