#include "budget.hpp"

#include "console.hpp"

#include <padi/engine/tiling.hpp>
#include <padi/forecast.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

namespace padi::cli {
namespace {

constexpr double spare_room = 1.15;     // what Simulation::reserve adds, and tiles that outgrow it
constexpr double bytes_per_tile = 600;  // of one that has been reached, before its aphids
constexpr double bytes_per_plant = 0.25;  // in a tile with a bitten plant

constexpr double bytes_per_traveller = 42;  // in two growing lists, on its way to another tile

/// An aphid's daily chances of leaving the field, and of going to another tile.
struct Traffic {
    double emigration = 0;
    double crossing = 0;
};

/// From a fixed sample of moves. Aphids thin out near an edge, so emigration errs high and the
/// forecast low: the cap catches the difference.
Traffic traffic_of(const Plan& plan) {
    const Field& field = plan.parameters.field;
    const detail::Tiling tiling{field};
    const Dispersal& dispersal = plan.parameters.dispersal;
    const double factor =
        std::max(dispersal.leaving.healthy_on_healthy, dispersal.leaving.carrier_on_infected);
    constexpr int moves = 4096;
    const double weight = std::min(1.0, dispersal.move_probability * factor) / moves;
    Stream stream{{}};
    int lost = 0;
    int crossed = 0;
    for (int move = 0; move < moves; ++move) {
        const Position from = UniformRandom::destination({}, field, stream);
        const auto to = detail::apply_edges(plan.kernel.destination(from, field, stream), field);
        lost += !to;
        crossed += to && tiling.address_of(*to).tile != tiling.address_of(from).tile;
    }
    return {weight * lost, weight * crossed};
}

/// The forecast, in which the offspring of the past's immigrants are as many as they turned out.
std::vector<double> expected_aphids(Parameters parameters, std::span<const double> temperatures,
                                    double emigration, std::span<const DayRecord> past) {
    if (past.empty()) return forecast(parameters, temperatures, emigration);
    std::vector<std::int64_t> coming(temperatures.size());
    for (std::size_t day = past.size(); day < coming.size(); ++day) {
        coming[day] = detail::immigrants_on(static_cast<int>(day), parameters);
    }
    parameters.immigration.counts = coming;
    std::vector<double> expected = forecast(parameters, temperatures, emigration);

    parameters.immigration.counts.clear();
    for (const DayRecord& day : past)
        parameters.immigration.counts.push_back(day.census.immigrants);
    const std::vector<double> settled = forecast(parameters, temperatures, emigration);
    const double now = settled[past.size() - 1];
    const double luck = now > 0 ? static_cast<double>(past.back().census.aphids) / now : 0;
    for (std::size_t day = past.size(); day < expected.size(); ++day)
        expected[day] += luck * settled[day];
    return expected;
}

/// The memory for the tiles and plants that this many landings in a tile can have reached.
double bytes_for_ground(const Parameters& parameters, double landings) {
    const auto tiles = static_cast<double>(detail::Tiling{parameters.field}.tiles());
    const double plants_per_tile = static_cast<double>(parameters.field.plants()) / tiles;
    const double infective = landings * parameters.immigration.infective_fraction;
    return std::min(tiles, landings) * bytes_per_tile +
           std::min(tiles, infective) * plants_per_tile * bytes_per_plant;
}

/// Each day's expected aphids, and the bytes for them and for the ground that they have reached.
struct Demand {
    std::vector<double> aphids;
    std::vector<double> bytes;
    double ground = 0;  ///< at the end

