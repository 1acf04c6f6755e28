#pragma once

#include <padi/io/date.hpp>
#include <padi/io/detail/weather/clock.hpp>
#include <padi/io/detail/weather/rows.hpp>
#include <padi/io/detail/weather/series.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace padi::detail::weather {

/// By date, then time, then line.
inline void sort_rows(std::vector<Row>& rows) {
    const auto is_earlier = [](const Row& a, const Row& b) {
        return std::tuple{a.date, a.clock.instant(), a.line} <
               std::tuple{b.date, b.clock.instant(), b.line};
    };
    if (!std::is_sorted(rows.begin(), rows.end(), is_earlier)) {
        std::sort(rows.begin(), rows.end(), is_earlier);
    }
}

/// The usual seconds between sorted rows of one date, or 0 if most dates have just one time.
inline int usual_step(const std::vector<Row>& rows) {
    std::vector<int> steps;
    std::size_t dates = 1;
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const int step = rows[i].clock.instant() - rows[i - 1].clock.instant();
        if (rows[i].date != rows[i - 1].date) {
            ++dates;
        } else if (step > 0) {
            steps.push_back(step);
        }
    }
    if (2 * steps.size() <= dates) return 0;
    const auto middle = steps.begin() + std::ssize(steps) / 2;
    std::nth_element(steps.begin(), middle, steps.end());
    return *middle;
}

/// Whether summer time could begin or end at this row: early on a Sunday of spring or autumn.
inline bool clocks_may_change(const Row& row) {
    const unsigned month{std::chrono::year_month_day{row.date}.month()};
    return std::chrono::weekday{row.date} == std::chrono::Sunday &&
           (month == 3 || month == 4 || (month >= 9 && month <= 11)) &&
           row.clock.second >= seconds_an_hour && row.clock.second <= 4 * seconds_an_hour;
}

inline bool agree(const Row& a, const Row& b) {
    return std::abs(a.values[mean] - b.values[mean]) < 1e-9;
}

/// A date of a daily table. A row with a value outweighs one without.
inline Day day_from_copies(std::span<const Row> rows) {
    const Row* taken = &rows.front();
    for (const Row& row : rows) {
        if (row.flaw != Flaw::none) continue;
        if (taken->flaw != Flaw::none) taken = &row;
        if (!agree(*taken, row)) return {row.date, 0, Flaw::conflict, taken->line, row.line};
    }
    return {taken->date, taken->values[mean], taken->flaw, taken->line};
}

/// How well a date's readings cover it.
struct Coverage {
    const Row* first = nullptr;
    const Row* last = nullptr;
    int changed = 0;  // seconds skipped or repeated, as by a change of the clocks
    bool has_hole = false;

    static int longest_wait(int step) { return std::max(step + step / 2, seconds_an_hour); }

    /// False if `row` repeats the last time, and no change of the clocks explains it.
    bool add(const Row& row, int step) {
        const int wait = last ? row.clock.instant() - last->clock.instant() : step;
        if (wait == 0 || wait > longest_wait(step)) {
            changed += wait == 0 ? std::min(step, seconds_an_hour) : wait - step;
            const bool explained = changed <= seconds_an_hour && clocks_may_change(row);
            if (wait == 0 && !explained) return false;
            has_hole = has_hole || !explained;
        }
        if (!first) first = &row;
        last = &row;
        return true;
    }

    bool is_whole(int step) const {
        return last && !has_hole &&
               first->clock.second + seconds_a_day - last->clock.second <= longest_wait(step);
    }
};

/// The mean of a date's readings, which must cover the whole day, `step` seconds apart.
inline Day day_from_hours(std::span<const Row> rows, int step) {
    const Date date = rows.front().date;
    Coverage coverage;
    const Row* flawed = nullptr;
    double sum = 0;
    int count = 0;
    for (const Row& row : rows) {
        if (row.flaw != Flaw::none) {
            if (!flawed) flawed = &row;
            continue;
        }
        const Row* last = coverage.last;
        if (last && last->clock.instant() == row.clock.instant() && agree(*last, row)) continue;
        if (!coverage.add(row, step))
            return {date, 0, Flaw::conflict, coverage.last->line, row.line};
        sum += row.values[mean];
        ++count;
    }
    const bool whole = coverage.is_whole(step);
    if (flawed && (!whole || coverage.changed > 0)) return {date, 0, flawed->flaw, flawed->line};
    if (!whole) return {date, 0, Flaw::incomplete, rows.front().line};
    return {date, sum / count, Flaw::none, rows.front().line, 0, coverage.changed > 0};
}

/// One day for each date of the sorted `rows`. A `step` of 0 means a daily table.
inline std::vector<Day> days_from(std::span<const Row> rows, int step) {
    std::vector<Day> days;
    if (step == 0) days.reserve(rows.size());
    while (!rows.empty()) {
        std::size_t size = 1;
        while (size < rows.size() && rows[size].date == rows.front().date) ++size;
        days.push_back(step == 0 ? day_from_copies(rows.first(size))
                                 : day_from_hours(rows.first(size), step));
        rows = rows.subspan(size);
    }
    return days;
}

}  // namespace padi::detail::weather
