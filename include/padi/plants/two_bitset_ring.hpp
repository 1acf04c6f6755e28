#pragma once

#include <padi/plants/detail/infection_ring.hpp>

#include <cstdint>

namespace padi {

/// The default `PlantState`. It is `BitsetRing` with a second bit for each plant in place of the
/// hash set, as Hopkins and Morse (1996) considered. That bit says whether the plant has been
/// bitten.
///
/// It also has `infected`, `ripen`, `for_each_bitten` and `copy_infected`, as `PlantState`
/// describes them.
class TwoBitsetRing : private detail::InfectionRing {
public:
    /// Makes so many healthy `plants`, which may incubate for up to `incubation_days`, 1 or more.
    /// The `arena` is for padi's own use, so leave it out.
    TwoBitsetRing(std::uint32_t plants, int incubation_days, const detail::SharedArena& arena = {})
        : InfectionRing{plants, incubation_days, arena}, bitten_{plants, arena} {}

    /// \cond
    using InfectionRing::copy_infected;
    using InfectionRing::for_each_bitten;
    using InfectionRing::infected;
    using InfectionRing::infected_bits;
    using InfectionRing::ripen;
    /// \endcond

    /// Returns whether the plant is incubating or infected. Its number is not checked.
    bool bitten(std::uint32_t plant) const { return bitten_[plant]; }

    /// Makes a healthy plant infected after `days` calls of `ripen`, from 1 to `incubation_days`.
    void incubate(std::uint32_t plant, int days) {
        InfectionRing::incubate(plant, days);
        bitten_.set(plant);
    }

private:
    detail::PlantBits bitten_;
};

}  // namespace padi
