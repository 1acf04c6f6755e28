#pragma once

#include <padi/engine/day/today.hpp>
#include <padi/engine/tile.hpp>
#include <padi/random/chance.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace padi::detail {

/// The virus passes between an aphid and the plant on which it stands.
template <class Plants>
class Feeding {
public:
    Feeding(const Today& today, Purpose purpose, Ground<Plants>& ground)
        : ground_{ground},
          acquisition_{today.parameters.virus.acquisition},
          inoculation_{today.inoculation},
          incubation_{static_cast<std::uint8_t>(today.parameters.virus.aphid_incubation_days)},
          days_passing_{static_cast<std::uint8_t>(today.incubation_days)},
          stream_{today.stream(purpose, ground.shape.index())} {}

    Chance acquisition() const { return acquisition_; }
    Chance inoculation() const { return inoculation_; }

    /// The days of incubation that pass today.
    unsigned days_passing() const { return days_passing_; }

    /// The virus state of an aphid that has just taken up the virus.
    AphidRecord acquired() const { return {0, 0, {}, Virus::incubating, incubation_}; }

    /// The virus state of a healthy aphid after feeding on an infected plant, as far as it is
    /// certain.
    AphidRecord surely_acquired() const {
        return acquisition_.always() ? acquired() : AphidRecord{};
    }

    void feed(AphidRecord& aphid) {
        if (aphid.virus == Virus::incubating) {
            aphid.incubation -= std::min(aphid.incubation, days_passing_);
            if (aphid.incubation == 0) aphid.virus = Virus::infective;
        }
        if (aphid.virus == (ground_.infected(aphid.plant) ? Virus::healthy : Virus::infective)) {
            transmit(aphid);
        }
    }

    /// For an aphid that is healthy on an infected plant, or infective on any other.
    void transmit(AphidRecord& aphid) {
        if (aphid.virus == Virus::healthy) {
            if (!acquisition_.happens(stream_)) return;
            aphid.virus = Virus::incubating;
            aphid.incubation = incubation_;
        } else if (inoculation_.happens(stream_)) {
            bite(aphid.plant, aphid.stage);
        }
    }

    /// An aphid at this stage passes the virus to a plant.
    void bite(std::uint32_t plant, Stage stage) {
        (stage == Stage::winged ? ground_.primary_bites : ground_.secondary_bites).push_back(plant);
    }

private:
    Ground<Plants>& ground_;
    Chance acquisition_;
    Chance inoculation_;
    std::uint8_t incubation_;
    std::uint8_t days_passing_;
    Stream stream_;
};

/// Starts the incubation of the healthy plants among those bitten today. It waits for the day's end
/// so that an immigrant wins a tie, even one that came from another tile and fed last.
template <class Plants>
void settle_bites(Ground<Plants>& ground, int period, const SharedArena& arena) {
    const auto settle = [&](std::vector<std::uint32_t>& bites) {
        // Most are on incubating plants. Without a branch, their look-ups wait for memory together.
        std::size_t fresh = 0;
        for (const std::uint32_t plant : bites) {
            bites[fresh] = plant;
            fresh += !ground.bitten(plant);
        }
        bites.resize(fresh);
        std::int64_t first_bites = 0;
        for (const std::uint32_t plant : bites)
            first_bites += ground.inoculate(plant, period, period, arena);
        bites.clear();
        return first_bites;
    };
    ground.primary_bitten = settle(ground.primary_bites);
    ground.census.plants_incubating += ground.primary_bitten + settle(ground.secondary_bites);
}

}  // namespace padi::detail
