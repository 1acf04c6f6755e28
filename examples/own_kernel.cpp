// How far does the virus get from one plant, if aphids only walk along their row?

#include "own_kernel.hpp"

#include <padi/padi.hpp>

#include <algorithm>
#include <iostream>

int main() {
    padi::Parameters parameters;
    parameters.immigration.days = 0;
    parameters.dispersal.move_probability = 0.3;
    padi::Simulation<padi::PackedColumns, RowWalk> field{parameters, RowWalk{.reach = 5}};

    const padi::Position source{500, 500};
    field.inoculate(source);
    field.add_aphid({.position = source, .stage = padi::Stage::wingless});
    while (field.day() < 40) field.step(12.0);

    padi::Area patch{source.x, source.y, source.x + 1, source.y + 1};
    field.for_each_bitten_plant([&](const padi::BittenPlant& plant) {
        const auto [x, y] = plant.position;
        patch = {std::min(patch.x0, x), std::min(patch.y0, y), std::max(patch.x1, x + 1),
                 std::max(patch.y1, y + 1)};
    });
    std::cout << "The patch is " << patch.x1 - patch.x0 << " plants long and "
              << patch.y1 - patch.y0 << " row wide.\n";
}
