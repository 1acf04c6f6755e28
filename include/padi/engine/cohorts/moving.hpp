#pragma once

#include <padi/dispersal/concept.hpp>
#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/movement.hpp>
#include <padi/engine/tile.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// Takes the aphids of a tile that move to their new plants, and removes those that leave it.
template <class Kernel, class Plants>
class CohortMoves {
public:
    /// The tile must hold an aphid.
    CohortMoves(CohortPass& pass, Movement<Kernel, Plants>& movement, const Ground<Plants>& ground)
        : pass_{pass},
          movement_{movement},
          plants_{ground.any_infected ? &*ground.plants : nullptr},
          urges_{movement.trials(pass.scratch.leaving_gaps)},
          leavers_{pass.store} {}

    void run() {
        const Steps* steps = movement_.steps();
        for_each_block(pass_.size(), [&](std::size_t first, std::size_t count) {
            const std::span<const std::uint32_t> movers = pick_movers(first, count);
            if (steps) {
                step(first, movers, *steps);
            } else {
                jump(first, movers);
            }
        });
        leavers_.finish();
    }

private:
    /// Those of a block's aphids that leave their plants, counted from its `first`.
    std::span<const std::uint32_t> pick_movers(std::size_t first, std::size_t count) {
        const std::span<std::uint32_t> restless = pass_.hits_among(count, urges_);
        if (!movement_.choosy()) return restless;
        const CohortView aphids = pass_.aphids() + first;
        std::size_t movers = 0;
        for (const std::uint32_t i : restless) {
            const unsigned state = aphids.state(i);
            const Chance chance = movement_.chance_for((state & State::carrier) != 0,
                                                       (state & State::on_infected) != 0);
            restless[movers] = i;
            movers += chance.hit_by(urges_.word_of_hit(i));
        }
        return restless.first(movers);
    }

    /// For any kernel.
    void jump(std::size_t first, std::span<const std::uint32_t> movers) {
        const CohortView aphids = pass_.aphids() + first;
        const TileShape shape = pass_.shape;
        while (!movers.empty()) {
            const std::span targets{targets_.data(), std::min(movers.size(), targets_.size())};
            for (std::size_t k = 0; k < targets.size(); ++k) {
                targets[k] = shape.position_of(aphids.plant(movers[k]));
            }
            movement_.aim(targets);
            for (std::size_t k = 0; k < targets.size(); ++k) {
                if (shape.contains(targets[k])) [[likely]] {
                    land(aphids, movers[k], shape.plant_at(targets[k]));
                } else {
                    approach_border(first + movers[k], targets[k]);
                }
            }
            movers = movers.subspan(targets.size());
        }
    }

    /// For a kernel of single steps. Away from the border a step only adds to the plant's number.
    void step(std::size_t first, std::span<const std::uint32_t> movers, const Steps& steps) {
        const CohortView aphids = pass_.aphids() + first;
        const TileShape shape = pass_.shape;
        std::array<std::uint32_t, Steps::offsets.size()> strides{};
        for (std::size_t k = 0; k < strides.size(); ++k) {
            strides[k] = static_cast<std::uint32_t>(Steps::offsets[k].y * shape.width() +
                                                    Steps::offsets[k].x);
        }
        std::uint32_t* const chosen = pass_.words.data();
        pass_.kernels.choose(steps.choice, step_words_.take(movers.size(), pass_.words),
                             movers.size(), chosen);
        for (std::size_t k = 0; k < movers.size(); ++k) {
            const std::uint32_t plant = aphids.plant(movers[k]);
            if (shape.surrounds(plant)) [[likely]] {
                land(aphids, movers[k], plant + strides[chosen[k]]);
            } else {
                approach_border(first + movers[k],
                                Steps::after(pass_.shape.position_of(plant), chosen[k]));
            }
        }
    }

    void land(CohortView aphids, std::size_t index, std::uint32_t plant) const {
        aphids.set_plant(index, plant);
        aphids.set_state(index,
                         State::moved(aphids.state(index), plants_ && plants_->infected(plant)));
    }

    /// For an aphid whose target may lie outside the tile.
    [[gnu::noinline]] void approach_border(std::size_t index, Position target) {
        const CohortView aphids = pass_.aphids();
        AphidRecord aphid = leavers_.cohort_of(index).member(0, aphids.state(index));
        if (movement_.lands_here(aphid, target)) {
            land(aphids, index, aphid.plant);
        } else {
            leavers_.remove(index);
        }
    }

    CohortPass& pass_;
    Movement<Kernel, Plants>& movement_;
    const Plants* plants_;  // null while none is infected
    Trials urges_;
    AphidRemover leavers_;
    WordBatches step_words_{pass_.today.key(Purpose::landing, pass_.shape.index()),
                            pass_.today.fill};
    std::array<Position, 64> targets_;
};

/// Survivors and newborns move.
template <class Kernel, class Plants>
void move(CohortPass& pass, Movement<Kernel, Plants>& movement, const Ground<Plants>& ground) {
    if (pass.size() > 0 && !movement.at_most().never()) CohortMoves{pass, movement, ground}.run();
}

}  // namespace padi::detail
