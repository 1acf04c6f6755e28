#pragma once

// Combines all the rows for a date, from one file or several, into one day.

#include <padi/io/date.hpp>
#include <padi/io/detail/weather/row.hpp>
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

inline Row with_flaw(Row row, Flaw flaw, Place other = {}) {
    row.flaw = flaw;
    row.other = other;
    return row;
}

/// Merges the rows that were taken for each statistic into one. They must include a mean or both
/// extremes.
inline Row merged(const Triple<const Row*>& taken) {
    Row row = *taken[taken[mean] ? mean : minimum];
    for (const std::size_t i : {minimum, maximum}) {
        if (taken[i]) row.values[i] = taken[i]->values[i];
    }
    if (!row.is_inverted()) return row;
    if (!row.has(mean)) return with_flaw(row, Flaw::inverted, taken[maximum]->place);
    row.remark = Remark::inverted_extremes;
    return row;
}

/// Combines rows of the same period, which may repeat or complete each other. A valid value takes
/// precedence over a flawed row, but two values that disagree are a conflict.
inline Row combine_rows(std::span<const Row> rows) {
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
            // Once there is a mean, extremes that disagree within one file are ignored.
            const bool matters =
                i == mean || !taken[mean] || taken[i]->place.file != row.place.file;
            if (matters && !agree(taken[i]->values[i], row.values[i])) {
                return with_flaw(*taken[i], Flaw::conflict, row.place);
            }
        }
    }
    if (taken[mean] || (taken[minimum] && taken[maximum])) return merged(taken);
    return flawed ? *flawed : with_flaw(rows.front(), Flaw::missing);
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

    /// Whether these are the three classic daily readings, such as at 6, 12 and 18 or at 7, 14 and
    /// 19. They are accepted although their night is longer than `is_whole` allows.
    bool is_thrice_daily() const {
        return count == 3 && first->thrice_daily && night() <= 14 * seconds_an_hour;
    }

    /// Adds a reading. Returns false instead if `row` repeats the previous time and no change of
    /// the clocks explains the repeat.
    bool add(const Row& row, double celsius) {
        const int wait = last ? row.instant() - last->instant() : step;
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

    /// Tries to read conflicting rows of one time as the hour that repeats when summer time ends.
    /// Returns whether they have exactly two values, and one file holds both.
    bool add_repeated_hour(std::span<const Row> rows) {
        std::vector<Row> seen;
        for (const Row& row : rows) {
            const auto is_same = [&](const Row& one) {
                return agree(one.celsius(), row.celsius());
            };
            if (row.flaw != Flaw::none || !row.is_complete() || std::ranges::any_of(seen, is_same))
                continue;
            seen.push_back(row);
            if (row.place.file != seen[0].place.file || !add(row, row.celsius())) return false;
        }
        return seen.size() == 2;
    }
};

/// Whether files with different time steps cover the date unevenly. A plain mean would then give
/// too much weight to the hours of the denser file.
inline bool are_unevenly_joined(std::span<const Row> rows) {
    if (std::ranges::count(rows, rows.front().step, &Row::step) == std::ssize(rows)) return false;
    int shortest = seconds_a_day;
    int longest = rows.front().instant() + seconds_a_day - rows.back().instant();
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const int wait = rows[i].instant() - rows[i - 1].instant();
        if (wait > 0) shortest = std::min(shortest, wait);
        longest = std::max(longest, wait);
    }
    return 2 * longest > 3 * shortest;
}

/// The mean of a date's readings, which must cover the whole day.
inline Row average_rows(std::span<const Row> rows) {
    const Row& front = rows.front();
    Coverage coverage{std::ranges::max_element(rows, {}, &Row::step)->step};
    coverage.has_hole = are_unevenly_joined(rows);
    Row flawed;
    Row day{.date = front.date, .values = {no_value, HUGE_VAL, -HUGE_VAL}, .place = front.place};
    bool has_means = false;
    while (!rows.empty()) {
        const auto same_time = consume_run(rows, &Row::instant);
        const Row reading = combine_rows(same_time);
        if (reading.flaw == Flaw::conflict) {
            if (!coverage.add_repeated_hour(same_time)) return reading;
            has_means = true;
        } else if (reading.flaw == Flaw::none) {
            coverage.add(same_time.front(), reading.celsius());
            has_means = has_means || reading.has(mean);
            day.values[minimum] = std::min(day.values[minimum], reading.values[minimum]);
            day.values[maximum] = std::max(day.values[maximum], reading.values[maximum]);
        } else if (flawed.flaw == Flaw::none) {
            flawed = reading;
        }
    }
    const bool whole = coverage.is_whole();
    if (flawed.flaw != Flaw::none && (!whole || coverage.changed > 0)) return flawed;
    if (!whole && !coverage.is_thrice_daily()) return with_flaw(front, Flaw::incomplete);

    if (coverage.changed > 0) day.remark = Remark::clocks_changed;
    if (!whole) day.remark = Remark::no_night;
    // Two rows of extremes, for a night and a day, give the date's extremes. Those are kept,
    // because the mean of the two midpoints is not the date's midpoint.
    if (coverage.count > 2 || has_means)
        day.values = {coverage.sum / coverage.count, no_value, no_value};
    return day;
}

/// Combines one date's rows, in which rows for the whole day come first. The average of any timed
/// readings counts as one more row for the whole day.
inline Row day_of(std::span<const Row> rows) {
    if (rows.back().step == 0) return combine_rows(rows);
    if (rows.front().step > 0) return average_rows(rows);
    // A file with one time for each date may hold single readings that another file lacks, rather
    // than daily values. Rows at midnight are often daily values, so they count as readings only if
    // they complete the day.
    const auto may_be_reading = [](const Row& row) {
        return row.step > 0 || (row.is_instant && row.has(mean));
    };
    if (std::ranges::all_of(rows, may_be_reading)) {
        std::vector<Row> readings{rows.begin(), rows.end()};
        std::ranges::stable_sort(readings, {}, [](const Row& row) {
            return std::pair{row.instant(), row.place.file};
        });
        const Row day = average_rows(readings);
        if (day.flaw == Flaw::none || rows.front().clock.second > 0) return day;
    }
    const auto daily = consume_run(rows, &Row::step);
    std::vector<Row> all{daily.begin(), daily.end()};
    all.push_back(average_rows(rows));
    return all.back().flaw == Flaw::conflict ? all.back() : combine_rows(all);
}

/// Leaves one day for each date of the sorted `rows`.
inline void combine_into_days(std::vector<Row>& rows) {
    std::size_t days = 0;
    for (std::span<const Row> rest{rows}; !rest.empty();)
        rows[days++] = day_of(consume_run(rest, &Row::date));
    rows.resize(days);
    if (days < rows.capacity() / 2) rows.shrink_to_fit();
}

}  // namespace padi::detail::weather
