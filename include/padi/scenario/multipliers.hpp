#pragma once

#include <padi/scenario/keys.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

// What the keys factor.KEY do to a curve or a list.
namespace padi::scenarios {

/// A curve of chances gains a point wherever it crosses 1, so that the cap holds between points
/// too.
inline Curve multiplied(const Curve& curve, double factor, bool chances) {
    std::vector<Curve::Point> points;
    std::optional<Curve::Point> last;
    for (Curve::Point point : curve.points()) {
        point.value *= factor;
        if (chances && last && (last->value < 1) != (point.value < 1)) {
            const double crossing =
                std::fma((1 - last->value) / (point.value - last->value),
                         point.temperature - last->temperature, last->temperature);
            if (crossing > last->temperature && crossing < point.temperature)
                points.push_back({crossing, 1});
        }
        last = point;
        points.push_back({point.temperature, chances ? std::min(point.value, 1.0) : point.value});
    }
    return Curve{std::move(points)};
}

/// Multiplies daily counts. Each day's rounding error is carried to the next day, so that the total
/// is multiplied by the same factor.
inline void multiply(std::vector<std::int64_t>& counts, double factor) {
    double owed = 0;
    for (std::int64_t& count : counts) {
        owed = std::fma(static_cast<double>(count), factor, owed);
        count = static_cast<std::int64_t>(std::floor(owed + 0.5));
        owed -= static_cast<double>(count);
    }
}

inline void multiply(Settings& scenario, const Setting& key, double factor) {
    key.visit([&]<class T>(T& value) {
        if constexpr (std::is_same_v<T, Curve>) {
            value = multiplied(value, factor, key.range.high == 1);
        } else if constexpr (std::is_same_v<T, std::optional<Curve>>) {
            if (value) value = multiplied(*value, factor, key.range.high == 1);
        } else if constexpr (std::is_same_v<T, std::vector<std::int64_t>>) {
            multiply(value, factor);
        } else if constexpr (std::is_same_v<T, TrapValue>) {
            for (TrapCatch& sample : scenario.parameters.immigration.trap) sample.count *= factor;
        }
    });
}

/// Applies the factors to the scenario's parameters, which must be valid and have the trap already
/// scheduled. Returns the scenario as it was before, or null if every factor is 1. Throws
/// InvalidInput for a product that is out of range.
inline std::shared_ptr<const Settings> apply_multipliers(Settings& scenario) {
    std::shared_ptr<const Settings> before;
    for (std::size_t i = 0; i < multiplier_names.size(); ++i) {
        const double factor = scenario.multipliers[i];
        if (factor == 1) continue;
        if (!before) before = std::make_shared<Settings>(scenario);
        multiply(scenario, known_key(scenario, multiplied_key(multiplier_names[i])), factor);
        try {
            detail::validate(scenario.parameters);
        } catch (const InvalidInput& refusal) {
            refuse("with ", multiplier_names[i], " = ", factor, ", ", refusal.what());
        }
    }
    return before;
}

}  // namespace padi::scenarios
