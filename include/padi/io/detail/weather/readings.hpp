#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/text.hpp>
#include <padi/io/detail/weather/choose_unit.hpp>
#include <padi/io/detail/weather/rows.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace padi::detail::weather {

/// Leaves in `values[mean]` the row's own mean, or else the midpoint of its extremes; or a flaw.
inline void settle(Row& row, const Triple<bool>& impossible) {
    auto& values = row.values;
    const bool has_mean = !std::isnan(values[mean]);
    if (has_mean && row.flaw == Flaw::unreadable) row.flaw = Flaw::none;  // the extremes are unused
    if (row.flaw != Flaw::none) return;
    if (has_mean ? impossible[mean] : impossible[minimum] || impossible[maximum]) {
        row.flaw = Flaw::impossible;
    }
    if (!has_mean) values[mean] = (values[minimum] + values[maximum]) / 2;
    if (std::isnan(values[mean])) row.flaw = Flaw::missing;
}

/// Turns each row's numbers into one temperature in °C.
inline void convert(std::vector<Row>& rows, const UnitChoice& choice) {
    std::size_t filled = 0;
    std::size_t wrong = 0;
    std::string example;
    for (Row& row : rows) {
        Triple<bool> impossible{};
        bool any = false;
        for (std::size_t i = 0; i < row.values.size(); ++i) {
            const double value = row.values[i];
            const Unit unit = choice.units[i];
            row.values[i] = is_marker(value, unit) ? no_value : to_celsius(value, unit);
            if (std::isnan(row.values[i])) continue;
            any = true;
            impossible[i] = !temperatures.holds(row.values[i]);
            if (impossible[i] && example.empty()) {
                example = join(value, " ", unit_text(unit), " in line ", row.line);
            }
        }
        filled += any;
        wrong += impossible[mean] || impossible[minimum] || impossible[maximum];
        settle(row, impossible);
    }
    // A few such values are slips. Many mean that the possible ones are in the wrong unit too.
    if (wrong > 0 && (wrong == filled || (wrong >= 3 && 10 * wrong > filled))) {
        throw unclear_unit(join(wrong, " of ", filled,
                                " rows hold no possible air temperature, such as ", example,
                                ", so the unit seems wrong"));
    }
}

/// Whether nine means in ten lie between their extremes.
inline bool means_lie_between(const std::vector<Row>& rows) {
    std::size_t full = 0;
    std::size_t between = 0;
    for (const Row& row : rows) {
        const auto& values = row.values;
        const auto is_value = [](double value) { return std::abs(value) < 888; };
        if (!std::all_of(values.begin(), values.end(), is_value)) continue;
        ++full;
        between += values[minimum] <= values[mean] && values[mean] <= values[maximum];
    }
    return full > 0 && 10 * between >= 9 * full;
}

}  // namespace padi::detail::weather
