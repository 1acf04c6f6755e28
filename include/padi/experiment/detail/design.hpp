#pragma once

#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/statistics.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>
#include <padi/random/stream.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

// What the methods of sensitivity analysis share in laying out their sets.

namespace padi::experiment::detail {

/// Streams for the analysis itself, under a replicate number that no run can have.
enum class DesignStream : std::uint8_t { design, bootstrap, predictions };

inline Stream stream_for(DesignStream purpose, std::uint64_t seed) {
    return Stream{
        {.seed = seed, .replicate = 0xFFFFFFFF, .purpose = static_cast<std::uint8_t>(purpose)}};
}

inline void check_factor(const Factor& factor) {
    if (!std::isfinite(factor.reference)) {
        throw InvalidInput{join(factor.name, " has the reference ", factor.reference)};
    }
    if (factor.whole && factor.reference != std::round(factor.reference)) {
        throw InvalidInput{join(factor.name, " takes whole numbers, not ", factor.reference)};
    }
    if (!factor.range) return;
    const auto [low, high] = *factor.range;
    const std::string range = join(factor.name, " has the range ", low, " to ", high);
    if (!std::isfinite(high - low) || low >= high) {
        throw InvalidInput{range +
                           ": it must be finite, with the low end first and below the high"};
    }
    if (factor.whole && std::ceil(low) >= std::floor(high)) {
        throw InvalidInput{range + ", which holds fewer than two whole numbers"};
    }
}

inline void require_distinct_names(const auto& factors) {
    for (auto factor = factors.begin(); factor != factors.end(); ++factor) {
        const auto is_twin = [&](const auto& other) { return other.name == factor->name; };
        if (std::any_of(factors.begin(), factor, is_twin))
            throw InvalidInput{join("two factors are named '", factor->name, "'")};
    }
}

inline void check_plan(const SensitivityPlan& plan) {
    require("the number of factors", plan.factors.size(), {1, 1000});
    require("replicates", plan.replicates, {1, most_runs});
    if (plan.samples) require("samples", *plan.samples, {1, most_runs});
    for (const Factor& factor : plan.factors) check_factor(factor);
    require_distinct_names(plan.factors);
}

inline void reserve_sets(const SensitivityPlan& plan, std::size_t sets, Sensitivity& result) {
    const double runs = static_cast<double>(sets) * static_cast<double>(plan.replicates);
    require("the number of runs", runs, {1, most_runs});
    result.sets.reserve(sets);
}

/// The factor's reference value, changed by `percent`. A whole number is rounded, but a change of
/// 10 % moves it by at least 1. A date moves by one day for each 2 %.
inline double moved(const Factor& factor, int percent) {
    if (percent == 0 || factor.day) return factor.reference + percent / 2.0;
    const double value = factor.reference * (100 + percent) / 100;
    if (!factor.whole) return value;
    if (std::abs(percent) < 10 || std::round(value) != factor.reference) return std::round(value);
    return factor.reference + (value > factor.reference ? 1 : -1);
}

/// The range that was given, with whole ends for a whole number.
inline Interval given_range(const Factor& factor) {
    const auto [low, high] = *factor.range;
    // Adding 0 turns the -0 that comes of rounding up into 0.
    return factor.whole ? Interval{std::ceil(low) + 0.0, std::floor(high)} : Interval{low, high};
}

/// The least and the greatest value that a method gives a factor.
inline Interval reach_of(const Factor& factor, Method method) {
    const auto [less, more] = std::minmax({moved(factor, -10), moved(factor, 10)});
    if (!factor.range) return {less, more};
    const auto [low, high] = given_range(factor);
    if (method != Method::oat) return {low, high};
    return {std::clamp(less, low, high), std::clamp(more, low, high)};
}

/// The ranges that Morris and Sobol explore.
inline std::vector<Interval> ranges_of(const SensitivityPlan& plan, Sensitivity& result) {
    std::vector<Interval> ranges;
    for (const Factor& factor : plan.factors) {
        ranges.push_back(reach_of(factor, plan.method));
        if (factor.range) continue;
        if (factor.reference == 0 && !factor.day) {
            throw InvalidInput{
                join(factor.name, " is 0, so 10 % either side is no range: give one")};
        }
        result.notes.push_back(join(factor.name, " was given no range, so it was varied from ",
                                    ranges.back().low, " to ", ranges.back().high, "."));
    }
    return ranges;
}

/// The corners of the ranges. The model checks them all, so that whether it refuses the ranges does
/// not depend on the sample. With more than 12 factors there are too many, so the list has only the
/// corners where at most one factor is at the opposite end from the rest.
inline std::vector<std::vector<double>> corners_of(const std::vector<Interval>& ranges) {
    std::vector<std::vector<double>> corners;
    const std::size_t count = ranges.size();
    const auto add = [&](const auto& is_high) {
        auto& corner = corners.emplace_back();
        for (std::size_t i = 0; i < count; ++i)
            corner.push_back(is_high(i) ? ranges[i].high : ranges[i].low);
    };
    if (count == 0) return corners;
    if (count <= 12) {
        for (std::size_t bits = 0; bits < std::size_t{1} << count; ++bits) {
            add([&](std::size_t i) { return (bits >> i & 1U) != 0; });
        }
        return corners;
    }
    for (std::size_t odd = 0; odd <= count; ++odd) {
        add([&](std::size_t i) { return i == odd; });
        add([&](std::size_t i) { return i != odd; });
    }
    return corners;
}

/// Returns "a = 1, b = 2". The `factors` may be of any type that has a `name`.
inline std::string describe(const auto& factors, std::span<const double> values) {
    std::string text;
    for (std::size_t i = 0; i < values.size(); ++i) {
        text += join(i == 0 ? "" : ", ", factors[i].name, " = ", values[i]);
    }
    return text;
}

template <Model M>
void check_at(const M& model, const auto& factors, std::span<const double> values) {
    try {
        check(model, values);
    } catch (const std::exception& error) {
        throw InvalidInput{join("the analysis would reach ", describe(factors, values),
                                ", which the model refuses: ", error.what())};
    }
}

/// The identity includes a checksum of the sets themselves, so a journal is not resumed after a
/// change in how they are laid out.
inline std::string identity_of(const SensitivityPlan& plan, const std::vector<Set>& sets) {
    std::string bytes;
    for (const Set& set : sets) {
        for (const double value : set.values) bytes += to_bytes(value);
        bytes += to_bytes(std::uint64_t{set.first_replicate});
    }
    return join("sensitivity of seed ", plan.seed, ", column ", plan.column, ", ", sets.size(),
                " sets of ", plan.replicates, " from ", describe(plan.factors, sets[0].values),
                ", checksum ", padi::detail::checksum(bytes));
}

/// Gives each set its outputs.
inline void share_out(const Outputs& outputs, std::size_t replicates, Sensitivity& result) {
    std::size_t index = 0;
    for (Set& set : result.sets) {
        set.outputs.resize(replicates);
        for (double& output : set.outputs) output = outputs.at(index++, 0, 0);
        set.mean = mean_of(set.outputs);
    }
    const double first = result.sets[0].mean;
    const auto is_same = [&](const Set& set) { return set.mean == first; };
    if (std::all_of(result.sets.begin(), result.sets.end(), is_same)) {
        result.notes.push_back(join("The output was ", first,
                                    " for every set: no factor moves it over these values."));
    }
}

}  // namespace padi::experiment::detail
