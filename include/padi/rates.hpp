#pragma once

#include <padi/detail/key.hpp>
#include <padi/parameters.hpp>

#include <algorithm>
#include <optional>

namespace padi {

/// What the weather does to the aphids on one day.
struct Rates {
    double nymph_development = 0;            ///< added to a nymph's age, 0 to 1
    double adult_ageing = 0;                 ///< added to an adult's age, 0 to 1
    double fecundity = 0;                    ///< mean births per adult, 0 to 500
    double survival = 1;                     ///< the chance of living through the day
    std::optional<double> temperature = {};  ///< °C; only the T-sum rule needs it
};

/// The rates at a daily mean temperature in °C: from the curves where set, else from degree-days.
inline Rates rates_at(double temperature, const AphidBiology& aphid) {
    detail::require("temperature", temperature, detail::temperatures);
    const double heat =
        std::max(0.0, std::min(temperature, aphid.upper_temperature) - aphid.base_temperature);
    const auto rate = [&](const std::optional<Curve>& curve, double from_heat) {
        return curve ? (*curve)(temperature) : from_heat;
    };
    return {.nymph_development =
                rate(aphid.nymph_development, std::min(1.0, heat / aphid.nymph_degree_days)),
            .adult_ageing = rate(aphid.adult_ageing, std::min(1.0, heat / aphid.adult_degree_days)),
            .fecundity = rate(aphid.fecundity, heat * aphid.births_per_degree_day),
            .survival = aphid.survival(temperature),
            .temperature = temperature};
}

}  // namespace padi
