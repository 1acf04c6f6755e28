#pragma once

#include <padi/files/detail/field_maps.hpp>
#include <padi/files/folder.hpp>
#include <padi/io/raster.hpp>
#include <padi/io/table.hpp>
#include <padi/runner/runner.hpp>

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace padi::scenarios {

/// The days on which a run's field is written out, each a number or a date.
struct SnapshotOptions {
    std::vector<std::string> rasters{};
    std::vector<std::string> aphids{};
    std::int64_t raster_block = 1;
    std::vector<std::string> raster_format{"npy", "asc"};
};

/// Writes the rasters and aphid tables that SnapshotOptions asks for.
class Snapshots {
public:
    /// Throws InvalidInput for a day that the run will not see, an unknown format, or rasters that
    /// are too large.
    Snapshots(const SnapshotOptions& options, const Results& run)
        : raster_days_{days_in_reach(options.rasters, "rasters", run)},
          aphid_days_{days_in_reach(options.aphids, "aphids", run)},
          formats_{options.raster_format.begin(), options.raster_format.end()},
          block_{options.raster_block},
          has_crop_{run.plan->parameters().crop.sown.has_value()} {
        for (const std::string& format : formats_) {
            const std::string option = run.plan->settings.wording.option("raster_format");
            if (format != "npy" && format != "asc" && format != "tif")
                refuse(option, " = ", format, " is unknown: allowed npy, asc, tif");
            if (format == "tif" && !run.plan->georeference)
                refuse(option, " = tif needs a field.boundary, which places the field on a map");
        }
        if (!raster_days_.empty()) check_raster_size(run);
    }

    std::vector<std::string> names() const {
        std::vector<std::string> names;
        for (const int day : aphid_days_) names.push_back(join("aphids_", day, ".csv"));
        for (const int day : raster_days_) {
            for (const std::string_view raster : rasters()) {
                for (const std::string& format : formats_)
                    names.push_back(join(raster, "_", day, ".", format));
            }
        }
        return names;
    }

    /// Writes the snapshots that are due on `day`, if there are any.
    void write(ResultsFolder& folder, int day, const Runner& runner) const {
        const AnySimulation& field = *runner.field();
        const Plan& plan = *runner.results().plan;
        if (aphid_days_.contains(day)) {
            folder.write(join("aphids_", day, ".csv"),
                         [&](std::ostream& out) { write_aphids(out, field); });
        }
        if (!raster_days_.contains(day)) return;

        const std::vector<std::string_view> names = rasters();
        auto name = names.begin();
        using detail::Samples;
        const auto write_next = [&](Grid grid, Samples samples = Samples::counts) {
            const Field& size = plan.parameters().field;
            for (const std::string format : {"npy", "asc", "tif"}) {
                if (!formats_.contains(format)) continue;
                // The npy format has no marker for missing data, so it is written before masking.
                if (format != "npy" && samples == Samples::counts && plan.georeference) {
                    mask_outside(plan, grid);
                    samples = Samples::counts_with_gaps;
                }
                folder.write(join(*name, "_", day, ".", format), [&](std::ostream& out) {
                    if (format == "npy") return write_npy(out, grid, samples);
                    if (format == "asc") return write_esri_ascii(out, grid, samples, size);
                    write_geotiff(out, grid, samples, size, *plan.georeference);
                });
            }
            ++name;
        };
        if (block_ == 1) {
            write_next(plant_states(field));
        } else {
            PlantCounts plants = count_plants(field, block_);
            write_next(std::move(plants.incubating));
            write_next(std::move(plants.infected));
        }
        AphidCounts aphids = field.count_aphids(block_);
        write_next(std::move(aphids.healthy));
        write_next(std::move(aphids.carriers));
        if (has_crop_) write_next(yield_loss_map(runner.results(), block_), Samples::reals);
    }

private:
    std::vector<std::string_view> rasters() const {
        std::vector<std::string_view> names{"plants_incubating", "plants_infected",
                                            "aphids_healthy", "aphids_carriers"};
        if (block_ == 1) names = {"plants", "aphids_healthy", "aphids_carriers"};
        if (has_crop_) names.emplace_back("yield_loss");
        return names;
    }

    static std::set<int> days_in_reach(const std::vector<std::string>& texts,
                                       std::string_view option, const Results& run) {
        const Season& season = run.plan->season;
        const Wording& words = run.plan->settings.wording;
        const int now = season.day_of(static_cast<int>(run.rows()) - 1);
        const int last = season.day_of(static_cast<int>(run.last) - 1);
        std::set<int> days;
        for (const std::string& text : texts) {
            const int day = season.day_of(season.step_holding(text, option, words));
            if (day < now)
                refuse(words.option(option), " = ", text, " has passed: the run is at day ", now);
            if (day > last)
                refuse(words.option(option), " = ", text, " comes after ", words.option("until"),
                       ", day ", last);
            days.insert(day);
        }
        return days;
    }

    void check_raster_size(const Results& run) const {
        const Field& field = run.plan->parameters().field;
        const auto cells = [&](std::int64_t side) {
            return ((field.width - 1) / side + 1) * ((field.height - 1) / side + 1);
        };
        // Two or three grids of four bytes a cell are held at once, and may take half of the
        // memory.
        const double bytes = has_crop_ || run.plan->georeference ? 24 : 16;
        const auto most =
            static_cast<std::int64_t>(std::clamp(run.resources.memory / bytes, 1.0, 1e9));
        if (cells(block_) <= most) return;
        std::int64_t enough = block_;
        while (cells(enough) > most) enough *= 2;
        const std::string option = run.plan->settings.wording.option("raster_block");
        refuse(option, " = ", block_, " gives rasters of ", cells(block_), " cells (",
               detail::bytes_text(4 * static_cast<double>(cells(block_))),
               " each), and there is room for ", most, ": use ", option, " ", enough, " or more");
    }

    std::set<int> raster_days_;
    std::set<int> aphid_days_;
    std::set<std::string> formats_;
    std::int64_t block_;
    bool has_crop_;
};

}  // namespace padi::scenarios
