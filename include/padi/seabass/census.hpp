#pragma once

namespace padi::seabass {

/// The farm at the end of a step. Members are named like the columns. The stochastic simulator's
/// counts are whole and exact; the deterministic one's are expectations.
struct Census {
    double day = 0;          ///< 2 after the first step, then 4, 6, …
    double temperature = 0;  ///< °C during the step
    double hosts = 0;
    double parasites = 0;  ///< on living hosts, of all ages
    double adults = 0;
    double eggs = 0;         ///< not yet hatched
    double recruited = 0;    ///< larvae that settled in this step, also on hosts that then died
    double host_deaths = 0;  ///< in this step
    double dispersion = 0;   ///< the burdens' variance over their mean; 0 without parasites

    bool operator==(const Census&) const = default;
};

}  // namespace padi::seabass
