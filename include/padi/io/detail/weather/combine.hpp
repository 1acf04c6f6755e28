#pragma once

// Makes one day of all the rows that a date has, in one file or in several.

#include <padi/io/date.hpp>
#include <padi/io/detail/weather/day.hpp>
#include <padi/io/detail/weather/timing.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace padi::detail::weather {

inline bool agree(double a, double b) {
    return std::abs(a - b) < 1e-9;
}

inline Day flawed_day(const Row& row, Flaw flaw, Place other = {}) {
    return {row.date, no_value, row.place, other, row.quote, flaw};
}

/// A temperature, and the extremes if it is their midpoint.
struct Reading {
    Day day;
    double low = no_value;
    double high = no_value;
};

/// The mean of the `taken` rows, or else the midpoint of their extremes, or else `other`'s flaw.
inline Reading reading_of(const Triple<const Row*>& taken, const Row& other) {
    const auto value = [&](std::size_t i) { return taken[i] ? taken[i]->values[i] : no_value; };
    const bool inverted = value(minimum) - value(maximum) > 1e-9;
    if (const Row* row = taken[mean]) {
        Day day{row->date, value(mean), row->place};
        if (inverted) day.remark = Remark::inverted_extremes;
        return {day};
    }
    if (inverted) return {flawed_day(*taken[minimum], Flaw::inverted, taken[maximum]->place)};
    if (taken[minimum] && taken[maximum]) {
        return {{other.date, (value(minimum) + value(maximum)) / 2, taken[minimum]->place},
                value(minimum),
                value(maximum)};
    }
    return {flawed_day(other, other.flaw == Flaw::none ? Flaw::missing : other.flaw)};
}

/// Rows of one period may repeat or complete each other, and a value outweighs a flaw.
inline Reading combine_rows(std::span<const Row> rows) {
    Triple<const Row*> taken{};
    const Row* flawed = nullptr;
    for (const Row& row : rows) {
        if (row.flaw != Flaw::none) {
            if (!flawed || flawed->flaw == Flaw::missing) flawed = &row;
            continue;
        }
        for (const std::size_t i : {mean, minimum, maximum}) {
            if (!row.has(i)) continue;
            if (!taken[i]) taken[i] = &row;
            // One file's extremes do not matter beside its means.
            const bool matters =
                i == mean || !taken[mean] || taken[i]->place.file != row.place.file;
            if (matters && !agree(taken[i]->values[i], row.values[i])) {
                return {flawed_day(*taken[i], Flaw::conflict, row.place)};
            }
        }
    }
    return reading_of(taken, flawed ? *flawed : rows.front());
}

/// Whether summer time could begin or end at this row: early on a Sunday of spring or autumn.
inline bool clocks_may_change(const Row& row) {
    const unsigned month{std::chrono::year_month_day{row.date}.month()};
    return std::chrono::weekday{row.date} == std::chrono::Sunday &&
           (month == 3 || month == 4 || (month >= 9 && month <= 11)) &&
           row.clock.second >= seconds_an_hour && row.clock.second <= 4 * seconds_an_hour;
}

/// A date's readings so far, and how well they cover it.
struct Coverage {
    int step = 0;
    const Row* first = nullptr;
    const Row* last = nullptr;
    int count = 0;
    double sum = 0;
    int changed = 0;  // seconds skipped or repeated, as by a change of the clocks
    bool has_hole = false;

    int longest_wait() const { return std::max(step + step / 2, seconds_an_hour); }
    int night() const { return first->clock.second + seconds_a_day - last->clock.second; }
    bool is_whole() const { return last && !has_hole && night() <= longest_wait(); }

    /// The classic hours, such as 6, 12 and 18 or 7, 14 and 19, leave a longer night than that.
    bool is_thrice_daily() const {
        return count == 3 && first->thrice_daily && night() <= 14 * seconds_an_hour;
    }

    /// False if `row` repeats the last time, and no change of the clocks explains it.
    bool add(const Row& row, double celsius) {
        const int wait = last ? row.clock.instant() - last->clock.instant() : step;
        if (wait == 0 || wait > longest_wait()) {
            changed += wait == 0 ? std::min(step, seconds_an_hour) : wait - step;
            const bool explained = changed <= seconds_an_hour && clocks_may_change(row);
            if (wait == 0 && !explained) return false;
            has_hole = has_hole || !explained;
        }
        if (!first) first = &row;
        last = &row;
        ++count;
        sum += celsius;
        return true;
    }

