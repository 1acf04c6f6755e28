#pragma once

#include <padi/plants/detail/infection_ring.hpp>

#include <cstdint>

namespace padi {

/// The papers' infected bit and ring of lists, with the second bit for each plant that Hopkins and
/// Morse (1996) considered: whether it has been bitten. The default.
class TwoBitsetRing : private detail::InfectionRing {
public:
    TwoBitsetRing(std::uint32_t plants, int incubation_days, const detail::SharedArena& arena = {})
        : InfectionRing{plants, incubation_days, arena}, bitten_{plants, arena} {}

    using InfectionRing::copy_infected;
    using InfectionRing::for_each_bitten;
    using InfectionRing::infected;
    using InfectionRing::infected_bits;
    using InfectionRing::ripen;

    bool bitten(std::uint32_t plant) const { return bitten_[plant]; }

    void incubate(std::uint32_t plant, int days) {
        InfectionRing::incubate(plant, days);
        bitten_.set(plant);
    }

private:
    detail::PlantBits bitten_;
};

}  // namespace padi
