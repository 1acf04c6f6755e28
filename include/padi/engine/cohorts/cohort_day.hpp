#pragma once

#include <padi/engine/cohorts/breeding.hpp>
#include <padi/engine/cohorts/dying.hpp>
#include <padi/engine/cohorts/feeding.hpp>
#include <padi/engine/cohorts/infected_plants.hpp>
#include <padi/engine/cohorts/moving.hpp>
#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/ageing.hpp>
#include <padi/engine/day/feeding.hpp>
#include <padi/engine/day/mortality.hpp>
#include <padi/engine/day/movement.hpp>
#include <padi/engine/day/scratch.hpp>
#include <padi/engine/tile.hpp>
#include <padi/storage/cohorts.hpp>

namespace padi::detail {

/// The same day as `scalar_day`, for Cohorts, with the same result.
///
/// It takes the whole tile through one process after another. Each process has its own stream and
/// meets the aphids in the same order as in the scalar day, so it makes the same draws. Most
/// processes visit only the cohorts, or the few aphids to which something happens.
template <class Kernel, class Plants>
void cohort_day(const Today& today, const Kernel& kernel, const CohortKernels& kernels,
                Tile<Cohorts, Plants>& tile, Scratch& scratch) {
    const Mortality mortality{today, tile.shape, tile.zones};
    const Ageing ageing{today.rates};
    Movement<Kernel, Plants> movement{today, kernel, tile};
    Feeding<Plants> feeding{today, Purpose::feeding, tile};
    CohortPass pass{today, kernels, tile, scratch};

    if (tile.any_infected) note_infected_plants(pass, tile.newly_infected);
    count_crowds(pass, ageing);
    strike(pass, mortality);
    age(pass, ageing);
    give_birth(pass, ageing);
    move(pass, movement);
    feed(pass, feeding);
    count_stages(pass);
}

}  // namespace padi::detail
