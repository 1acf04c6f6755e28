#pragma once

#include <padi/engine/tiling.hpp>
#include <padi/engine/zones/zone_map.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::detail {

/// The zones of one tile's plants. A tile that the field's boundary crosses stores a bit for each
/// plant, to say whether it exists. A tile with several zones stores a byte for each plant.
class TileZones {
public:
    /// Describes a tile of a rectangular field without zones.
    TileZones() = default;

    TileZones(const ZoneMap& map, const TileShape& shape) {
        if (map.is_plain()) return;
        const auto for_each_run = [&, area = shape.area()](const auto& visit) {
            for (std::int64_t row = area.y0; row < area.y1; ++row) {
                for (const ZoneMap::Run& run : map.runs_in(row)) {
                    const std::int64_t first = std::max<std::int64_t>(run.first, area.x0);
                    const std::int64_t end = std::min<std::int64_t>(run.end, area.x1);
                    if (first < end)
                        visit(shape.plant_at({first, row}), static_cast<std::uint32_t>(end - first),
                              run.zone);
                }
            }
        };
        missing_ = shape.plants();
        for_each_run([&](std::uint32_t, std::uint32_t count, ZoneNumber zone) {
            missing_ -= count;
            if (std::ranges::count(several_, zone) == 0) several_.push_back(zone);
        });
        if (missing_ > 0) existing_.resize(shape.plants() / 32 + 1);
        if (several_.size() > 1) by_plant_.resize(shape.plants());
        for_each_run([&](std::uint32_t first, std::uint32_t count, ZoneNumber zone) {
            if (!by_plant_.empty()) std::fill_n(&by_plant_[first], count, zone);
            for (std::uint32_t plant = first; missing_ > 0 && plant < first + count; ++plant)
                existing_[plant / 32] |= 1U << plant % 32;
        });
        if (several_.size() == 1) only_ = several_.front();
        if (several_.size() == 1) several_.clear();
    }

    /// The zones that have at least one plant in the tile.
    std::span<const ZoneNumber> present() const {
        return several_.empty() ? std::span{&only_, 1} : std::span{several_};
    }
    bool is_mixed() const { return !several_.empty(); }

    /// The zone of a plant, which must exist.
    ZoneNumber of(std::uint32_t plant) const {
        return by_plant_.empty() ? only_ : by_plant_[plant];
    }

    /// The zone of every plant. The span is empty unless the tile `is_mixed`.
    std::span<const ZoneNumber> by_plant() const { return by_plant_; }

    /// The number of the tile's positions that lie outside the field's boundary.
    std::uint32_t missing() const { return missing_; }

    /// Says whether a plant exists. It is cheap to copy into a loop.
    struct Exists {
        const std::uint32_t* bits;  ///< null if every plant exists
        bool operator()(std::uint32_t plant) const {
            return !bits || (bits[plant / 32] >> plant % 32 & 1U) != 0;
        }
    };
    Exists exists() const { return {missing_ > 0 ? existing_.data() : nullptr}; }
    std::span<const std::uint32_t> existing_bits() const { return existing_; }

private:
    ZoneNumber only_ = 0;
    std::uint32_t missing_ = 0;
    std::vector<ZoneNumber> several_;
    std::vector<ZoneNumber> by_plant_;
    std::vector<std::uint32_t> existing_;
};

/// What a tile adds to a zone's counts in a day.
struct ZoneChanges {
    std::int64_t aphids = 0;  ///< the number at the end of the day, not a change
    std::int64_t bitten = 0;
    std::int64_t primary_bitten = 0;
    std::int64_t newly_infected = 0;

    void operator+=(const ZoneChanges& more) {
        aphids += more.aphids;
        bitten += more.bitten;
        primary_bitten += more.primary_bitten;
        newly_infected += more.newly_infected;
    }
};

}  // namespace padi::detail
