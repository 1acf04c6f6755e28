#pragma once

#include <padi/dispersal/concept.hpp>
#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/movement.hpp>
#include <padi/engine/tiling.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// Puts an aphid on another plant of its tile.
inline void land(CohortView aphids, std::size_t index, std::uint32_t plant, InfectedBits infected) {
    aphids.set_plant(index, plant);
    aphids.set_state(index, State::moved(aphids.state(index)) | on_infected_bit(plant, infected));
}

/// Single steps within one tile. Away from its border a step only adds to the plant's number.
class StepsInTile {
public:
    explicit StepsInTile(const TileShape& shape)
        : plants_{shape.width() < 3 ? 0 : shape.plants()},
          per_column_{~std::uint64_t{0} / shape.width() + 1} {
        for (std::size_t k = 0; k < strides_.size(); ++k) {
            const Position offset = Steps::offsets[k];
            strides_[k] = static_cast<std::uint32_t>(offset.y * shape.width() + offset.x);
        }
    }

    /// Moves each of the `movers` by its entry in `steps`, and stops at the first that might leave
    /// the tile or the field. Returns how many aphids it moved.
    [[gnu::noinline]] std::size_t take(CohortView all, std::span<const std::uint32_t> movers,
                                       const std::uint32_t* steps, InfectedBits infected,
                                       TileZones::Exists exists) const {
        return all.specialised([&, tile = *this](CohortView aphids) {
            std::size_t k = 0;
            for (; k < movers.size(); ++k) {
                const std::uint32_t from = aphids.plant(movers[k]);
                const std::uint32_t to = from + tile.strides_[steps[k]];
                if (to >= tile.plants_ || tile.ends_a_row(from) || !exists(to)) [[unlikely]]
                    break;
                land(aphids, movers[k], to, infected);
            }
            return k;
        });
    }

private:
    /// Whether a plant is the first or last of its row. Modulo 2⁶⁴ the product is proportional to
    /// the next plant's column, so the test for column 0 or 1 needs no division.
    bool ends_a_row(std::uint32_t plant) const {
        return (plant + 1) * per_column_ < 2 * per_column_;
    }

    std::uint32_t plants_;  // 0 in a tile so narrow that every plant ends a row
    std::uint64_t per_column_;
    std::array<std::uint32_t, Steps::offsets.size()> strides_{};
};

/// Writes the position of each of the `movers` into `places`.
[[gnu::noinline]] inline void find_places(CohortView all, const std::uint32_t* movers,
                                          std::span<Position> places, const TileShape shape) {
    all.specialised([&](CohortView aphids) {
        for (Position& place : places) place = shape.position_of(aphids.plant(*movers++));
    });
}

/// Lands the `movers` on their `targets`, and stops at the first target that is not a plant of the
/// tile. Returns how many landed.
[[gnu::noinline]] inline std::size_t land_inside(CohortView all, const std::uint32_t* movers,
                                                 std::span<const Position> targets,
                                                 const TileShape shape, InfectedBits infected,
                                                 TileZones::Exists exists) {
    return all.specialised([&](CohortView aphids) {
        std::size_t k = 0;
        for (; k < targets.size() && shape.contains(targets[k]); ++k) {
            const std::uint32_t plant = shape.plant_at(targets[k]);
            if (!exists(plant)) break;
            land(aphids, movers[k], plant, infected);
        }
        return k;
    });
}

/// Moves a tile's aphids to their new plants, and removes the aphids that leave the tile.
template <class Kernel, class Plants>
class CohortMoves {
public:
    /// The tile must hold an aphid.
    CohortMoves(CohortPass& pass, Movement<Kernel, Plants>& movement)
        : pass_{pass},
          movement_{movement},
          urges_{movement.trials(pass.scratch.leaving_gaps)},
          cohorts_{pass.store} {}

    void run() {
        const Steps* steps = movement_.steps();
        pass_.for_each_batch(urges_, [&](std::size_t first, std::span<std::uint32_t> movers) {
            if (movement_.choosy()) movers = willing(first, movers);
            if (steps) {
                step(first, movers, *steps);
            } else {
                jump(first, movers);
            }
        });
        pass_.store.columns.resize(leavers_.finish(pass_.aphids(), pass_.size()));
    }

private:
    /// The `restless` aphids have hit the greatest chance of leaving. Returns those that also hit
    /// their own chance. Here and below, indices are relative to the aphid `first`.
    std::span<std::uint32_t> willing(std::size_t first, std::span<std::uint32_t> restless) {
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

    /// Moves aphids with any dispersal kernel.
    void jump(std::size_t first, std::span<const std::uint32_t> movers) {
        const CohortView aphids = pass_.aphids() + first;
        std::array<Position, 128> places;
        while (!movers.empty()) {
            const std::span targets{places.data(), std::min(movers.size(), places.size())};
            find_places(aphids, movers.data(), targets, pass_.shape);
            movement_.aim(targets);
            for (std::size_t k = 0; k < targets.size(); ++k) {
                if (pass_.shape.contains(targets[k]))
                    k += land_inside(aphids, &movers[k], targets.subspan(k), pass_.shape,
                                     pass_.infected, pass_.exists);
                if (k < targets.size()) approach_border(first + movers[k], targets[k]);
            }
            movers = movers.subspan(targets.size());
        }
    }

    /// Moves aphids with a kernel of single steps, which takes one word of the landing stream for
    /// each mover.
    void step(std::size_t first, std::span<const std::uint32_t> movers, const Steps& steps) {
        const CohortView aphids = pass_.aphids() + first;
        const StepsInTile inside{pass_.shape};
        std::uint32_t* const chosen = pass_.words.data();
        pass_.kernels.choose(steps.choice, step_words_.take(movers.size(), pass_.words),
                             movers.size(), chosen);
        for (std::size_t k = 0; k < movers.size(); ++k) {
            k += inside.take(aphids, movers.subspan(k), chosen + k, pass_.infected, pass_.exists);
            if (k == movers.size()) break;
            const Position from = pass_.shape.position_of(aphids.plant(movers[k]));
            approach_border(first + movers[k], Steps::after(from, chosen[k]));
        }
    }

    /// Moves one aphid whose target may lie outside the tile or the field.
    void approach_border(std::size_t index, Position target) {
        const CohortView aphids = pass_.aphids();
        if (pass_.shape.contains(target) && pass_.exists(pass_.shape.plant_at(target)))
            return land(aphids, index, pass_.shape.plant_at(target), pass_.infected);
        Cohort& cohort = cohorts_.of(index);
        AphidRecord aphid = cohort.member(0, aphids.state(index));
        if (movement_.lands_here(aphid, target))
            return land(aphids, index, aphid.plant, pass_.infected);
        cohort.lose(1);
        leavers_.drop(aphids, index);
    }

    CohortPass& pass_;
    Movement<Kernel, Plants>& movement_;
    Trials urges_;
    CohortCursor cohorts_;
    ColumnCloser leavers_;
    WordBatches step_words_{pass_.today.key(Purpose::landing, pass_.shape.index()),
                            pass_.today.fill};
};

template <class Kernel, class Plants>
void move(CohortPass& pass, Movement<Kernel, Plants>& movement) {
    if (pass.size() > 0 && !movement.at_most().never()) CohortMoves{pass, movement}.run();
}

}  // namespace padi::detail
