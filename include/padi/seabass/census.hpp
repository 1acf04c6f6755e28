#pragma once

namespace padi::seabass {

/// The counts of a fish farm at the end of a step. Those of `Stochastic` are whole and exact, and
/// those of `Deterministic` are expectations.
struct Census {
    /// The days done: 2 after the first step, then 4, 6 and so on.
    double day = 0;
    /// The water's temperature during the step, in °C.
    double temperature = 0;
    /// The fish that are alive.
    double hosts = 0;
    /// The parasites of all ages on living fish.
    double parasites = 0;
    /// The part of `parasites` that is adult, and so lays eggs.
    double adults = 0;
    /// The eggs in the water that have not hatched yet.
    double eggs = 0;
    /// The larvae that settled in this step, even on fish that then died.
    double recruited = 0;
    /// The fish that died in this step.
    double host_deaths = 0;
    /// The variance of the fish's burdens over their mean, or 0 if there is no parasite.
    double dispersion = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const Census&) const = default;
};

}  // namespace padi::seabass
