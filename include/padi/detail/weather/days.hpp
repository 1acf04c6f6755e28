#pragma once

#include <padi/detail/weather/clock.hpp>
#include <padi/detail/weather/rows.hpp>
#include <padi/detail/weather/series.hpp>
#include <padi/io/date.hpp>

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

/// The mean of a date's readings, which must cover the whole day, `step` seconds apart.
inline Day day_from_hours(std::span<const Row> rows, int step) {
    const int longest = std::max(step + step / 2, seconds_an_hour);
    Day day{rows.front().date, 0, Flaw::none, rows.front().line};
    const Row* first = nullptr;
    const Row* last = nullptr;
    int count = 0;
    int changed = 0;  // seconds skipped or repeated, which a change of the clocks may explain
    bool covered = true;
    for (const Row& row : rows) {
        if (row.flaw != Flaw::none) continue;
        if (last) {
            const int gap = row.clock.instant() - last->clock.instant();
            if (gap == 0 && agree(*last, row)) continue;
            if (gap == 0 || gap > longest) {
                changed += gap == 0 ? std::min(step, seconds_an_hour) : gap - step;
                const bool explained = changed <= seconds_an_hour && clocks_may_change(row);
                if (!explained && gap == 0)
                    return {row.date, 0, Flaw::conflict, last->line, row.line};
                covered = covered && explained;
            }
        }
        if (!first) first = &row;
        last = &row;
        day.celsius += row.values[mean];
        ++count;
    }
    const auto flawed = std::find_if(rows.begin(), rows.end(),
                                     [](const Row& row) { return row.flaw != Flaw::none; });
    if (!last || !covered || first->clock.second + seconds_a_day - last->clock.second > longest) {
        if (flawed == rows.end()) return {day.date, 0, Flaw::incomplete, day.line};
        return {day.date, 0, flawed->flaw, flawed->line};
    }
    day.celsius /= count;
    day.clocks_changed = changed > 0;
    return day;
}

/// One day for each date of the sorted `rows`. A `step` of 0 means a daily table.
inline std::vector<Day> days_from(std::span<const Row> rows, int step) {
    std::vector<Day> days;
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
