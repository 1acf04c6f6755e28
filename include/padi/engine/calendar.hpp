#pragma once

#include <padi/parameter_keys.hpp>
#include <padi/parameters.hpp>
#include <padi/rates.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

// What happens on which day, whatever the aphids do. The engine and the forecast share it.
namespace padi::detail {

inline std::int64_t immigrants_on(int day, const Parameters& parameters) {
    const Immigration& immigration = parameters.immigration;
    if (!immigration.counts.empty()) {
        const auto index = static_cast<std::size_t>(day);
        return index < immigration.counts.size() ? immigration.counts[index] : 0;
    }
    if (day >= immigration.days) return 0;
    return std::llround(immigration.per_plant_per_day *
                        static_cast<double>(parameters.field.plants()));
}

/// How far the T-sum rule has got.
struct TemperatureSum {
    double degree_days = 0;
    int spray_days_left = 0;

    /// Passes a day, and returns whether the rule's spray works on it.
    bool sprays_today(const SprayRule& rule, const std::optional<double>& temperature) {
        if (spray_days_left > 0) {
            --spray_days_left;
            return rule.kill > 0;
        }
        if (temperature) degree_days += std::max(0.0, *temperature - rule.base);
        // Tenths of a degree that add up to the threshold on paper may fall just short in binary.
        if (rule.kill > 0 && degree_days >= rule.degree_days - 1e-9) *this = {0, rule.days};
        return false;
    }
};

/// The sprays at work on a day. Moves the T-sum on by that day.
inline std::vector<Spray> sprays_on(int day, const Parameters& parameters, const Rates& rates,
                                    TemperatureSum& sum) {
    std::vector<Spray> sprays;
    for (const Spray& spray : parameters.spray) {
        if (day >= spray.day && day < spray.day + spray.days) sprays.push_back(spray);
    }
    if (sum.sprays_today(parameters.spray_rule, rates.temperature)) {
        sprays.push_back({.day = day, .kill = parameters.spray_rule.kill});
    }
    return sprays;
}

inline void validate(const Rates& rates, const Parameters& parameters) {
    require("rates.nymph_development", rates.nymph_development, {0, 1});
    require("rates.adult_ageing", rates.adult_ageing, {0, 1});
    require("rates.fecundity", rates.fecundity, fecundities);
    require("rates.survival", rates.survival, chances);
    if (rates.temperature) {
        require("rates.temperature", *rates.temperature, temperatures);
    } else if (parameters.spray_rule.kill > 0) {
        throw InvalidInput{"spray_rule adds up temperatures, so it needs rates.temperature"};
    }
}

}  // namespace padi::detail
