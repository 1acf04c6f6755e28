#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>

#include <cmath>
#include <numbers>

namespace padi::seabass {

/// The days in one step of the sea bass model. Step s, counted from 0, covers days 2s to 2s + 2.
inline constexpr int days_per_step = 2;

/// The water's temperature as a cosine with a period of 365 days, for a run without measured
/// temperatures.
struct Climate {
    /// The mean temperature of the year, from −90 to 60 °C.
    double mean = 17.3;
    /// The °C by which the warmest day exceeds the mean, from 0 to 75.
    double amplitude = 7.8;
    /// The day on which the water is warmest, from 0 to 366. Step 0 starts on day 0.
    double warmest_day = 220;

    /// Returns the temperature in °C on the first day of `step`, which counts from 0. It does not
    /// check the members, which `validate` does.
    double temperature(int step) const {
        const double day = static_cast<double>(step) * days_per_step;
        return std::fma(amplitude, std::cos(2 * std::numbers::pi * (day - warmest_day) / 365),
                        mean);
    }

    /// Two values are equal if all their members are equal.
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

/// Throws InvalidInput if a member of `climate` is out of range, or if the water would leave −90 to
/// 60 °C. The message names the keys at fault.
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
