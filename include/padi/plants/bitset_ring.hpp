#pragma once

#include <padi/plants/detail/infection_ring.hpp>

#include <cstdint>
#include <unordered_set>
#include <vector>

namespace padi {

/// The papers' infected bit and ring of lists. They let a twice-bitten plant into the ring twice;
/// here a set of the incubating plants keeps it out.
class BitsetRing : private detail::InfectionRing {
public:
    BitsetRing(std::uint32_t plants, int incubation_days, const detail::SharedArena& arena = {})
        : InfectionRing{plants, incubation_days, arena} {}

    using InfectionRing::copy_infected;
    using InfectionRing::for_each_bitten;
    using InfectionRing::infected;
    using InfectionRing::infected_bits;

    bool bitten(std::uint32_t plant) const {
        return infected(plant) || incubating_.contains(plant);
    }

    void incubate(std::uint32_t plant, int days) {
        InfectionRing::incubate(plant, days);
        incubating_.insert(plant);
    }

    std::vector<std::uint32_t> ripen() {
        std::vector<std::uint32_t> due = InfectionRing::ripen();
        for (const std::uint32_t plant : due) incubating_.erase(plant);
        return due;
    }

private:
    std::unordered_set<std::uint32_t> incubating_;
};

}  // namespace padi
