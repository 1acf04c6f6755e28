#pragma once

#include <padi/dispersal/uniform_random.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/engine/world.hpp>
#include <padi/random/chance.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace padi::detail {

/// Picks the plants on which immigrants land, each by its zone's weight.
class LandingSites {
public:
    explicit LandingSites(const Today& today) : today_{today} {
        const std::vector<Zone>& zones = today.parameters.zone;
        if (!today.zone_map.is_bounded() &&
            std::ranges::count(zones, 1.0, &Zone::landing) == std::ssize(zones))
            return;
        double sum = 0;
        for (std::size_t zone = 0; zone <= zones.size(); ++zone) {
            sum = std::fma(zone_numbered(zone, today.parameters).landing,
                           static_cast<double>(today.zone_map.plants_in(zone)), sum);
            up_to_.push_back(sum);
        }
    }

    Position draw(Stream& stream) const {
        if (up_to_.empty()) return UniformRandom::destination({}, today_.parameters.field, stream);
        const auto zone = std::ranges::partition_point(
            up_to_,
            [at = stream.uniform() * up_to_.back()](double sum) { return sum < at || sum == 0; });
        return today_.zone_map.random_plant_in(static_cast<std::size_t>(zone - up_to_.begin()),
                                               stream);
    }

private:
    const Today& today_;
    // The running total of weight × plants, by zone. It is empty if the field is a rectangle in
    // which every weight is 1.
    std::vector<double> up_to_;
};

/// Lands today's immigrants among the tiles' arrivals. One stream serves the whole field,
/// so the tiles' shares are exactly multinomial.
template <class Storage, class Plants>
void immigrate(const Today& today, World<Storage, Plants>& world) {
    const Parameters& parameters = today.parameters;
    if (!world.partition) today.headcount.admit(today.immigrants);

    Stream stream = today.stream(Purpose::immigration, 0);
    const LandingSites sites{today};
    const Chance infective{parameters.immigration.infective_fraction};
    const auto age = static_cast<float>(parameters.immigration.age);
    const auto draw = [&](Stream& words) {
        const Address address = today.tiling.address_of(sites.draw(words));
        const Virus virus = infective.hit_by(words()) ? Virus::infective : Virus::healthy;
        return Traveller{address.tile, {age, address.plant, Stage::winged, virus, 0}};
    };
    std::int64_t own = 0;
    land(world.partition, today.immigrants, stream, draw, [&](const Traveller& immigrant) {
        world.tiles[immigrant.tile].arrivals.push_back(immigrant.aphid);
        ++own;
    });
    // A rank of a split field knows its share of the immigrants only once they have landed.
    if (world.partition) today.headcount.admit(own);
}

}  // namespace padi::detail
