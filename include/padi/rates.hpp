#pragma once

#include <padi/detail/key.hpp>
#include <padi/parameters.hpp>

#include <algorithm>
#include <optional>

namespace padi {

/// What the weather does to the aphids on one day. `rates_at` works the rates out from a
/// temperature, or a host program may give its own to `Simulation::step`.
struct Rates {
    /// The amount that is added to each nymph's age, from 0 to 1.
    double nymph_development = 0;
    /// The amount that is added to each adult's age, from 0 to 1.
    double adult_ageing = 0;
    /// The mean number of births for each adult, from 0 to 500.
    double fecundity = 0;
    /// The chance that an aphid lives through the day, from 0 to 1.
    double survival = 1;
    /// The day's mean temperature, from −90 to 60 °C. It is needed only by the T-sum rule, by a
    /// crop, and by a `VirusBiology::pace` that is not constant.
    std::optional<double> temperature = {};
};

/// Returns the rates that `Simulation::step` uses at this daily mean `temperature`. Each comes from
/// its curve in `aphid` if that is set, and otherwise from degree-days. Throws InvalidInput unless
/// the temperature is from −90 to 60 °C. The values in `aphid` are not checked.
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
