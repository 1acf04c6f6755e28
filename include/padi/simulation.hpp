#pragma once

#include <padi/aphid.hpp>
#include <padi/census.hpp>
#include <padi/dispersal/concept.hpp>
#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/engine/count_aphids.hpp>
#include <padi/engine/day/day.hpp>
#include <padi/engine/guard.hpp>
#include <padi/engine/validate.hpp>
#include <padi/engine/zones/first_state.hpp>
#include <padi/execution.hpp>
#include <padi/grid.hpp>
#include <padi/parameters.hpp>
#include <padi/plants/concept.hpp>
#include <padi/plants/two_bitset_ring.hpp>
#include <padi/rates.hpp>
#include <padi/storage/concept.hpp>
#include <padi/storage/packed_columns.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace padi {
namespace detail {

/// Lets checkpoints and digests see a simulation's whole state.
struct WorldAccess {
    template <class AnySimulation>
    static auto& world(AnySimulation& simulation) {
        simulation.guard_.may_read();
        return simulation.world_;
    }

    static int threads(const auto& simulation) { return simulation.resources_.threads(); }
};

}  // namespace detail

/// A cereal field with its aphids and the virus. The host program owns the clock and the weather,
/// and may look and intervene between days. The three policies say how aphids are stored, where
/// they move to, and how the plants' health is stored.
///
/// A bad argument throws InvalidInput and changes nothing. An exception from the middle of a change
/// (PopulationLimit, std::bad_alloc, or one from a user's policy) leaves the simulation broken, and
/// so does a move from it. After a day has failed, `day()` and `census()` still tell of the day
/// before. Whatever touches the aphids or plants of a broken simulation throws std::logic_error,
/// until another simulation is assigned to it.
///
/// Several threads may call the `const` members at once. A callback may read the simulation, and
/// gets std::logic_error if it tries to change the aphids, plants or parameters.
template <AphidStorage StoragePolicy = PackedColumns,
          DispersalKernel DispersalPolicy = NearestNeighbour,
          PlantState PlantPolicy = TwoBitsetRing>
class Simulation {
public:
    /// Makes a field before day 0. It is healthy and has no aphids, but for what its zones start
    /// with. Throws InvalidInput if a setting is out of range or contradicts another, and
    /// PopulationLimit if the zones start with more than `execution.max_aphids`.
    explicit Simulation(const Parameters& parameters, DispersalPolicy kernel = DispersalPolicy(),
                        const Execution& execution = {})
        : world_{validated(parameters)}, kernel_{std::move(kernel)} {
        set_execution(execution);
        detail::check_landing(parameters, world_.tiles.zone_map());
        detail::start_zones(world_, execution.max_aphids);
    }

    /// Makes an independent copy, which has the same future as `other` until one of them is
    /// changed.
    Simulation(const Simulation& other)
        : world_{other.world_},
          kernel_{other.kernel_},
          resources_{other.resources_.twin()},
          guard_{other.guard_} {}

    /// Takes over the state of another simulation, which may then only be assigned to or destroyed.
    Simulation(Simulation&&) noexcept(std::is_nothrow_move_constructible_v<DispersalPolicy>) =
        default;

    /// Replaces the whole state and all settings by those of `other`, which also mends a broken
    /// simulation. Throws std::logic_error inside a callback of this simulation.
    Simulation& operator=(Simulation other) {
        guard_.become(other.guard_);
        world_ = std::move(other.world_);
        kernel_ = std::move(other.kernel_);
        resources_ = std::move(other.resources_);
        return *this;
    }

    /// Frees the aphids and plants, and invalidates the references from `census()` and
    /// `parameters()`.
    ~Simulation() = default;

    /// Runs one day at this mean `temperature`, and returns the census at its end. Throws
    /// InvalidInput unless the temperature is from −90 to 60 °C, and PopulationLimit if the day
    /// would pass `Execution::max_aphids`.
    Census step(double temperature) {
        guard_.may_change();
        return step(rates_at(temperature, parameters().aphid));
    }

