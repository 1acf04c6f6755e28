#include "snapshots.hpp"

#include "console.hpp"

#include <padi/io/raster.hpp>
#include <padi/io/table.hpp>

#include <algorithm>
#include <vector>

namespace padi::cli {
namespace {

/// A run as the library's writers want to see a simulation.
struct AsSimulation {
    const AphidRun& run;

    const Parameters& parameters() const { return run.plan.parameters; }
    void for_each_aphid(const auto& visit) const { run.engine->for_each_aphid(visit); }
    void for_each_bitten_plant(const auto& visit) const {
        run.engine->for_each_bitten_plant(visit);
    }
};

std::set<int> days_in_reach(const std::vector<std::string>& texts, std::string_view flag,
                            const AphidRun& run) {
    const Season& season = run.plan.season;
    const int now = static_cast<int>(run.days.size()) - 1;
    std::set<int> days;
    for (const std::string& text : texts) {
        const int day = season.index_within(text, flag);
        if (day < now) {
            throw InvalidInput{detail::join(flag, " = ", text, " has passed: the run is at day ",
                                            season.first_day + now)};
        }
        if (day >= run.last) {
            throw InvalidInput{detail::join(flag, " = ", text, " comes after --until, day ",
                                            season.first_day + run.last - 1)};
        }
        days.insert(day);
    }
    return days;
}

void check_raster_size(const Field& field, std::int64_t block, double memory) {
    const auto cells = [&](std::int64_t side) {
        return ((field.width - 1) / side + 1) * ((field.height - 1) / side + 1);
    };
    // Two grids of four bytes a cell are held at once, and may take half of the memory.
    const auto most = static_cast<std::int64_t>(std::clamp(memory / 16, 1.0, 1e9));
    if (cells(block) <= most) return;
    std::int64_t enough = block;
    while (cells(enough) > most) enough *= 2;
    throw InvalidInput{detail::join("--raster-block = ", block, " gives rasters of ", cells(block),
                                    " cells (", bytes_text(4 * static_cast<double>(cells(block))),
                                    " each), and there is room for ", most, ": use --raster-block ",
                                    enough, " or more")};
}

}  // namespace

Snapshots::Snapshots(const Invocation& invocation, const AphidRun& run)
    : raster_days_{days_in_reach(invocation.rasters, "--rasters", run)},
      aphid_days_{days_in_reach(invocation.aphids, "--aphids", run)},
      formats_{invocation.raster_format.begin(), invocation.raster_format.end()},
      block_{invocation.raster_block} {
    for (const std::string& format : formats_) {
        if (format != "npy" && format != "asc") {
            throw InvalidInput{"--raster-format = " + format + " is unknown: allowed npy, asc"};
        }
    }
    if (!raster_days_.empty()) {
        check_raster_size(run.plan.parameters.field, block_, memory_for(invocation));
    }
}

void Snapshots::write(const OutputFolder& folder, const AphidRun& run) const {
    const int index = static_cast<int>(run.days.size()) - 1;
    const int day = run.plan.season.first_day + index;
    const AsSimulation simulation{run};
    if (aphid_days_.contains(index)) {
        folder.write(detail::join("aphids_", day, ".csv"),
                     [&](std::ostream& out) { write_aphids(out, simulation); });
    }
    if (!raster_days_.contains(index)) return;

    const auto raster = [&](std::string_view name, const Grid& grid) {
        for (const std::string& format : formats_) {
            folder.write(detail::join(name, "_", day, ".", format), [&](std::ostream& out) {
                if (format == "npy") return write_npy(out, grid);
                write_esri_ascii(out, grid, run.plan.parameters.field);
            });
        }
    };
    if (block_ == 1) {
        raster("plants", plant_states(simulation));
    } else {
        const PlantCounts plants = count_plants(simulation, block_);
        raster("plants_incubating", plants.incubating);
        raster("plants_infected", plants.infected);
    }
    const AphidCounts aphids = run.engine->count_aphids(block_);
    raster("aphids_healthy", aphids.healthy);
    raster("aphids_carriers", aphids.carriers);
}

}  // namespace padi::cli
