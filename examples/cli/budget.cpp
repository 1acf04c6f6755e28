#include "budget.hpp"

#include "console.hpp"

#include <padi/detail/tiling.hpp>
#include <padi/forecast.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace padi::cli {
namespace {

constexpr double spare_room = 1.15;     // what Simulation::reserve adds, and tiles that outgrow it
constexpr double bytes_per_tile = 600;  // of one that has been reached, before its aphids
constexpr double bytes_per_plant = 0.25;  // in a tile with a bitten plant

/// The daily chance that an aphid leaves the field, from a fixed sample of moves. Aphids thin out
/// near an edge, so this errs high and the forecast low: the cap catches the difference.
double emigration(const Plan& plan) {
    const Field& field = plan.parameters.field;
    if (field.edges != Edges::absorb) return 0;
    constexpr int moves = 4096;
    Stream stream{{}};
    int lost = 0;
    for (int move = 0; move < moves; ++move) {
        const Position from = UniformRandom::destination({}, field, stream);
        lost += !field.contains(plan.kernel.destination(from, field, stream));
    }
    const Dispersal& dispersal = plan.parameters.dispersal;
    const double factor =
        std::max(dispersal.leaving.healthy_on_healthy, dispersal.leaving.carrier_on_infected);
    return std::min(1.0, dispersal.move_probability * factor) * lost / moves;
}

/// The memory for the tiles and plants that the immigrants so far have reached.
double bytes_for_ground(const Parameters& parameters, double immigrants) {
    const auto tiles = static_cast<double>(detail::Tiling{parameters.field}.tiles());
    const double plants_per_tile = static_cast<double>(parameters.field.plants()) / tiles;
    const double infective = immigrants * parameters.immigration.infective_fraction;
    return std::min(tiles, immigrants) * bytes_per_tile +
           std::min(tiles, infective) * plants_per_tile * bytes_per_plant;
}

[[noreturn]] void refuse_to_start(const Plan& plan, int day, double aphids, double needed,
                                  const Budget& whole, const Layout& layout, double memory) {
    const std::string date = plan.season.date_text(day);
    throw InvalidInput{detail::join(
        "this run cannot fit in memory: on day ", plan.season.first_day + day,
        date.empty() ? "" : " (" + date + ")", " about ", static_cast<float>(std::round(aphids)),
        " aphids are expected, which need ", bytes_text(needed), " of the ", bytes_text(memory),
        " available",
        whole.bytes < 1e15 ? ", and the whole season needs " + bytes_text(whole.bytes) : "",
        ". Use a smaller field (--side), fewer days (--days), or crowding (aphid.plant_capacity)",
        layout.bytes_per_aphid > 8 ? ", or --layout packed-columns" : "")};
}

}  // namespace

Budget budget_for(const Plan& plan, int days, const Layout& layout, double memory) {
    return budget_for(plan, days, layout, memory, 0, 0);
}

Budget budget_for(const Plan& plan, int days, const Layout& layout, double memory, int done,
                  double aphids) {
    const Parameters& parameters = plan.parameters;
    const auto temperatures =
        std::span{plan.season.temperatures}.first(static_cast<std::size_t>(days));
    std::vector<double> expected = forecast(parameters, temperatures, emigration(plan));
    if (done > 0 && expected[static_cast<std::size_t>(done - 1)] > 0) {
        const double luck = aphids / expected[static_cast<std::size_t>(done - 1)];
        for (double& count : expected) count *= luck;
    }

    const bool crowded = parameters.aphid.plant_capacity.has_value();
    const double per_aphid = layout.bytes_per_aphid * spare_room;
    Budget budget;
    double immigrants = 0;
    std::vector<double> bytes;
    for (const double count : expected) {
        const auto day = static_cast<int>(bytes.size());
        immigrants += static_cast<double>(detail::immigrants_on(day, parameters));
        bytes.push_back(day < done ? 0
                                   : count * per_aphid + bytes_for_ground(parameters, immigrants));
        if (day >= done && !crowded) budget.aphids = std::max(budget.aphids, count);
        budget.bytes = std::max(budget.bytes, bytes.back());
    }
    const double for_aphids = std::max(0.0, memory - bytes_for_ground(parameters, immigrants));
    budget.max_aphids =
        static_cast<std::int64_t>(std::min(for_aphids / layout.bytes_per_aphid, 1e18));

    for (std::size_t day = 0; day < bytes.size() && !crowded; ++day) {
        if (bytes[day] > memory) {
            refuse_to_start(plan, static_cast<int>(day), expected[day], bytes[day], budget, layout,
                            memory);
        }
    }
    budget.aphids = std::min(budget.aphids, 1e13);
    return budget;
}

}  // namespace padi::cli
