#pragma once

#include <padi/io/checkpoint.hpp>
#include <padi/padi.hpp>
#include <padi/runner/field_part.hpp>
#include <padi/scenario/any_kernel.hpp>

#include <concepts>
#include <memory>
#include <span>
#include <string_view>
#include <utility>

namespace padi {

/// An `AphidStorage` as a value, which `RunOptions::layout` takes. Get one from `layout_of` or
/// `make_layout`. Only the layouts that a program names are compiled into it.
struct Layout {
    /// The layout's name in tables and reports, such as "packed-columns".
    std::string_view name;
    /// The bytes that an aphid takes, with what the allocator adds. A run forecasts its memory from
    /// it.
    double bytes_per_aphid;

    /// \cond
    // The rest is for padi alone, and may change in any release.
    bool vectorised;
    bool has_cohorts;  ///< if so, the season decides its bytes, and those above are the least
    std::unique_ptr<AnySimulation> (*start)(const Parameters&, const AnyKernel&, const Execution&);
    std::unique_ptr<AnySimulation> (*restore)(Checkpoint&, const AnyKernel&, const Execution&);
    std::shared_ptr<void> (*store)(
        std::span<const AphidRecord>);  ///< in a container, to measure it
    /// \endcond
};

namespace detail {

template <AphidStorage Storage>
class SimulationOn final : public FieldPart {
public:
    using Held = Simulation<Storage, AnyKernel>;

    explicit SimulationOn(Held simulation) : held_{std::move(simulation)} {}

    static std::unique_ptr<AnySimulation> start(const Parameters& parameters,
                                                const AnyKernel& kernel,
                                                const Execution& execution) {
        return std::make_unique<SimulationOn>(Held{parameters, kernel, execution});
    }
    static std::unique_ptr<AnySimulation> restore(Checkpoint& checkpoint, const AnyKernel& kernel,
                                                  const Execution& execution) {
        return std::make_unique<SimulationOn>(checkpoint.restore<Storage>(kernel, execution));
    }

    Held& held() { return held_; }

    Census step(double temperature) override { return held_.step(temperature); }
    Census step(const Rates& rates) override { return held_.step(rates); }
    const Census& census() const override { return held_.census(); }
    std::vector<ZoneCensus> zones() const override { return held_.zones(); }
    const Parameters& parameters() const override { return held_.parameters(); }
    void set_parameters(const Parameters& next) override { held_.set_parameters(next); }
    void reserve(double aphids) override { held_.reserve(aphids); }
    std::string_view vector_target() const override { return held_.vector_target(); }

    void for_each_aphid(const std::function<void(const Aphid&)>& visit) const override {
        held_.for_each_aphid(visit);
    }
    AphidCounts count_aphids(std::int64_t block) const override {
        return held_.count_aphids(block);
    }
    void for_each_bitten_plant(
        const std::function<void(const BittenPlant&)>& visit) const override {
        held_.for_each_bitten_plant(visit);
    }
    std::vector<Position> newly_infected() const override { return held_.newly_infected(); }
    std::vector<Position> newly_bitten() const override {
        return world().listed(&Ground<TwoBitsetRing>::newly_bitten);
    }

    std::uint64_t digest() const override { return padi::digest(held_); }
    void save(std::ostream& out, std::string_view notes) const override {
        save_checkpoint(out, held_, notes);
    }

    void join(Partition& partition, const Parameters& parameters) override {
        world().partition = &partition;
        world().parameters = parameters;
    }
    void start_zones(std::int64_t max_aphids) override { detail::start_zones(world(), max_aphids); }
    void set_execution(const Execution& execution) override { held_.set_execution(execution); }
    RunningTotals& totals() override { return world().totals; }
    const ZoneMap& zone_map() const override { return world().tiles.zone_map(); }

    std::vector<TileSize> tiles() const override {
        std::vector<TileSize> sizes;
        for (const auto* tile : world().tiles.in_order())
            sizes.push_back({tile->shape.index(), static_cast<std::int64_t>(tile->aphids.size())});
        return sizes;
    }
    void put_tile(FrameWriter& out, std::uint32_t tile) const override {
        detail::put_tile(out, *world().tiles.find(tile));
    }
    void get_tile(FrameReader& in) override {
        detail::get_tile(in, in.get<std::uint32_t>(), world());
    }
    void drop_tile(std::uint32_t tile) override { world().tiles.erase(tile); }

    AphidCounts count_in_rows(std::int64_t block, std::int64_t first,
                              std::int64_t end) const override {
        return detail::count_aphids(world(), block, WorldAccess::threads(held_), first, end);
    }

private:
    World<Storage, TwoBitsetRing>& world() { return WorldAccess::world(held_); }
    const World<Storage, TwoBitsetRing>& world() const { return WorldAccess::world(held_); }

    Held held_;
};

template <AphidStorage Storage>
std::shared_ptr<void> stored_in(std::span<const AphidRecord> records) {
    auto aphids = std::make_shared<Storage>();
    if constexpr (requires { aphids->reserve(records.size()); }) aphids->reserve(records.size());
    for (const AphidRecord& record : records) aphids->push_back(record);
    return aphids;
}

}  // namespace detail

/// Returns a `Layout` for an `AphidStorage` of your own. The text of `name` is not copied, so it
/// must outlive the layout and the results of its runs. `bytes_per_aphid` should include what the
/// allocator adds.
template <AphidStorage Storage>
Layout make_layout(std::string_view name, double bytes_per_aphid = sizeof(AphidRecord)) {
    using Kind = detail::SimulationOn<Storage>;
    constexpr bool cohorts = std::same_as<Storage, Cohorts>;
    constexpr bool vectorised = cohorts || std::same_as<Storage, PackedColumns>;
    return {name,          bytes_per_aphid,           vectorised, cohorts, Kind::start,
            Kind::restore, detail::stored_in<Storage>};
}

/// Returns the `Layout` of one of padi's own seven storage policies, with its name and its bytes
/// for an aphid. Any other type fails to compile: use `make_layout` for it.
template <AphidStorage Storage>
Layout layout_of() {
    constexpr auto make = make_layout<Storage>;
    if constexpr (std::same_as<Storage, LinkedList>) {
        return make("linked-list", 32);
    } else if constexpr (std::same_as<Storage, PackedList>) {
        return make("packed-list", 32);
    } else if constexpr (std::same_as<Storage, ArrayOfRecords>) {
        return make("array-of-records", 12);
    } else if constexpr (std::same_as<Storage, StructureOfArrays>) {
        return make("structure-of-arrays", 11);
    } else if constexpr (std::same_as<Storage, PackedArray>) {
        return make("packed-array", 8);
    } else if constexpr (std::same_as<Storage, Cohorts>) {
        return make("cohorts", 3);
    } else {
        static_assert(std::same_as<Storage, PackedColumns>, "use make_layout for your own");
        return make("packed-columns", 8);
    }
}

}  // namespace padi
