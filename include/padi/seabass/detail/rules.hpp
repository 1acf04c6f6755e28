#pragma once

#include <padi/detail/unfused.hpp>
#include <padi/seabass/parameters.hpp>

#include <algorithm>
#include <cmath>

/// The model's formulas, which both simulators follow.
namespace padi::detail::seabass {

using padi::seabass::Parameters;

inline const Parameters& validated(const Parameters& farm) {
    validate(farm);
    return farm;
}

inline double settlement_chance(const Parameters& farm, double hosts) {
    return hosts > 0 ? unfused_product(farm.settlement, hosts / (hosts + farm.half_saturation)) : 0;
}

/// How strongly hosts attract larvae. One host's pull is 1 + aggregation × (burden / tolerated)²,
/// so a group's pull follows from its size and the sum of its squared burdens.
class Attraction {
public:
    explicit Attraction(const Parameters& farm)
        : per_square_{farm.aggregation / (farm.tolerated * farm.tolerated)} {}

    double of(double hosts, double squared_burdens) const {
        return hosts + unfused_product(per_square_, squared_burdens);
    }

private:
    double per_square_;
};

inline double host_survival(const Parameters& farm, int burden) {
    const double excess = std::clamp(
        static_cast<double>(burden - farm.tolerated) / (farm.lethal - farm.tolerated), 0.0, 1.0);
    return unfused_product(1 - farm.natural_mortality, 1 - unfused_product(excess, excess));
}

inline double parasite_survival(const Parameters& farm, double temperature) {
    const double warming = std::pow(farm.death_q10, (temperature - 20) / 10);
    return 1 - std::min(1.0, unfused_product(farm.death_at_20, warming));
}

/// The variance of the burdens over their mean, with the hosts as the whole population.
inline double dispersion(double hosts, double parasites, double squared_burdens) {
    return parasites > 0 ? std::max(0.0, squared_burdens / parasites - parasites / hosts) : 0;
}

}  // namespace padi::detail::seabass
