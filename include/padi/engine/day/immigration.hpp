#pragma once

#include <padi/dispersal/uniform_random.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/engine/tiles.hpp>
#include <padi/random/chance.hpp>

#include <cstdint>

namespace padi::detail {

/// Lands today's immigrants among the tiles' arrivals. One stream serves the whole field,
/// so the tiles' shares are exactly multinomial.
template <class Storage, class Plants>
void immigrate(const Today& today, Tiles<Storage, Plants>& tiles) {
    const Parameters& parameters = today.parameters;
    today.headcount.admit(today.immigrants);

    Stream stream = today.stream(Purpose::immigration, 0);
    const Chance infective{parameters.immigration.infective_fraction};
    const auto age = static_cast<float>(parameters.immigration.age);
    for (std::int64_t landed = 0; landed < today.immigrants; ++landed) {
        const Address address =
            today.tiling.address_of(UniformRandom::destination({}, parameters.field, stream));
        const Virus virus = infective.hit_by(stream()) ? Virus::infective : Virus::healthy;
        tiles[address.tile].arrivals.push_back({age, address.plant, Stage::winged, virus, 0});
    }
}

}  // namespace padi::detail
