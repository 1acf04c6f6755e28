#pragma once

#include <padi/io/date.hpp>
#include <padi/io/trap.hpp>

#include <array>
#include <chrono>
#include <cmath>
#include <numbers>
#include <vector>

// The made-up inputs that the word "typical" stands for. They lie on fixed dates of any year.
namespace padi::scenarios {

/// The year that is assumed for a season that needs dates but has only a day of the year.
inline constexpr int typical_year = 2025;

/// A smooth year like that of lowland England, from 3.7 °C in January to 16.3 °C in July. It is
/// rounded to tenths, so that differences between maths libraries do not show.
inline std::vector<double> typical_temperatures(Date first, int days) {
    std::vector<double> temperatures;
    for (int day = 0; day < days; ++day) {
        const int from_warmest = detail::day_of_year(first + std::chrono::days{day}) - 203;
        const double wave = std::cos(2 * std::numbers::pi * from_warmest / 365);
        temperatures.push_back((100 + std::round(63 * wave)) / 10);
    }
    return temperatures;
}

/// Weekly catches from September to November, with a peak in early October, in each year of a
/// season.
inline Trap typical_flight(Date start, int days) {
    constexpr std::array<double, 13> weekly{0,   60,  100, 150, 220, 280, 300,
                                            260, 190, 120, 70,  30,  10};
    std::vector<TrapSample> samples;
    for (int year = detail::year_of(start);
         year <= detail::year_of(start + std::chrono::days{days}); ++year) {
        Date date = std::chrono::year{year} / 8 / 24;
        for (const double count : weekly) samples.push_back({date += std::chrono::weeks{1}, count});
    }
    return Trap{samples};
}

}  // namespace padi::scenarios
