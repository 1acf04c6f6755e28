#pragma once

#include <padi/engine/zones/cover.hpp>
#include <padi/parameters.hpp>
#include <padi/random/stream.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::detail {

/// 0 for a plant in no zone, and otherwise its zone's place in `Parameters::zone`, from 1.
using ZoneNumber = std::uint8_t;
inline constexpr ZoneNumber outside_field = 255;

/// The zone with this number. Number 0, for the plants in no zone, has the default settings.
inline const Zone& zone_numbered(std::size_t number, const Parameters& parameters) {
    static const Zone rest;
    return number == 0 ? rest : parameters.zone[number - 1];
}

inline std::size_t number_of_zone(std::string_view name, const Parameters& parameters) {
    return static_cast<std::size_t>(std::ranges::find(parameters.zone, name, &Zone::name) -
                                    parameters.zone.begin()) +
           1;
}

/// Which of a field's plants exist, and the zone of each. It keeps runs along the rows, so its size
/// depends on the outlines and not on the number of plants. A plain rectangle needs no runs.
class ZoneMap {
public:
    /// Consecutive plants of one row that are in the same zone.
    struct Run {
        std::uint32_t row;
        std::uint32_t first;
        std::uint32_t end;
        ZoneNumber zone;
    };

    /// The parameters must be valid. Throws InvalidInput if the field has no plant.
    explicit ZoneMap(const Parameters& parameters)
        : bounded_{!parameters.boundary.empty()},
          plants_{parameters.field.plants()},
          crop_plants_{plants_} {
        if (!bounded_ && parameters.zone.empty()) return;
        for (const Cover::Stretch& stretch : cover_of({.polygon = parameters.boundary}, parameters))
            runs_.push_back(run_of(stretch, 0));
        ZoneNumber number = 0;
        for (const Zone& zone : parameters.zone) paint(cover_of(zone, parameters), ++number);
        index(parameters);
        if (plants_ == 0)
            refuse("field.boundary holds no plant: it lies between them, or beside the field");
    }

    /// Whether the field is a rectangle without zones. Such a map has no runs, so `runs_in` and the
    /// members that pick a plant must not be called on it.
    bool is_plain() const { return runs_.empty(); }
    bool is_bounded() const { return bounded_; }

    std::int64_t plants() const { return plants_; }
    std::int64_t crop_plants() const { return crop_plants_; }
    std::int64_t plants_in(std::size_t zone) const {
        return is_plain() ? plants_ : by_zone_[zone].plants;
    }

    /// All runs, sorted by row and then by first plant.
    const std::vector<Run>& runs() const { return runs_; }
    std::span<const Run> runs_in(std::int64_t row) const {
        const auto at = static_cast<std::size_t>(row);
        return std::span{runs_}.subspan(row_starts_[at], row_starts_[at + 1] - row_starts_[at]);
    }

    /// The zone at a position within the field's rectangle, or `outside_field` if no plant is
    /// there.
    ZoneNumber zone_at(Position position) const {
        if (is_plain()) return 0;
        const std::span<const Run> row = runs_in(position.y);
        const auto run = std::ranges::upper_bound(
            row, position.x, {}, [](const Run& one) { return std::int64_t{one.end}; });
        return run != row.end() && run->first <= position.x ? run->zone : outside_field;
    }
    bool has_plant_at(Position position) const {
        return !bounded_ || zone_at(position) != outside_field;
    }

    /// The position of a zone's plant number `index`, counting from 0 row after row.
    Position plant_in(std::size_t zone, std::int64_t index) const {
        const ZoneIndex& own = by_zone_[zone];
        const auto place = static_cast<std::size_t>(std::ranges::upper_bound(own.before, index) -
                                                    own.before.begin() - 1);
        const Run& run = runs_[own.runs[place]];
        return {run.first + (index - own.before[place]), run.row};
    }

    Position random_plant_in(std::size_t zone, Stream& stream) const {
        return plant_in(zone, below(plants_in(zone), stream));
    }

