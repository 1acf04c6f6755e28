#pragma once

#include <padi/scenario/presets.hpp>
#include <padi/scenario/settings.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <optional>
#include <variant>
#include <vector>

// Moves a scenario to another year.
namespace padi::scenarios {

/// The same date `years` years later. 29 February becomes the 28th in a year that is not a leap
/// year.
inline Date years_later(Date date, int years) {
    const auto moved = std::chrono::year_month_day{date} + std::chrono::years{years};
    return moved.ok() ? Date{moved} : Date{moved.year() / moved.month() / std::chrono::last};
}

/// The trap's samples if they span no more than a year, and otherwise null. A longer table has each
/// year's own flight, so it must not be moved.
inline std::vector<TrapSample>* single_flight(Settings& scenario) {
    auto* samples = std::get_if<std::vector<TrapSample>>(&scenario.trap);
    if (!samples || samples->empty()) return nullptr;
    const auto [first, last] = std::ranges::minmax(*samples, {}, &TrapSample::date);
    return detail::days_between(first.date, last.date) <= 366 ? samples : nullptr;
}

/// The year in which a scenario starts, as far as its dates tell.
inline std::optional<int> own_year(const Settings& scenario) {
    if (const Date* date = std::get_if<Date>(&scenario.start)) return detail::year_of(*date);
    // The year of the last start that comes no more than `days` days after the given date.
    const auto year_for = [&](const Day& day, int days) -> std::optional<int> {
        if (!std::holds_alternative<Date>(day)) return std::nullopt;
        return detail::year_of(std::get<Date>(day) +
                               std::chrono::days{days + 1 - std::get<int>(scenario.start)});
    };
    std::optional<int> year = scenario.sown ? year_for(*scenario.sown, 270) : std::nullopt;
    for (const ScheduledSpray& spray : scenario.sprays) {
        if (const auto own = year_for(spray.day, 30)) year = std::min(*own, year.value_or(*own));
    }
    return year || !scenario.end ? year : year_for(*scenario.end, 0);
}

/// Moves the samples by `years` years. If they would then be far from `start`, it moves them to the
/// nearest year instead.
inline void move_flight(std::vector<TrapSample>& samples, int years, Date start) {
    std::ranges::stable_sort(samples, {}, &TrapSample::date);
    const auto days_from_start = [&](const TrapSample& sample) {
        return detail::days_between(start, years_later(sample.date, years));
    };
    if (days_from_start(samples.back()) < -90 || days_from_start(samples.front()) > 270)
        years -= static_cast<int>(
            std::lround((days_from_start(samples[samples.size() / 2]) - 45) / 365.25));
    std::vector<TrapSample> moved;
    for (const auto& [date, count] : samples) {
        const Date day = years_later(date, years);
        const bool lost_leap_day =
            !moved.empty() && moved.back().date == day && years_later(day, -years) != date;
        if (!lost_leap_day) moved.push_back({day, count});
        if (lost_leap_day && count) moved.back().count = moved.back().count.value_or(0) + *count;
    }
    samples = std::move(moved);
}

/// Moves a scenario from the year `from` to the year `to`. Its trap's file must have been read.
inline Settings moved_to_year(Settings scenario, int from, int to) {
    const int years = to - from;
    const auto move = [&](Day& day) {
        if (Date* date = std::get_if<Date>(&day)) *date = years_later(*date, years);
    };
    move(scenario.start);
    if (scenario.end) move(*scenario.end);
    if (scenario.sown) move(*scenario.sown);
    for (ScheduledSpray& spray : scenario.sprays) move(spray.day);
    if (scenario.start_in_file)
        scenario.start_in_file = years_later(*scenario.start_in_file, years);

    if (const int* number = std::get_if<int>(&scenario.start))
        scenario.start = detail::date_in_year(to, *number);
    if (scenario.starts_at_sowing()) scenario.sown = scenario.start;
    follow_preset(scenario);
    if (auto* flight = single_flight(scenario))
        move_flight(*flight, years, std::get<Date>(scenario.start));
    return scenario;
}

}  // namespace padi::scenarios
