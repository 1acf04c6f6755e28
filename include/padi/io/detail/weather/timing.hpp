#pragma once

// Settles which date and which period each of a file's rows stands for.

#include <padi/io/detail/weather/row.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <tuple>
#include <vector>

namespace padi::detail::weather {

/// Drops and returns the rows at the front that have the same `key`.
template <class AnyRow, class Key>
std::span<AnyRow> consume_run(std::span<AnyRow>& rows, Key key) {
    std::size_t size = 1;
    while (size < rows.size() && std::invoke(key, rows[size]) == std::invoke(key, rows[0])) ++size;
    const auto run = rows.first(size);
    rows = rows.subspan(size);
    return run;
}

/// Sorts by date, with the rows for a whole day first, and then by time, file and line.
inline void sort_rows(std::vector<Row>& rows) {
    const auto is_earlier = [](const Row& a, const Row& b) {
        if (a.date != b.date) return a.date < b.date;
        return std::tuple{a.step != 0, a.instant(), a.place.file, a.place.line} <
               std::tuple{b.step != 0, b.instant(), b.place.file, b.place.line};
    };
    if (!std::ranges::is_sorted(rows, is_earlier)) {
        std::ranges::sort(rows, is_earlier);
    }
}

/// The usual seconds between sorted rows of one date, or 0 if most dates have just one time. Rows
/// that state their own period do not count.
inline int usual_step(const std::vector<Row>& rows) {
    std::vector<int> steps;
    std::size_t dates = 1;
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const int step = rows[i].instant() - rows[i - 1].instant();
        if (rows[i].date != rows[i - 1].date) {
            ++dates;
        } else if (step > 0 && rows[i - 1].step < 0) {
            steps.push_back(step);
        }
    }
    if (2 * steps.size() <= dates) return 0;
    const auto middle = steps.begin() + std::ssize(steps) / 2;
    std::nth_element(steps.begin(), middle, steps.end());
    return *middle;
}

/// For rows whose time is the end of their period. A row that ends no later than `latest` seconds
/// after midnight lies mostly in the previous date, and is moved there. Returns whether any moved.
inline bool move_to_their_dates(std::vector<Row>& rows, int latest) {
    bool moved = false;
    for (Row& row : rows) {
        row.is_instant = false;
        if (row.clock.second > latest) continue;
        row.date -= std::chrono::days{1};
        row.clock.second += seconds_a_day;
        moved = true;
    }
    sort_rows(rows);
    return moved;
}

/// Of each date's sorted rows, keeps only those of the lowest rank that has a temperature.
inline void drop_outranked(std::vector<Row>& rows) {
    if (std::ranges::none_of(rows, [](const Row& row) { return row.rank > 0; })) return;
    std::size_t kept = 0;
    for (std::span<const Row> rest{rows}; !rest.empty();) {
        const auto date = consume_run(rest, &Row::date);
        std::uint8_t best = UINT8_MAX;
        for (const Row& row : date) {
            if (row.is_complete()) best = std::min(best, row.rank);
        }
        for (const Row& row : date) {
            if (best == UINT8_MAX || row.rank == best) rows[kept++] = row;
        }
    }
    rows.resize(kept);
}

/// Where several sorted rows have the same time, keeps only the first that has no flaw.
inline void drop_later_reports(std::vector<Row>& rows) {
    const auto repeats = [](const Row& a, const Row& b) {
        return a.date == b.date && a.instant() == b.instant();
    };
    for (std::size_t i = rows.size(); i-- > 1;) {
        if (repeats(rows[i - 1], rows[i]) && rows[i - 1].flaw != Flaw::none) rows[i - 1] = rows[i];
    }
    rows.erase(std::unique(rows.begin(), rows.end(), repeats), rows.end());
}

/// Marks the stretches of sorted rows in which a station was read three times a day. A stretch
/// needs a week of such dates, or most of the file's dates, so that a day that has lost one of four
/// readings is not marked.
inline void mark_thrice_daily(std::vector<Row>& rows) {
    std::vector<std::span<Row>> dates;
    for (std::span<Row> rest{rows}; !rest.empty();) dates.push_back(consume_run(rest, &Row::date));
    const auto needed = std::min<std::ptrdiff_t>(7, std::ssize(dates) / 2 + 1);
    for (auto first = dates.begin(); first != dates.end();) {
        const auto end =
            std::find_if(first, dates.end(), [](auto date) { return date.size() > 3; });
        if (std::count_if(first, end, [](auto date) { return date.size() == 3; }) >= needed) {
            for (; first != end; ++first) first->front().thrice_daily = true;
        }
        first = end == dates.end() ? end : end + 1;
    }
}

}  // namespace padi::detail::weather
