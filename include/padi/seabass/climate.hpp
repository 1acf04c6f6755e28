#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>

#include <cmath>
#include <numbers>

namespace padi::seabass {

/// Step s covers days 2s to 2s + 2.
inline constexpr int days_per_step = 2;

/// Water temperature as a seasonal curve, for a run without measured temperatures.
struct Climate {
    double mean = 17.3;
    double amplitude = 7.8;
    double warmest_day = 220;

    /// °C on the first day of `step`, which counts from 0.
    double temperature(int step) const {
        const double day = static_cast<double>(step) * days_per_step;
        return std::fma(amplitude, std::cos(2 * std::numbers::pi * (day - warmest_day) / 365),
                        mean);
    }

    bool operator==(const Climate&) const = default;
};

}  // namespace padi::seabass

namespace padi::detail {

template <MaybeConst<padi::seabass::Climate> Settings, class Visit>
void for_each_key(Settings& climate, Visit&& visit) {
    visit(Key{"seabass.mean", temperatures, "Mean water temperature of the year, °C."},
          climate.mean);
    visit(Key{"seabass.amplitude", {0, 75}, "°C by which the warmest day exceeds the mean."},
          climate.amplitude);
    visit(Key{.name = "seabass.warmest_day",
              .range = {0, 366, Origin::calendar},
              .meaning = "Day on which the water is warmest.",
              .switched_by = "seabass.amplitude"},
          climate.warmest_day);
}

}  // namespace padi::detail

namespace padi::seabass {

/// Throws InvalidInput, which names the keys at fault.
inline void validate(const Climate& climate) {
    detail::for_each_key(climate, detail::require_in_range);
    if (!detail::temperatures.holds(climate.mean - climate.amplitude) ||
        !detail::temperatures.holds(climate.mean + climate.amplitude)) {
        throw InvalidInput{detail::join(
            "seabass.mean = ", climate.mean, " and seabass.amplitude = ", climate.amplitude,
            " take the water out of range: allowed ", detail::temperatures.text(), " °C")};
    }
}

}  // namespace padi::seabass
