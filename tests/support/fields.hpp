#pragma once

#include "statistics.hpp"

#include <padi/padi.hpp>

#include <doctest/doctest.h>

#include <cstdint>
#include <functional>
#include <vector>

namespace padi::test {

/// Holds any kernel, so that each layout is compiled once.
struct AnyKernel {
    template <DispersalKernel Kernel = NearestNeighbour>
    static AnyKernel of(Kernel kernel = {}) {
        return {[kernel](Position from, const Field& field, Stream& stream) {
            return kernel.destination(from, field, stream);
        }};
    }

    std::function<Position(Position, const Field&, Stream&)> destination = of().destination;
};

/// A kernel that always makes the same jump.
inline AnyKernel jump_by(std::int64_t x, std::int64_t y) {
    return {[x, y](Position from, const Field&, Stream&) {
        return Position{from.x + x, from.y + y};
    }};
}

using Plot = Simulation<PackedColumns, AnyKernel>;

inline Parameters sized(std::int64_t width, std::int64_t height, int tile = 256) {
    Parameters parameters;
    parameters.field = {.width = width, .height = height, .tile = tile};
    return parameters;
}

/// No aphid arrives or moves.
inline Parameters still(std::int64_t width, std::int64_t height, int tile = 256) {
    Parameters parameters = sized(width, height, tile);
    parameters.immigration.days = 0;
    parameters.dispersal.move_probability = 0;
    return parameters;
}

/// No aphid ages, breeds or dies.
inline constexpr Rates idle{};

/// Puts `count` aphids like this one on every plant.
inline void stock(Plot& plot, Aphid aphid, int count = 1) {
    const Field& field = plot.parameters().field;
    for (std::int64_t plant = 0; plant < field.plants() * count; ++plant) {
        aphid.position = {plant % field.width, plant / field.width % field.height};
        plot.add_aphid(aphid);
    }
}

template <class AnySimulation>
std::vector<Aphid> aphids_of(const AnySimulation& simulation) {
    std::vector<Aphid> aphids;
    simulation.for_each_aphid([&](const Aphid& aphid) { aphids.push_back(aphid); });
    return aphids;
}

/// The message of the InvalidInput that `action` throws; empty if it throws none.
template <class Action>
std::string refusal_of(const Action& action) {
    try {
        action();
    } catch (const InvalidInput& refusal) {
        return refusal.what();
    }
    return "";
}

}  // namespace padi::test