    /// For rows of one time that disagree. Each file must have the same two values for it.
    bool add_repeated_hour(std::span<const Row> rows) {
        std::vector<Day> seen;
        for (const Row& row : rows) {
            const Day one = combine_rows({&row, 1}).day;
            const auto is_same = [&](const Day& day) { return agree(day.celsius, one.celsius); };
            if (one.flaw != Flaw::none || std::any_of(seen.begin(), seen.end(), is_same)) continue;
            seen.push_back(one);
            if (one.place.file != seen[0].place.file || !add(row, one.celsius)) return false;
        }
        return seen.size() == 2;
    }
};

/// Where files with different steps meet, the hours of the denser one must not outweigh the rest.
inline bool are_unevenly_joined(std::span<const Row> rows) {
    const auto [finest, coarsest] = std::ranges::minmax(rows, {}, &Row::step);
    if (finest.step == coarsest.step) return false;
    int shortest = seconds_a_day;
    int longest = rows.front().clock.instant() + seconds_a_day - rows.back().clock.instant();
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const int wait = rows[i].clock.instant() - rows[i - 1].clock.instant();
        if (wait > 0) shortest = std::min(shortest, wait);
        longest = std::max(longest, wait);
    }
    return 2 * longest > 3 * shortest;
}

/// The mean of a date's readings, which must cover the whole day.
inline Reading average_rows(std::span<const Row> rows) {
    const Row& front = rows.front();
    Coverage coverage{std::ranges::max(rows, {}, &Row::step).step};
    coverage.has_hole = are_unevenly_joined(rows);
    Day flawed;
    Reading extremes{{}, HUGE_VAL, -HUGE_VAL};
    int midpoints = 0;
    while (!rows.empty()) {
        const auto same_time =
            consume_run(rows, [](const Row& row) { return row.clock.instant(); });
        const Reading reading = combine_rows(same_time);
        if (reading.day.flaw == Flaw::conflict) {
            if (!coverage.add_repeated_hour(same_time)) return reading;
        } else if (reading.day.flaw == Flaw::none) {
            coverage.add(same_time.front(), reading.day.celsius);
            midpoints += !std::isnan(reading.low);
            extremes.low = std::min(extremes.low, reading.low);
            extremes.high = std::max(extremes.high, reading.high);
        } else if (flawed.flaw == Flaw::none) {
            flawed = reading.day;
        }
    }
    const bool whole = coverage.is_whole();
    if (flawed.flaw != Flaw::none && (!whole || coverage.changed > 0)) return {flawed};
    if (!whole && !coverage.is_thrice_daily()) return {flawed_day(front, Flaw::incomplete)};

    Day day{front.date, coverage.sum / coverage.count, front.place};
    if (coverage.changed > 0) day.remark = Remark::clocks_changed;
    if (!whole) day.remark = Remark::no_night;
    if (coverage.count > 2 || midpoints < coverage.count) return {day};
    // The extremes of a night and of a day hold those of the date. Their midpoints do not.
    extremes.day = day;
    extremes.day.celsius = (extremes.low + extremes.high) / 2;
    return extremes;
}

/// Rows for the whole day come first. Any readings count as one more such row.
inline Day day_of(std::span<const Row> rows) {
    if (rows.back().step == 0) return combine_rows(rows).day;
    if (rows.front().step > 0) return average_rows(rows).day;
    // A file with one time for each date may hold no days, but the readings that another lacks.
    // At midnight it may well hold days, so there it must complete the readings.
    if (std::ranges::all_of(rows, [](const Row& row) {
            return row.step > 0 || (row.is_instant && row.has(mean));
        })) {
        std::vector<Row> readings{rows.begin(), rows.end()};
        std::ranges::sort(readings, {}, [](const Row& row) {
            return std::pair{row.clock.instant(), row.place};
        });
        const Day day = average_rows(readings).day;
        if (day.flaw == Flaw::none || rows.front().clock.second > 0) return day;
    }
    const auto daily = consume_run(rows, [](const Row& row) { return row.step; });
    const auto [day, low, high] = average_rows(rows);
    if (day.flaw == Flaw::conflict) return day;
    std::vector<Row> all{daily.begin(), daily.end()};
    all.push_back({day.date,
                   {std::isnan(low) ? day.celsius : no_value, low, high},
                   {},
                   day.place,
                   0,
                   day.quote,
                   day.flaw});
    return combine_rows(all).day;
}

/// One day for each date of the sorted `rows`.
inline std::vector<Day> days_from(std::span<const Row> rows) {
    std::vector<Day> days;
    if (!rows.empty() && rows.front().step == 0) days.reserve(rows.size());
    while (!rows.empty()) days.push_back(day_of(consume_date(rows)));
    return days;
}

}  // namespace padi::detail::weather