    /// Runs one day with the host's own `rates`, and returns the census at its end. A crop's curves
    /// still scale the rates. Throws InvalidInput if a rate is out of range, if a temperature is
    /// needed and missing, or after 2²⁴ days. Throws PopulationLimit if the day would pass
    /// `Execution::max_aphids`.
    Census step(const Rates& rates) {
        guard_.may_change();
        detail::validate(rates, parameters());
        detail::require("the day", day(), {0, detail::max_day});
        guard_.all_or_broken([&] { detail::run_day(world_, kernel_, rates, resources_); });
        return census();
    }

    /// Returns the number of days done, which is also the number of the next day.
    int day() const { return world_.totals.day; }

    /// Returns the counts of the aphids and plants as they are now, with the births, deaths and
    /// other events of the last day. The reference lasts as long as the simulation, and its values
    /// follow every change.
    const Census& census() const { return world_.totals.census; }

    /// Returns the present counts of each zone, in the order of `Parameters::zone`. One more entry
    /// comes last, for the plants that are in no zone.
    std::vector<ZoneCensus> zones() const {
        guard_.may_read();
        return world_.zones();
    }

    // Settings

    /// Returns the settings in force. The reference lasts as long as the simulation, but
    /// `set_parameters` invalidates references into its lists and curves.
    const Parameters& parameters() const { return world_.parameters; }

    /// Replaces the settings from the next day on. Throws InvalidInput if a setting is out of
    /// range, contradicts another, or differs in something that is fixed for a run.
    ///
    /// The field's size, tile and spacings and the two incubation periods are fixed. So are the
    /// boundary and the zones, but for their susceptibility and landing. The crop's day, base and
    /// age are fixed once it is sown.
    void set_parameters(const Parameters& next) {
        guard_.may_change();
        detail::check_fixed(parameters(), validated(next), day());
        detail::check_landing(next, world_.tiles.zone_map());
        world_.parameters = Parameters{next};
    }

    /// Replaces the dispersal kernel from the next day on.
    void set_kernel(DispersalPolicy kernel) { kernel_ = std::move(kernel); }

    /// Replaces the threads, the use of vector kernels and the limit on aphids from the next day
    /// on. Throws InvalidInput if a member of `execution` is out of range.
    void set_execution(const Execution& execution) {
        detail::require("threads", execution.threads, {1, 4096});
        detail::require("max_aphids", execution.max_aphids, {0, 0x1p63});
        resources_.scratch.resize(static_cast<std::size_t>(execution.threads));
        resources_.kernels = detail::kernels_for<StoragePolicy>(execution.simd);
        resources_.max_aphids = execution.max_aphids;
    }

    /// Returns Highway's name for the instruction set of the vector kernels in use, such as "AVX2",
    /// or empty text if none are in use. The text lasts as long as the program.
    std::string_view vector_target() const {
        return resources_.kernels ? resources_.kernels->target : "";
    }

    /// Makes room for about this many `aphids`, spread over the field, so that arrays need not
    /// grow. The number is capped at `Execution::max_aphids`, and each tile gets an eighth more
    /// than its share. This changes speed and memory, never a result. Throws InvalidInput unless
    /// the number is from 0 to 10¹³.
    void reserve(double aphids) {
        guard_.may_change();
        detail::require("the aphids to reserve for", aphids, {0, 1e13});
        if (!world_.partition)
            aphids = std::min(aphids, static_cast<double>(resources_.max_aphids));
        world_.tiles.reserve(1.125 * aphids /
                             static_cast<double>(world_.tiles.zone_map().plants()));
    }

    // Aphids

    /// Adds an aphid, which takes part from the next day. The census counts it at once, though not
    /// as an immigrant. If it is winged, the plants that it infects are primary. Throws
    /// InvalidInput if no plant stands at its position, or if a member of `aphid` is out of range.
    void add_aphid(const Aphid& aphid) {
        guard_.may_change();
        detail::validate(aphid, parameters().field);
        require_plant(aphid.position);
        guard_.all_or_broken([&] { world_.add(aphid); });
    }