    double peak_bytes() const { return *std::max_element(bytes.begin(), bytes.end()); }
};

Demand demand_of(const Parameters& parameters, std::span<const double> temperatures,
                 const Layout& layout, Traffic traffic, std::span<const DayRecord> past) {
    Demand demand{expected_aphids(parameters, temperatures, traffic.emigration, past), {}};
    const double per_aphid =
        layout.bytes_per_aphid * spare_room + traffic.crossing * bytes_per_traveller;
    double landings = 0;
    for (const double aphids : demand.aphids) {
        const std::size_t day = demand.bytes.size();
        landings += static_cast<double>(
            day < past.size() ? past[day].census.immigrants
                              : detail::immigrants_on(static_cast<int>(day), parameters));
        landings += aphids * traffic.crossing;
        demand.ground = bytes_for_ground(parameters, landings);
        demand.bytes.push_back(aphids * per_aphid + demand.ground);
    }
    return demand;
}

void refuse_unless_it_fits(const Demand& demand, const Plan& plan, const Layout& layout,
                           double memory) {
    const auto first = std::find_if(demand.bytes.begin(), demand.bytes.end(),
                                    [&](double bytes) { return bytes > memory; });
    if (first == demand.bytes.end()) return;
    const auto day = static_cast<int>(first - demand.bytes.begin());
    const std::string date = plan.season.date_text(day);
    const double peak = demand.peak_bytes();
    throw InvalidInput{detail::join(
        "this run cannot fit in memory: on day ", plan.season.first_day + day,
        date.empty() ? "" : " (" + date + ")", " about ",
        std::round(demand.aphids[static_cast<std::size_t>(day)]),
        " aphids are expected, which need ", bytes_text(*first), " of the ", bytes_text(memory),
        " available",
        peak > *first && peak < 1e15 ? ", and the whole season needs " + bytes_text(peak) : "",
        ". Use a smaller field (--side), ",
        plan.parameters.aphid.plant_capacity
            ? "fewer immigrants, fewer --threads or a smaller field.tile"
            : "fewer days (--days), or crowding (aphid.plant_capacity)",
        layout.bytes_per_aphid > 8 ? ", or --layout packed-columns" : "")};
}

}  // namespace

std::int64_t cap_within(double memory, double ground, const Layout& layout) {
    return static_cast<std::int64_t>(std::min((memory - ground) / layout.bytes_per_aphid, 1e18));
}

Budget budget_for(const Plan& plan, int days, const Layout& layout, int threads, double memory,
                  std::span<const DayRecord> past) {
    const auto temperatures =
        std::span{plan.season.temperatures}.first(static_cast<std::size_t>(days));
    const Traffic traffic = traffic_of(plan);
    Demand sure = demand_of(plan.parameters, temperatures, layout, traffic, past);
    Budget budget{.bytes = sure.peak_bytes()};
    if (const std::optional<double> capacity = plan.parameters.aphid.plant_capacity) {
        // Crowding may stop any birth, so only the immigrants are sure to need room.
        Parameters barren = plan.parameters;
        barren.aphid.fecundity = 0;
        sure = demand_of(barren, temperatures, layout, traffic, past);
        const Field& field = plan.parameters.field;
        const detail::Tiling tiling{field};
        const auto counters = static_cast<double>(std::min<std::int64_t>(threads, tiling.tiles()));
        const double tallies = counters * sizeof(std::uint32_t) * tiling.shape_of(0).plants();
        sure.ground += tallies;
        for (double& bytes : sure.bytes) bytes += tallies;
        // The forecast ignores crowding. A day's births can overshoot the capacity.
        constexpr double overshoot = 4;
        const auto plants = static_cast<double>(field.plants());
        const double full = plants * (*capacity + 1) * overshoot * layout.bytes_per_aphid;
        budget.bytes = std::max(sure.peak_bytes(), std::min(budget.bytes, full) + tallies);
    } else {
        budget.aphids = std::min(*std::max_element(sure.aphids.begin(), sure.aphids.end()), 1e13);
    }
    refuse_unless_it_fits(sure, plan, layout, memory);
    budget.ground = sure.ground;
    budget.max_aphids = cap_within(memory, sure.ground, layout);
    return budget;
}

}  // namespace padi::cli