    Position random_plant(Stream& stream) const {
        std::int64_t index = below(plants_, stream);
        std::size_t zone = 0;
        for (; index >= plants_in(zone); ++zone) index -= plants_in(zone);
        return plant_in(zone, index);
    }

    /// Draws an exactly uniform integer below `bound`, which must be above 0.
    static std::int64_t below(std::int64_t bound, Stream& stream) {
        if (bound <= Stream::max()) return stream.below(static_cast<std::uint32_t>(bound));
        for (const std::uint64_t mask = std::bit_ceil(static_cast<std::uint64_t>(bound)) - 1;;) {
            const std::uint64_t high = stream();
            const auto drawn = static_cast<std::int64_t>((high << 32 | stream()) & mask);
            if (drawn < bound) return drawn;
        }
    }

private:
    struct ZoneIndex {
        std::int64_t plants = 0;
        std::vector<std::size_t> runs;
        std::vector<std::int64_t> before;  // for each run, the zone's plants in earlier runs
    };

    static Run run_of(const Cover::Stretch& stretch, ZoneNumber zone) {
        const auto narrow = [](std::int64_t place) { return static_cast<std::uint32_t>(place); };
        return {narrow(stretch.row), narrow(stretch.first), narrow(stretch.end), zone};
    }

    static std::vector<Cover::Stretch> cover_of(const Zone& zone, const Parameters& parameters) {
        const Field& field = parameters.field;
        Cover cover{field};
        if (zone.margin) {
            const double x = static_cast<double>(field.width) * field.plant_spacing;
            const double y = static_cast<double>(field.height) * field.row_spacing;
            const std::vector<Polygon> rectangle{{{{0, 0}, {x, 0}, {x, y}, {0, y}}}};
            cover.add_margin(parameters.boundary.empty() ? rectangle : parameters.boundary,
                             *zone.margin);
        } else if (zone.grid) {
            cover.add(*zone.grid);
        } else if (zone.polygon.empty()) {
            cover.add(zone.area.value_or(Area{0, 0, field.width, field.height}));
        }
        for (const Polygon& polygon : zone.polygon) cover.add(polygon);
        return std::move(cover).stretches();
    }

    /// Assigns to `zone` every plant of the `stretches` that exists, in place of any earlier zone.
    void paint(const std::vector<Cover::Stretch>& stretches, ZoneNumber zone) {
        std::vector<Run> painted;
        auto stretch = stretches.begin();
        for (const Run& run : runs_) {
            for (std::int64_t at = run.first, end = 0; at < run.end; at = end) {
                while (stretch != stretches.end() &&
                       (stretch->row < run.row || (stretch->row == run.row && stretch->end <= at)))
                    ++stretch;
                const bool in_row = stretch != stretches.end() && stretch->row == run.row;
                const bool covered = in_row && stretch->first <= at;
                end = in_row
                          ? std::min<std::int64_t>(covered ? stretch->end : stretch->first, run.end)
                          : run.end;
                painted.push_back(run_of({run.row, at, end}, covered ? zone : run.zone));
            }
        }
        runs_ = std::move(painted);
    }

    void index(const Parameters& parameters) {
        by_zone_.resize(parameters.zone.size() + 1);
        plants_ = crop_plants_ = 0;
        for (std::size_t i = 0; i < runs_.size(); ++i) {
            const Run& run = runs_[i];
            row_starts_.resize(run.row + std::size_t{1}, i);
            ZoneIndex& own = by_zone_[run.zone];
            own.runs.push_back(i);
            own.before.push_back(own.plants);
            own.plants += run.end - run.first;
            plants_ += run.end - run.first;
            if (zone_numbered(run.zone, parameters).crop) crop_plants_ += run.end - run.first;
        }
        row_starts_.resize(static_cast<std::size_t>(parameters.field.height) + 1, runs_.size());
    }

    bool bounded_;
    std::int64_t plants_;
    std::int64_t crop_plants_;
    std::vector<Run> runs_;
    std::vector<std::size_t> row_starts_;
    std::vector<ZoneIndex> by_zone_;
};

}  // namespace padi::detail
