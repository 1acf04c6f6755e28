#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>

#include <cstdint>

namespace padi::seabass {

/// The settings of a fish farm and its parasite. Members are named like the keys under `[seabass]`,
/// and chances are for one step of two days. A fish's burden is its number of parasites.
///
/// `classes` and `lethal` are from Langlais et al. (2002). The other defaults are not fitted to any
/// data, and are no advice to fish farmers.
struct Parameters {
    /// The seed of the random draws of `Stochastic`.
    std::uint64_t seed = 1;
    /// Which of the seed's independent runs this is.
    std::uint32_t replicate = 0;

    /// The number of fish at the start, from 1 to 10⁷. `hosts` × `classes` may be at most 2 × 10⁸.
    int hosts = 5000;
    /// The parasite's age classes of two days each, from 2 to 100. The last class is the adults.
    int classes = 10;
    /// The greatest burden that does a fish no harm, from 1 to `lethal` − 1.
    int tolerated = 400;
    /// The burden that no fish survives, from 2 to 10,000.
    int lethal = 800;
    /// The chance that a fish dies in a step whatever its burden, from 0 to 1.
    double natural_mortality = 0.0008;
    /// The chance that a parasite dies in a step at 20 °C, from 0 to 1.
    double death_at_20 = 0.05;
    /// The factor on `death_at_20` for each 10 °C warmer, from 0.01 to 100.
    double death_q10 = 2;
    /// The eggs that an adult lays in a step for each °C above `base`, from 0 to 100.
    double eggs_per_degree = 0.08;
    /// The temperature below which no egg is laid or develops, from −90 to 60 °C.
    double base = 8;
    /// The chance that an egg survives a step, from 0 to 1.
    double egg_survival = 0.8;
    /// The degree-days above `base` from laying to hatching, from 0 to 1000.
    double hatch_degree_days = 60;
    /// The mean number of larvae that come in from the sea in a step, from 0 to 10¹².
    double supply = 2000;
    /// The chance that a larva settles when fish are plentiful, from 0 to 1.
    double settlement = 0.6;
    /// The number of fish at which a larva has half that chance, from 0 to 10¹².
    double half_saturation = 2000;
    /// The extra pull on larvae of a fish with the `tolerated` burden, from 0 to 10⁶. At 0, larvae
    /// settle on all fish alike.
    double aggregation = 2;

    /// Two values are equal if all their members are equal.
    bool operator==(const Parameters&) const = default;
};

}  // namespace padi::seabass

namespace padi::detail {

/// The ranges keep every count exact in a double. At most 10¹¹ adults lay 100 eggs a degree, over
/// at most 650 degrees summed across the steps that an egg waits: 6.5 × 10¹⁵, below 2⁵³.
template <MaybeConst<padi::seabass::Parameters> Settings, class Visit>
void for_each_key(Settings& farm, Visit&& visit) {
    visit(Key{"seabass.hosts", {1, 1e7}, "Fish at the start, all free of parasites."}, farm.hosts);
    visit(Key{"seabass.classes", {2, 100}, "Parasite age classes of two days; the last is adult."},
          farm.classes);
    visit(Key{"seabass.tolerated", {1, 9999}, "Greatest burden that does a fish no harm."},
          farm.tolerated);
    visit(Key{"seabass.lethal", {2, 10000}, "Burden that no fish survives."}, farm.lethal);
    visit(Key{"seabass.natural_mortality", chances, "Chance per step that a fish dies anyway."},
          farm.natural_mortality);
    visit(Key{"seabass.death_at_20", chances, "Chance per step that a parasite dies at 20 °C."},
          farm.death_at_20);
    visit(Key{"seabass.death_q10", {0.01, 100}, "Factor on death_at_20 for each 10 °C warmer."},
          farm.death_q10);
    visit(Key{"seabass.eggs_per_degree", {0, 100}, "Eggs per adult, step and °C above the base."},
          farm.eggs_per_degree);
    visit(Key{"seabass.base", temperatures, "°C below which no egg is laid or develops."},
          farm.base);
    visit(Key{"seabass.egg_survival", chances, "Chance that an egg survives a step."},
          farm.egg_survival);
    visit(Key{"seabass.hatch_degree_days", {0, 1000}, "Degree-days from laying to hatching."},
          farm.hatch_degree_days);
    visit(Key{"seabass.supply", {0, 1e12}, "Mean larvae per step that come in from the sea."},
          farm.supply);
    visit(Key{"seabass.settlement", chances, "Chance that a larva settles when fish are plenty."},
          farm.settlement);
    visit(Key{"seabass.half_saturation",
              {0, 1e12},
              "Number of fish at which the chance of settling halves."},
          farm.half_saturation);
    visit(Key{"seabass.aggregation", {0, 1e6}, "Extra pull on larvae at the tolerated burden."},
          farm.aggregation);
}

}  // namespace padi::detail

namespace padi::seabass {

/// Throws InvalidInput if a member of `farm` is out of range, if `tolerated` is not below `lethal`,
/// or if `hosts` × `classes` is over 2 × 10⁸. The message names the keys at fault.
inline void validate(const Parameters& farm) {
    detail::for_each_key(farm, detail::require_in_range);
    if (farm.tolerated >= farm.lethal) {
        throw InvalidInput{detail::join("seabass.tolerated = ", farm.tolerated,
                                        " must be below seabass.lethal = ", farm.lethal)};
    }
    constexpr int most_counts = 200'000'000;  // of two bytes each
    if (farm.hosts > most_counts / farm.classes) {
        throw InvalidInput{detail::join("seabass.hosts = ", farm.hosts,
                                        " is too many for seabass.classes = ", farm.classes,
                                        ": their product may be at most ", most_counts)};
    }
}

}  // namespace padi::seabass
