#pragma once

#include <padi/dispersal/concept.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/engine/day/trials.hpp>
#include <padi/engine/tile.hpp>
#include <padi/random/chance.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>

namespace padi::detail {

/// Decides which aphids leave their plants, and where they land.
template <class Kernel, class Plants>
class Movement {
public:
    Movement(const Today& today, const Kernel& kernel, Ground<Plants>& ground)
        : today_{today},
          kernel_{kernel},
          ground_{ground},
          shape_{ground.shape},
          exists_{ground.zones.exists()},
          anywhere_inside_{today.zone_map.is_bounded() && is_uniform(kernel)},
          chances_{chances(today.parameters.dispersal)},
          at_most_{std::max({chances_[0], chances_[1], chances_[2], chances_[3]})},
          choosy_{std::min({chances_[0], chances_[1], chances_[2], chances_[3]}) < at_most_},
          landing_{today.stream(Purpose::landing, shape_.index())} {}

    /// The greatest chance of leaving. An aphid whose word misses it stays on its plant.
    Chance at_most() const { return at_most_; }

    /// Whether the chance of leaving depends on the virus in the aphid or in its plant.
    bool choosy() const { return choosy_; }

    /// Returns the trials that give a word to each survivor and newborn.
    Trials trials(GapCache& gaps) const {
        return {today_,   shape_.index(), {Purpose::leaving, Purpose::leaving_hits},
                at_most_, choosy_,        gaps};
    }

    bool leaves(const AphidRecord& aphid, std::uint32_t word) const {
        return at_most_.hit_by(word) && (!choosy_ || chance_for(aphid).hit_by(word));
    }

    Chance chance_for(const AphidRecord& aphid) const {
        return chance_for(aphid.virus != Virus::healthy, ground_.infected(aphid.plant));
    }
    Chance chance_for(bool carrier, bool on_infected) const {
        return chances_[2U * carrier + on_infected];
    }

    /// Where the kernel sends an aphid that leaves its plant.
    Position target_of(const AphidRecord& aphid) {
        if (anywhere_inside_) return today_.zone_map.random_plant(landing_);
        return kernel_.destination(shape_.position_of(aphid.plant), today_.parameters.field,
                                   landing_);
    }

    /// Does `target_of` for several aphids, replacing each position by its target.
    void aim(std::span<Position> places) {
        if (!anywhere_inside_)
            return aim_all(kernel_, Movers{places}, today_.parameters.field, landing_);
        for (Position& place : places) place = today_.zone_map.random_plant(landing_);
    }

    /// The dispersal kernel's table of single steps, or null if the kernel makes longer jumps.
    const Steps* steps() const { return steps_of(kernel_); }

    /// Moves the aphid, and returns whether it is still in this tile.
    bool lands_here(AphidRecord& aphid, Position target) {
        if (shape_.contains(target) && exists_(shape_.plant_at(target))) [[likely]] {
            aphid.plant = shape_.plant_at(target);
            return true;
        }
        const std::optional<std::uint32_t> plant = cross_border(aphid, target);
        aphid.plant = plant.value_or(0);
        return plant.has_value();
    }

private:
    static std::array<Chance, 4> chances(const Dispersal& dispersal) {
        const auto times = [&](double factor) {
            return Chance{dispersal.move_probability * factor};
        };
        const Leaving& leaving = dispersal.leaving;
        return {times(leaving.healthy_on_healthy), times(leaving.healthy_on_infected),
                times(leaving.carrier_on_healthy), times(leaving.carrier_on_infected)};
    }

    /// Handles a target that is not a plant of this tile. Returns a plant if the field's edge sends
    /// the aphid back into the tile, and nothing if the aphid emigrates or goes to another tile.
    [[gnu::noinline]] std::optional<std::uint32_t> cross_border(AphidRecord aphid,
                                                                Position target) {
        const std::optional<Position> landed = apply_edges(target, today_.parameters.field);
        if (!landed || !today_.zone_map.has_plant_at(*landed)) {
            ++ground_.census.emigrants;
            return std::nullopt;
        }
        const Address address = today_.tiling.address_of(*landed);
        if (address.tile == shape_.index()) return address.plant;
        aphid.plant = address.plant;
        ground_.leavers.push_back({address.tile, aphid});
        return std::nullopt;
    }

    const Today& today_;
    const Kernel& kernel_;
    Ground<Plants>& ground_;
    TileShape shape_;
    TileZones::Exists exists_;
    bool anywhere_inside_;  // whether targets are drawn uniformly from the plants within a boundary
    std::array<Chance, 4> chances_;
    Chance at_most_;
    bool choosy_;
    Stream landing_;
};

}  // namespace padi::detail
