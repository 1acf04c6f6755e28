#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/grid.hpp>
#include <padi/runner/any_simulation.hpp>
#include <padi/runner/detail/packed_plants.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace padi::scenarios {

/// What the report's map shows, gathered day by day in a few megabytes whatever the run:
///
/// - frames, which count aphids and infected plants in at most 128 × 128 cells. When they outgrow
///   their share, every other one is dropped.
/// - the day on which each single plant was infected. When those outgrow theirs, only the plants
///   in an ever smaller window in the middle of the field are kept.
class MapFrames {
public:
    struct Frame {
        int day = 0;
        std::string infected{};  ///< empty while every single plant is kept
        std::string healthy{};   ///< both are empty if the aphids are unknown
        std::string carriers{};
    };

    explicit MapFrames(const Field& field)
        : field_{field},
          infected_{field, cell_side(field)},
          window_{0, 0, field.width, field.height} {}

    /// Adds the next day. `aphids` is null for a day whose aphids are no longer known.
    void add_day(const std::vector<Position>& newly_infected, const AnySimulation* aphids) {
        count_in(infected_, newly_infected);
        plants_.push_back(has_every_plant() ? pack_plants(newly_infected, field_)
                                            : pack_in_window(newly_infected));
        plant_bytes_ += plants_.back().size();
        while (plant_bytes_ > bytes_for_plants) narrow_window();

        if ((std::ssize(plants_) - 1) % stride_ == 0) add_frame(aphids);
        while (frame_bytes() > bytes_for_frames) {
            stride_ *= 2;
            std::erase_if(frames_, [&](const Frame& frame) { return frame.day % stride_ != 0; });
        }
    }

    /// Gives the last day a frame, if it has none.
    void finish(const AnySimulation* aphids) {
        if (!frames_.empty() && frames_.back().day + 1 < std::ssize(plants_)) add_frame(aphids);
    }

    const std::vector<Frame>& frames() const { return frames_; }
    std::int64_t block() const { return infected_.block(); }

    /// The days from one frame to the next.
    int stride() const { return stride_; }

    /// Each day's newly infected plants within the window, by `pack_plants`.
    const std::vector<std::string>& plants() const { return plants_; }
    const Area& window() const { return window_; }
    bool has_every_plant() const { return window_ == Area{0, 0, field_.width, field_.height}; }

private:
    // As Base64, and with the curves of the longest season, these keep the page under 10 MB.
    static constexpr std::size_t bytes_for_frames = 3'000'000;
    static constexpr std::size_t bytes_for_plants = 3'500'000;
    static constexpr std::int64_t most_cells = std::int64_t{128} * 128;

    /// A power of two, so that a plant's cell is a shift away.
    static std::int64_t cell_side(const Field& field) {
        std::int64_t side = 1;
        while (((field.width - 1) / side + 1) * ((field.height - 1) / side + 1) > most_cells)
            side *= 2;
        return side;
    }

    /// A varint for each count. A 0 is followed by the number of further zeros.
    static std::string pack_cells(const Grid& grid) {
        std::string packed;
        for (auto at = grid.values().begin(), end = grid.values().end(); at != end;) {
            detail::append_varint(packed, *at);
            if (*at++ != 0) continue;
            const auto first = at;
            while (at != end && *at == 0) ++at;
            detail::append_varint(packed, static_cast<std::uint64_t>(at - first));
        }
        return packed;
    }

    static void count_in(Grid& grid, const std::vector<Position>& plants) {
        const int shift = std::countr_zero(static_cast<std::uint64_t>(grid.block()));
        for (const Position plant : plants) ++grid(plant.x >> shift, plant.y >> shift);
    }

    std::size_t frame_bytes() const {
        std::size_t bytes = 0;
        for (const Frame& frame : frames_)
            bytes += frame.infected.size() + frame.healthy.size() + frame.carriers.size();
        return bytes;
    }

    void add_frame(const AnySimulation* aphids) {
        Frame frame{static_cast<int>(plants_.size()) - 1};
        if (!has_every_plant()) frame.infected = pack_cells(infected_);
        if (aphids != nullptr) {
            const AphidCounts counts = aphids->count_aphids(block());
            frame.healthy = pack_cells(counts.healthy);
            frame.carriers = pack_cells(counts.carriers);
        }
        frames_.push_back(std::move(frame));
    }

    std::string pack_in_window(std::vector<Position> plants) const {
        std::erase_if(plants, [&](Position plant) { return !window_.contains(plant); });
        return pack_plants(plants, field_);
    }

    /// The frames so far have relied on the single plants, of which some are about to go.
    void fill_in_infected() {
        Grid infected{field_, block()};
        auto day = plants_.begin();
        for (Frame& frame : frames_) {
            for (; day <= plants_.begin() + frame.day; ++day)
                count_in(infected, unpack_plants(*day, field_));
            frame.infected = pack_cells(infected);
        }
    }

    void narrow_window() {
        if (has_every_plant()) fill_in_infected();
        const bool wide = window_.x1 - window_.x0 > window_.y1 - window_.y0;
        std::int64_t& low = wide ? window_.x0 : window_.y0;
        std::int64_t& high = wide ? window_.x1 : window_.y1;
        const std::int64_t margin = (high - low) / 4;
        low += margin;
        high -= margin;
        plant_bytes_ = 0;
        for (std::string& day : plants_) {
            day = pack_in_window(unpack_plants(day, field_));
            day.shrink_to_fit();
            plant_bytes_ += day.size();
        }
    }

    Field field_;
    Grid infected_;
    std::vector<Frame> frames_;
    int stride_ = 1;
    Area window_;
    std::vector<std::string> plants_;
    std::size_t plant_bytes_ = 0;
};

}  // namespace padi::scenarios
