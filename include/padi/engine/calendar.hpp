#pragma once

#include <padi/parameter_keys.hpp>
#include <padi/parameters.hpp>
#include <padi/rates.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

// What happens on which day, whatever the aphids do. The engine and the forecast share it.
namespace padi::detail {

/// The number of days that a trap's sample covers: the time since the sample before. The first
/// sample covers as many days as the second, and an only sample covers one day.
inline int days_covered(const std::vector<TrapCatch>& trap, std::size_t sample) {
    const std::size_t last = std::max<std::size_t>(sample, 1);
    return trap.size() < 2 ? 1 : trap[last].day - trap[last - 1].day;
}

/// The total of arrivals up to the end of `day`. It counts from the trap's first sample, so that
/// the rounding to whole aphids does not depend on when the run starts.
inline std::int64_t trapped_arrivals_through(int day, const Parameters& parameters,
                                             std::int64_t plants) {
    const std::vector<TrapCatch>& trap = parameters.immigration.trap;
    double caught = 0;
    for (std::size_t i = 0; i < trap.size(); ++i) {
        const int days = days_covered(trap, i);
        const int passed = std::clamp(day - trap[i].day + days, 0, days);
        caught = std::fma(trap[i].count, static_cast<double>(passed) / days, caught);
        if (passed < days) break;
    }
    const Field& field = parameters.field;
    const double area = static_cast<double>(plants) * field.plant_spacing * field.row_spacing;
    // The 1e-6 keeps a whole number from being rounded down when it falls just short in binary.
    const double arrivals = std::fma(caught, parameters.immigration.per_catch * area, 1e-6);
    return static_cast<std::int64_t>(std::min(arrivals, 4e18));
}

/// The number of immigrants that reach a field of `plants` plants on `day`, whether or not the crop
/// has emerged.
inline std::int64_t immigrants_on(int day, const Parameters& parameters, std::int64_t plants) {
    const Immigration& immigration = parameters.immigration;
    if (!immigration.trap.empty()) {
        return trapped_arrivals_through(day, parameters, plants) -
               trapped_arrivals_through(day - 1, parameters, plants);
    }
    if (!immigration.counts.empty()) {
        const auto index = static_cast<std::size_t>(day);
        return index < immigration.counts.size() ? immigration.counts[index] : 0;
    }
    if (day >= immigration.days) return 0;
    return std::llround(immigration.per_plant_per_day * static_cast<double>(plants));
}

/// The nymphs with which a zone of `plants` plants starts, as eight evenly spaced ages and the
/// number of nymphs at each.
inline std::array<std::pair<float, std::int64_t>, 8> first_nymphs(const Zone& zone,
                                                                  std::int64_t plants) {
    std::array<std::pair<float, std::int64_t>, 8> nymphs;
    std::int64_t left = std::llround(zone.aphids * static_cast<double>(plants)) + 7;
    float sixteenths = -1;
    for (auto& [age, count] : nymphs) {
        age = (sixteenths += 2) / 16;
        count = left-- / 8;
    }
    return nymphs;
}

/// Decimal values that add up exactly to a threshold may fall short of it in binary, so comparisons
/// with a threshold allow this much.
inline constexpr double rounding_slack = 1e-9;

/// The state of the T-sum rule, which sprays whenever enough degree-days have accumulated.
struct TemperatureSum {
    double degree_days = 0;
    int spray_days_left = 0;

    /// Advances by one day, and returns whether the rule's spray is active on that day.
    bool sprays_today(const SprayRule& rule, const std::optional<double>& temperature) {
        if (spray_days_left > 0) {
            --spray_days_left;
            return rule.kill > 0;
        }
        if (temperature) degree_days += std::max(0.0, *temperature - rule.base);
        if (rule.kill > 0 && degree_days >= rule.degree_days - rounding_slack)
            *this = {0, rule.days};
        return false;
    }
};

/// The day's rates on one kind of plant: the crop, or the plants off it.
struct HostConditions {
    double fecundity;
    double survival;
    double inoculation;  ///< before any zone's factor, so it may be above 1
};

/// What a day brings to the whole field.
struct Conditions {
    Rates rates;
    HostConditions off_crop;
    HostConditions on_crop;
    int incubation_days = 1;  ///< the days of incubation that pass today in plants and aphids
    double crop_age = 0;
    std::int64_t immigrants = 0;  ///< the number that land, which is 0 until the crop emerges
    std::vector<Spray> sprays{};

    const HostConditions& on(bool crop) const { return crop ? on_crop : off_crop; }
};

/// The running sums of temperature that time the spray rule, the crop and incubation.
struct Calendar {
    TemperatureSum temperature_sum;
    double crop_degree_days = 0;  ///< since sowing, or since the start if that is later
    double incubation_clock = 0;  ///< the part of a day of incubation that is left over

    /// Advances by one day on a field of `plants` plants, and returns that day's conditions. The
    /// `rates` must be valid.
    Conditions pass(int day, const Parameters& parameters, std::int64_t plants,
                    const Rates& rates) {
        const HostConditions usual{rates.fecundity, rates.survival, parameters.virus.inoculation};
        Conditions today{rates, usual, usual};
        const double temperature = rates.temperature.value_or(0);
        incubation_clock += parameters.virus.pace(temperature);
        today.incubation_days =
            std::min(static_cast<int>(incubation_clock + rounding_slack), max_incubation);
        incubation_clock = std::max(0.0, incubation_clock - today.incubation_days);

        const bool emerged = !parameters.crop.sown || grow_crop(day, parameters.crop, today);
        if (emerged) today.immigrants = immigrants_on(day, parameters, plants);
        if (!emerged) today.on_crop.fecundity = today.on_crop.inoculation = 0;
        for (const Spray& spray : parameters.spray) {
            if (day >= spray.day && day < spray.day + spray.days) today.sprays.push_back(spray);
        }
        if (emerged && temperature_sum.sprays_today(parameters.spray_rule, rates.temperature))
            today.sprays.push_back({.day = day, .kill = parameters.spray_rule.kill});
        return today;
    }

private:
    /// Applies the crop's curves at its age this morning, and returns whether it has emerged.
    bool grow_crop(int day, const Crop& crop, Conditions& today) {
        if (day < crop.sown) return false;
        const double age = today.crop_age = crop.age + crop_degree_days;
        crop_degree_days += std::max(0.0, today.rates.temperature.value_or(0) - crop.base);
        HostConditions& host = today.on_crop;
        host.fecundity = std::min(host.fecundity * crop.fecundity(age), fecundities.high);
        host.survival = std::min(host.survival * crop.survival(age), 1.0);
        host.inoculation *= crop.susceptibility(age);
        return age >= crop.emergence - rounding_slack;
    }
};

inline void validate(const Rates& rates, const Parameters& parameters) {
    require("rates.nymph_development", rates.nymph_development, {0, 1});
    require("rates.adult_ageing", rates.adult_ageing, {0, 1});
    require("rates.fecundity", rates.fecundity, fecundities);
    require("rates.survival", rates.survival, chances);
    if (rates.temperature) {
        require("rates.temperature", *rates.temperature, temperatures);
    } else if (parameters.spray_rule.kill > 0) {
        throw InvalidInput{"spray_rule adds up temperatures, so it needs rates.temperature"};
    } else if (parameters.crop.sown) {
        throw InvalidInput{"the crop's age adds up temperatures, so it needs rates.temperature"};
    } else if (!is_constant(parameters.virus.pace)) {
        throw InvalidInput{"virus.pace is a curve, so it needs rates.temperature"};
    }
}

}  // namespace padi::detail
