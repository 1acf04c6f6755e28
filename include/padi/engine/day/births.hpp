#pragma once

#include <padi/engine/day/crowds.hpp>
#include <padi/engine/day/litters.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/engine/zones/tile_zones.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::detail {

/// Decides the size of each litter and which newborns have wings. Each thread has one such object,
/// which it uses for all its tiles.
class Births {
public:
    void start_day(const Today& today) {
        today_ = &today;
        const AphidBiology& aphid = today.parameters.aphid;
        for (const bool crop : {false, true})
            litters_[crop].start_day(today.on(crop).fecundity, aphid.plant_capacity);
        breeds_wings_ = breeds_wings(today.parameters);
        if (breeds_wings_) tabulate_wings(aphid.winged_offspring);
    }

    void start_tile(const TileZones& zones) {
        zones_ = &zones;
        usual_ = &litters_in(zones.present().front());
        mixed_ = std::ranges::any_of(zones.present(), [&](ZoneNumber zone) {
            return litters_in(zone).fecundity() != usual_->fecundity();
        });
        crowded_ = any() && today_->parameters.aphid.plant_capacity;
    }

    /// Whether an aphid of the tile can give birth today.
    bool any() const { return mixed_ || usual_->fecundity() > 0; }

    /// Whether the size of a litter depends on the parent's plant. If it does not, every litter is
    /// drawn from `usual_litters`.
    bool varies() const { return crowded_ || mixed_; }
    const Choice& usual_litters() { return usual_->among(0); }

    /// Whether a newborn can have wings.
    bool winged() const { return breeds_wings_ && any(); }

    bool needs_count() const { return crowded_ || winged(); }

    /// Returns an empty count of the aphids on each plant. When `needs_count()` is true, the caller
    /// must add all the tile's aphids to it before asking for litters or wings.
    Crowds& start_count(std::uint32_t plants, std::size_t aphids) {
        crowds_.start(plants, aphids, today_->arena);
        return crowds_;
    }

    std::uint32_t litter(std::uint32_t plant, std::uint32_t word) {
        Litters& litters = mixed_ ? litters_in(zones_->of(plant)) : *usual_;
        return litters.among(crowded_ ? crowds_.on(plant) : 0).pick(word);
    }

    /// Replaces each parent's random word by the size of its litter, and returns the sum. Parent i
    /// stands on `plant_of(i)`. Use this only when `varies()` is true.
    template <class PlantOf>
    std::size_t size_litters(std::span<std::uint32_t> words, PlantOf plant_of) {
        if (!mixed_) {
            return usual_->pick_each(words, [plant_of, crowd_on = crowds_.reader()](std::size_t i) {
                return crowd_on(plant_of(i));
            });
        }
        std::size_t born = 0;
        for (std::size_t i = 0; i < words.size(); ++i)
            born += words[i] = litter(plant_of(i), words[i]);
        return born;
    }

    /// Returns a function that says, from a newborn's plant and random word, whether it has wings.
    /// The function needs `winged()` to be true, and is valid only for the current tile.
    auto wings() const {
        return [crowd_on = crowds_.reader(), chances = wing_chances_.data(),
                last = static_cast<std::uint32_t>(wing_chances_.size() - 1)](std::uint32_t plant,
                                                                             std::uint32_t word) {
            return chances[std::min(crowd_on(plant), last)].hit_by(word);
        };
    }

private:
    Litters& litters_in(ZoneNumber zone) { return litters_[today_->zone(zone).crop]; }

    /// The table ends just past the curve's last point, because the curve is flat from there on.
    void tabulate_wings(const Curve& curve) {
        wing_chances_.resize(static_cast<std::size_t>(curve.points().back().temperature) + 2);
        for (std::size_t crowd = 0; crowd < wing_chances_.size(); ++crowd)
            wing_chances_[crowd] = Chance{curve(static_cast<double>(crowd))};
    }

    const Today* today_ = nullptr;
    std::array<Litters, 2> litters_;  // for plants off the crop, then for crop plants
    bool breeds_wings_ = false;
    std::vector<Chance> wing_chances_;  // indexed by the number of aphids on the plant

    // The members below describe the current tile.
    const TileZones* zones_ = nullptr;
    Litters* usual_ = nullptr;
    bool mixed_ = false;  // whether the tile's zones differ in fecundity
    bool crowded_ = false;
    Crowds crowds_;
};

}  // namespace padi::detail