    /// Calls `visit(const Aphid&)` for each aphid, on the calling thread. The reference is valid
    /// for that call only. If `visit` throws, the simulation is unchanged.
    ///
    /// Tiles come from the south-west along the rows, and a tile's aphids come in the order in
    /// which they joined it. The order is the same on every layout and machine.
    template <std::invocable<const Aphid&> Visit>
    void for_each_aphid(Visit&& visit) const {
        guard_.visit([&] {
            for (const auto* tile : world_.tiles.in_order()) {
                tile->aphids.for_each([&](const AphidRecord& record) {
                    const Aphid aphid = detail::to_aphid(record, tile->shape);
                    visit(aphid);
                });
            }
        });
    }

    /// Calls `pick(const Aphid&)` once for each aphid, in the order of `for_each_aphid`. It then
    /// removes those for which `pick` returned true, and returns their number. The census does not
    /// count them as deaths. If `pick` throws, no aphid is removed.
    template <std::predicate<const Aphid&> Pick>
    std::int64_t remove_aphids_if(Pick&& pick) {
        guard_.may_change();
        std::vector<bool> picked;
        for_each_aphid([&](const Aphid& aphid) { picked.push_back(pick(aphid)); });
        std::int64_t removed = 0;
        guard_.all_or_broken([&] { removed = world_.remove(picked); });
        return removed;
    }

    /// Returns the healthy aphids and the carriers in each square of `block` × `block` plants.
    /// Throws InvalidInput if `block` is outside 1 to 10⁹, or if there would be over 10⁹ squares.
    AphidCounts count_aphids(std::int64_t block = 1) const {
        guard_.may_read();
        return detail::count_aphids(world_, block, resources_.threads());
    }

    // Plants

    /// Returns whether a plant stands at `position`: within the field's rectangle, and inside its
    /// boundary if it has one. Any position may be asked about.
    bool has_plant(Position position) const {
        guard_.may_read();
        return parameters().field.contains(position) &&
               world_.tiles.zone_map().has_plant_at(position);
    }

    /// Starts the incubation of a plant, as if an infective immigrant had bitten it on the day just
    /// done. Returns false, and changes nothing, if the plant was not healthy. Throws InvalidInput
    /// if no plant stands at `position`.
    bool inoculate(Position position) {
        guard_.may_change();
        detail::validate(position, parameters().field);
        require_plant(position);
        bool was_healthy = false;
        guard_.all_or_broken([&] { was_healthy = world_.inoculate(position); });
        return was_healthy;
    }

    /// Returns the health of the plant at `position`. Throws InvalidInput outside the field's
    /// rectangle. A position within the rectangle but outside the boundary counts as healthy.
    PlantHealth plant(Position position) const {
        guard_.may_read();
        detail::validate(position, parameters().field);
        return world_.health(position);
    }

    /// Returns the plants that became infected on the last day, by y and then x. The plants that
    /// zones start with are listed before the first day, and again among those of the first day.
    std::vector<Position> newly_infected() const {
        guard_.may_read();
        return world_.listed(&detail::Ground<PlantPolicy>::newly_infected);
    }

    /// Calls `visit(const BittenPlant&)` for each incubating or infected plant, on the calling
    /// thread: tile by tile, and in each tile by y and then x. The reference is valid for that call
    /// only. If `visit` throws, the simulation is unchanged.
    template <std::invocable<const BittenPlant&> Visit>
    void for_each_bitten_plant(Visit&& visit) const {
        guard_.visit([&] {
            for (const auto* tile : world_.tiles.in_order()) {
                if (!tile->plants) continue;
                tile->plants->for_each_bitten([&](std::uint32_t number, int days_left) {
                    const BittenPlant bitten{tile->shape.position_of(number), days_left};
                    visit(bitten);
                });
            }
        });
    }

private:
    friend struct detail::WorldAccess;

    static const Parameters& validated(const Parameters& parameters) {
        detail::validate(parameters);
        return parameters;
    }

    void require_plant(Position position) const {
        if (!has_plant(position))
            detail::refuse("position (", position.x, ", ", position.y,
                           ") is outside field.boundary");
    }

    detail::World<StoragePolicy, PlantPolicy> world_;
    DispersalPolicy kernel_;
    detail::DayResources<StoragePolicy> resources_;
    detail::Guard guard_;
};

}  // namespace padi
