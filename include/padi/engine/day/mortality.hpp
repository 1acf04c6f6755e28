#pragma once

#include <padi/census.hpp>
#include <padi/detail/unfused.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/engine/day/trials.hpp>
#include <padi/random/chance.hpp>

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

namespace padi::detail {

/// Death by spray or weather. One word decides both: the lowest words are a spray's, the next the
/// weather's share of those that the sprays spare.
class Mortality {
public:
    struct Risk {
        Chance sprayed;
        Chance dies;  ///< of either cause
    };

    [[gnu::noinline]] Mortality(const Today& today, const TileShape& shape)
        : shape_{shape}, survival_{today.rates.survival} {
        const Area tile = shape.area();
        for (const Spray& spray : today.sprays) {
            const Area area = spray.area.value_or(tile);
            if (area.contains({tile.x0, tile.y0}) && area.contains({tile.x1 - 1, tile.y1 - 1})) {
                spared_ = unfused_product(spared_, 1 - spray.kill);
            } else if (area.x0 < tile.x1 && tile.x0 < area.x1 && area.y0 < tile.y1 &&
                       tile.y0 < area.y1) {
                partial_.push_back({area, 1 - spray.kill});
            }
        }
        double least_spared = spared_;
        for (const Patch& patch : partial_)
            least_spared = unfused_product(least_spared, patch.spared);
        worst_ = risk(least_spared);
    }

    /// No word that misses this chance kills any aphid in the tile.
    Chance at_most() const { return worst_.dies; }

    /// Whether the words that hit `at_most` differ in what they do.
    bool graded() const {
        return !partial_.empty() || (!worst_.sprayed.never() && worst_.sprayed < worst_.dies);
    }

    /// The risk on every plant of the tile, unless a spray covers only some of them.
    std::optional<Risk> even_risk() const {
        return partial_.empty() ? std::optional{worst_} : std::nullopt;
    }

    /// Gives each aphid there at dawn its word.
    Trials trials(const Today& today, GapCache& gaps) const {
        return {today,     shape_.index(), {Purpose::mortality, Purpose::mortality_hits},
                at_most(), graded(),       gaps};
    }

    bool strikes(std::uint32_t plant, std::uint32_t word, Census& census) const {
        if (!at_most().hit_by(word)) return false;
        const Risk here = partial_.empty() ? worst_ : risk_at(shape_.position_of(plant));
        census.killed += here.sprayed.hit_by(word);
        census.deaths += here.dies.hit_by(word);
        return here.dies.hit_by(word);
    }

private:
    struct Patch {
        Area area;
        double spared;
    };

    Risk risk(double spared) const {
        return {Chance{1 - spared}, Chance{std::fma(-spared, survival_, 1.0)}};
    }

    [[gnu::noinline]] Risk risk_at(Position position) const {
        double spared = spared_;
        for (const Patch& patch : partial_) {
            if (patch.area.contains(position)) spared = unfused_product(spared, patch.spared);
        }
        return risk(spared);
    }

    const TileShape& shape_;
    double survival_;
    double spared_ = 1;           // by the sprays that cover the whole tile
    std::vector<Patch> partial_;  // the sprays that cover some of it
    Risk worst_;
};

}  // namespace padi::detail
