#pragma once

// Turns the numbers in a file's rows into temperatures in °C, or into flaws.

#include <padi/detail/key.hpp>
#include <padi/detail/text.hpp>
#include <padi/io/detail/weather/row.hpp>
#include <padi/io/detail/weather/units.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace padi::detail::weather {

inline double celsius_of(double value, Unit unit) {
    if (is_marker(value, unit)) return no_value;
    if (unit == Unit::fahrenheit) return (value - 32) * 5 / 9;
    if (unit == Unit::kelvin) return value - 273.15;
    return unit == Unit::tenths ? value / 10 : value;
}

/// Says why the rows cannot be in these units, or returns an empty string if they can. A few
/// impossible values are taken for typing errors, but many mean that the unit is wrong.
inline std::string objection_to(const Triple<Unit>& units, const std::vector<Row>& rows) {
    std::size_t filled = 0;
    std::size_t wrong = 0;
    std::string example;
    for (const Row& row : rows) {
        bool any = false;
        bool impossible = false;
        for (std::size_t i = 0; i < units.size(); ++i) {
            const double celsius = celsius_of(row.values[i], units[i]);
            if (std::isnan(celsius)) continue;
            any = true;
            if (temperatures.holds(celsius)) continue;
            impossible = true;
            if (!example.empty()) continue;
            example = join(row.values[i], " ", unit_text(units[i]), " in line ", row.place.line);
        }
        filled += any;
        wrong += impossible;
    }
    if (wrong == 0 || (wrong < filled && (wrong < 3 || 10 * wrong <= filled))) return "";
    return join(wrong, " of ", filled, " rows hold no possible air temperature, such as ", example);
}

/// The row's flaw, once its values are in °C. A valid mean makes faulty extremes irrelevant, and
/// valid extremes stand in for a mean that failed a check.
inline Flaw flaw_of(const Row& row) {
    const bool spared = (row.flaw == Flaw::unreadable && row.has(mean)) ||
                        (row.flaw == Flaw::failed_check && row.is_complete());
    if (row.flaw != Flaw::none && !spared) return row.flaw;
    const auto is_impossible = [&](std::size_t i) {
        return row.has(i) && !temperatures.holds(row.values[i]);
    };
    if (row.has(mean)) return is_impossible(mean) ? Flaw::impossible : Flaw::none;
    if (is_impossible(minimum) || is_impossible(maximum)) return Flaw::impossible;
    if (row.is_inverted()) return Flaw::inverted;
    return row.has(minimum) || row.has(maximum) ? Flaw::none : Flaw::missing;
}

/// Converts the rows to °C and sets their flaws. If the minima and maxima are in each other's
/// columns throughout, it swaps them and returns true. That is accepted, as it leaves the midpoints
/// right.
inline bool convert(std::vector<Row>& rows, const Triple<Unit>& units) {
    std::size_t upright = 0;
    std::size_t inverted = 0;
    for (Row& row : rows) {
        auto& values = row.values;
        for (std::size_t i = 0; i < units.size(); ++i) values[i] = celsius_of(values[i], units[i]);
        upright += values[minimum] < values[maximum];
        inverted += values[minimum] > values[maximum];
    }
    const bool swapped = upright == 0 && inverted >= 3;
    for (Row& row : rows) {
        if (swapped) std::swap(row.values[minimum], row.values[maximum]);
        row.flaw = flaw_of(row);
    }
    return swapped;
}

/// Whether nine means in ten lie between their extremes.
inline bool means_lie_between(const std::vector<Row>& rows) {
    std::size_t full = 0;
    std::size_t between = 0;
    for (const Row& row : rows) {
        const auto& values = row.values;
        const auto is_value = [](double value) { return std::abs(value) < 888; };
        if (!std::ranges::all_of(values, is_value)) continue;
        ++full;
        between += values[minimum] <= values[mean] && values[mean] <= values[maximum];
    }
    return full > 0 && 10 * between >= 9 * full;
}

}  // namespace padi::detail::weather
