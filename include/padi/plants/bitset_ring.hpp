#pragma once

#include <padi/plants/detail/infection_ring.hpp>

#include <cstdint>
#include <unordered_set>
#include <vector>

namespace padi {

/// The papers' `PlantState`: a bit for each plant that says whether it is infected, and a ring with
/// a list of the plants that ripen on each coming day. The papers let a plant that is bitten twice
/// into the ring twice. Here a hash set of the incubating plants keeps it out.
///
/// It also has `infected`, `for_each_bitten` and `copy_infected`, as `PlantState` describes them.
class BitsetRing : private detail::InfectionRing {
public:
    /// Makes so many healthy `plants`, which may incubate for up to `incubation_days`, 1 or more.
    /// The `arena` is for padi's own use, so leave it out.
    BitsetRing(std::uint32_t plants, int incubation_days, const detail::SharedArena& arena = {})
        : InfectionRing{plants, incubation_days, arena} {}

    /// \cond
    using InfectionRing::copy_infected;
    using InfectionRing::for_each_bitten;
    using InfectionRing::infected;
    using InfectionRing::infected_bits;
    /// \endcond

    /// Returns whether the plant is incubating or infected. Its number is not checked.
    bool bitten(std::uint32_t plant) const {
        return infected(plant) || incubating_.contains(plant);
    }

    /// Makes a healthy plant infected after `days` calls of `ripen`, from 1 to `incubation_days`.
    void incubate(std::uint32_t plant, int days) {
        InfectionRing::incubate(plant, days);
        incubating_.insert(plant);
    }

    /// Lets a day pass, and returns the plants that became infected, in rising order.
    std::vector<std::uint32_t> ripen() {
        std::vector<std::uint32_t> due = InfectionRing::ripen();
        for (const std::uint32_t plant : due) incubating_.erase(plant);
        return due;
    }

private:
    std::unordered_set<std::uint32_t> incubating_;
};

}  // namespace padi
