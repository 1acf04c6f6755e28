#pragma once

#include <padi/census.hpp>
#include <padi/detail/unfused.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/engine/day/trials.hpp>
#include <padi/engine/zones/tile_zones.hpp>
#include <padi/random/chance.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

namespace padi::detail {

/// Death by spray or weather. One random word decides both: the lowest words mean death by a spray,
/// and the next range means that the aphid survived the sprays but died of the weather.
class Mortality {
public:
    struct Risk {
        Chance sprayed;
        Chance dies;  ///< the chance of death by either cause
    };

    [[gnu::noinline]] Mortality(const Today& today, const TileShape& shape, const TileZones& zones)
        : today_{today}, shape_{shape}, zones_{zones} {
        for (const Spray& spray : today.sprays) add(spray);
        double least_spared = spared_;
        for (const Patch& patch : partial_)
            least_spared = unfused_product(least_spared, patch.spared);
        double least_survival = today.in(zones.present().front()).survival;
        even_ = partial_.empty();
        for (const ZoneNumber zone : zones.present()) {
            even_ = even_ && today.in(zone).survival == least_survival;
            least_survival = std::min(least_survival, today.in(zone).survival);
        }
        worst_ = risk(least_spared, least_survival);
    }

    /// The greatest chance of death in the tile. An aphid whose word misses it survives anywhere.
    Chance at_most() const { return worst_.dies; }

    /// Whether an aphid's fate depends on which word hit `at_most`, or on its plant.
    bool graded() const {
        return !even_ || (!worst_.sprayed.never() && worst_.sprayed < worst_.dies);
    }

    /// The risk that all plants of the tile share, or nothing if sprays or zones make it differ.
    std::optional<Risk> even_risk() const { return even_ ? std::optional{worst_} : std::nullopt; }

    /// Returns the trials that give a word to each aphid that is in the tile at dawn.
    Trials trials(const Today& today, GapCache& gaps) const {
        return {today,     shape_.index(), {Purpose::mortality, Purpose::mortality_hits},
                at_most(), graded(),       gaps};
    }

    bool strikes(std::uint32_t plant, std::uint32_t word, Census& census) const {
        if (!at_most().hit_by(word)) return false;
        const Risk here = even_ ? worst_ : risk_on(plant);
        census.killed += here.sprayed.hit_by(word);
        census.deaths += here.dies.hit_by(word);
        return here.dies.hit_by(word);
    }

private:
    struct Patch {
        Area area;
        std::optional<ZoneNumber> zone;
        double spared;
    };

    void add(const Spray& spray) {
        const Area tile = shape_.area();
        Patch patch{spray.area.value_or(tile), std::nullopt, 1 - spray.kill};
        if (!spray.zone.empty()) {
            const auto zone =
                static_cast<ZoneNumber>(number_of_zone(spray.zone, today_.parameters));
            if (std::ranges::count(zones_.present(), zone) == 0) return;
            if (zones_.is_mixed()) patch.zone = zone;
        }
        const Area& area = patch.area;
        if (!patch.zone && area.contains({tile.x0, tile.y0}) &&
            area.contains({tile.x1 - 1, tile.y1 - 1})) {
            spared_ = unfused_product(spared_, patch.spared);
        } else if (area.x0 < tile.x1 && tile.x0 < area.x1 && area.y0 < tile.y1 &&
                   tile.y0 < area.y1) {
            partial_.push_back(patch);
        }
    }

    static Risk risk(double spared, double survival) {
        return {Chance{1 - spared}, Chance{std::fma(-spared, survival, 1.0)}};
    }

    [[gnu::noinline]] Risk risk_on(std::uint32_t plant) const {
        const ZoneNumber zone = zones_.of(plant);
        double spared = spared_;
        for (const Patch& patch : partial_) {
            if (patch.zone.value_or(zone) == zone && patch.area.contains(shape_.position_of(plant)))
                spared = unfused_product(spared, patch.spared);
        }
        return risk(spared, today_.in(zone).survival);
    }

    const Today& today_;
    const TileShape& shape_;
    const TileZones& zones_;
    bool even_;
    double spared_ = 1;           // the chance of surviving the sprays that cover the whole tile
    std::vector<Patch> partial_;  // the sprays that cover only part of the tile
    Risk worst_;
};

}  // namespace padi::detail
