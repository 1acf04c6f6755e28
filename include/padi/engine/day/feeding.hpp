#pragma once

#include <padi/engine/day/today.hpp>
#include <padi/engine/tile.hpp>
#include <padi/random/chance.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace padi::detail {

/// The chance that a bite passes the virus, in a tile whose zones may differ in it. All aphids
/// there try the greatest chance, and another word then decides whether the plant resists.
class Inoculation {
public:
    Inoculation(const Today& today, Purpose purpose, const TileShape& shape, const TileZones& zones)
        : today_{today}, zones_{zones} {
        double least = 1;
        for (const ZoneNumber zone : zones.present()) {
            least = std::min(least, chance_in(zone));
            most_ = std::max(most_, chance_in(zone));
        }
        if (least < most_) resisting_.emplace(today.key(purpose, shape.index()), today.fill);
    }

    /// The greatest chance in the tile. Where the zones differ it is kept just below 1, because
    /// Cohorts makes a certain bite only once on each plant, and a resisted bite must be tried
    /// again.
    Chance at_most() const { return Chance{resisting_ ? std::min(most_, 1 - 0x1p-32) : most_}; }

    /// Draws whether the plant resists a bite that has already succeeded at the chance `at_most`.
    bool is_resisted(std::uint32_t plant) {
        return resisting_ && !Chance{chance_in(zones_.of(plant)) / most_}.happens(*resisting_);
    }

private:
    double chance_in(ZoneNumber zone) const {
        return std::min(1.0, today_.in(zone).inoculation * today_.zone(zone).susceptibility);
    }

    const Today& today_;
    const TileZones& zones_;
    double most_ = 0;
    std::optional<Stream> resisting_;  // present only if the zones differ in their chance
};

/// The virus passes between an aphid and the plant on which it stands.
template <class Plants>
class Feeding {
public:
    Feeding(const Today& today, Purpose purpose, Ground<Plants>& ground)
        : ground_{ground},
          acquisition_{today.parameters.virus.acquisition},
          by_zone_{today,
                   purpose == Purpose::feeding ? Purpose::resisting : Purpose::arrival_resisting,
                   ground.shape, ground.zones},
          inoculation_{by_zone_.at_most()},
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

    /// Draws whether the virus passes. The aphid must be healthy on an infected plant, or infective
    /// on a plant that is not infected.
    void transmit(AphidRecord& aphid) {
        if (aphid.virus == Virus::healthy) {
            if (!acquisition_.happens(stream_)) return;
            aphid.virus = Virus::incubating;
            aphid.incubation = incubation_;
        } else if (inoculation_.happens(stream_)) {
            bite(aphid.plant, aphid.stage);
        }
    }

    /// Records an infective bite, unless the plant resists it. A winged aphid's bite is primary.
    void bite(std::uint32_t plant, Stage stage) {
        if (by_zone_.is_resisted(plant)) return;
        (stage == Stage::winged ? ground_.primary_bites : ground_.secondary_bites).push_back(plant);
    }

private:
    Ground<Plants>& ground_;
    Chance acquisition_;
    Inoculation by_zone_;
    Chance inoculation_;
    std::uint8_t incubation_;
    std::uint8_t days_passing_;
    Stream stream_;
};

/// Starts the incubation of the healthy plants that were bitten today. This happens at the end of
/// the day so that a primary bite takes precedence over a secondary bite on the same plant, even
/// when the immigrant came from another tile and fed last.
template <class Plants>
void settle_bites(const Today& today, Ground<Plants>& ground) {
    const int period = today.parameters.virus.plant_incubation_days;
    const auto settle = [&](std::vector<std::uint32_t>& bites, bool primary) {
        // Most bites are on plants that are already incubating. Dropping those bites without a
        // branch lets the processor wait for several look-ups at once.
        std::size_t fresh = 0;
        for (const std::uint32_t plant : bites) {
            bites[fresh] = plant;
            fresh += !ground.bitten(plant);
        }
        bites.resize(fresh);
        for (const std::uint32_t plant : bites) {
            if (!ground.inoculate(plant, period, period, today.arena)) continue;
            ZoneChanges& changes = ground.zone_changes[ground.zones.of(plant)];
            ++changes.bitten;
            changes.primary_bitten += primary;
            if (today.parameters.crop.sown) ground.newly_bitten.push_back(plant);
        }
        bites.clear();
    };
    settle(ground.primary_bites, true);
    settle(ground.secondary_bites, false);
}

}  // namespace padi::detail
