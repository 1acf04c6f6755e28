#pragma once

#include <padi/io/geotiff.hpp>
#include <padi/runner/results.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

// The rasters that need a run's plan or history as well as the present state of its field.
namespace padi::scenarios {

/// The plants in each block, or only those of the crop.
inline Grid plants_by_block(const Plan& plan, std::int64_t block, bool only_crop) {
    const Parameters& parameters = plan.parameters();
    Grid plants{parameters.field, block};
    // Counts the plants from `first` up to `end` in each of `rows` rows, all in one row of blocks.
    const auto add = [&](std::int64_t row, std::int64_t first, std::int64_t end,
                         std::int64_t rows) {
        for (std::int64_t next = 0; first < end; first = next) {
            next = std::min(end, (first / block + 1) * block);
            plants(first / block, row / block) += static_cast<std::uint32_t>((next - first) * rows);
        }
    };
    const Field& field = parameters.field;
    for (std::int64_t row = 0; plan.zone_map->is_plain() && row < field.height; row += block)
        add(row, 0, field.width, std::min(block, field.height - row));
    for (const detail::ZoneMap::Run& run : plan.zone_map->runs()) {
        if (!only_crop || detail::zone_numbered(run.zone, parameters).crop)
            add(run.row, run.first, run.end, 1);
    }
    return plants;
}

/// Marks the blocks that have no plant.
inline void mask_outside(const Plan& plan, Grid& grid) {
    const Grid plants = plants_by_block(plan, grid.block(), false);
    std::ranges::transform(
        grid.values(), plants.values(), &grid(0, 0),
        [](std::uint32_t value, std::uint32_t count) { return count > 0 ? value : no_data; });
}

/// The mean yield loss so far of each block's crop plants, stored as `Samples::reals`. A block
/// without crop plants holds NaN.
inline Grid yield_loss_map(const Results& results, std::int64_t block) {
    const Plan& plan = *results.plan;
    Grid grid = plants_by_block(plan, block, true);
    std::vector<double> lost(grid.values().size());
    for (const FieldDay& day : results.field_days) {
        for (const Position plant : unpack_plants(day.bitten, plan.parameters().field)) {
            const detail::ZoneNumber zone = plan.zone_map->zone_at(plant);
            if (zone == detail::outside_field ||
                !detail::zone_numbered(zone, plan.parameters()).crop)
                continue;
            lost[static_cast<std::size_t>(plant.y / block * grid.columns() + plant.x / block)] +=
                day.damage;
        }
    }
    std::ranges::transform(lost, grid.values(), &grid(0, 0), [](double sum, std::uint32_t plants) {
        return std::bit_cast<std::uint32_t>(plants > 0 ? static_cast<float>(sum / plants)
                                                       : std::numeric_limits<float>::quiet_NaN());
    });
    return grid;
}

}  // namespace padi::scenarios
