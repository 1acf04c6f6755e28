#pragma once

#include "json.hpp"
#include "layouts/engine.hpp"

#include <padi/field.hpp>
#include <padi/grid.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace padi::cli {

/// What the report's map shows, gathered day by day in a few megabytes whatever the run:
///
/// - frames, which count aphids and infected plants in at most 128 × 128 cells. When they outgrow
///   their share, every other one is dropped.
/// - the day on which each single plant was infected. When those outgrow theirs, only the plants
///   in an ever smaller window in the middle of the field are kept.
class Animation {
public:
    explicit Animation(const Field& field);

    /// Adds the next day. `engine` is null for a day whose aphids are no longer known.
    void add_day(const std::vector<Position>& newly_infected, const Engine* engine);

    /// Gives the last day a frame, if it has none.
    void finish(const Engine* engine);

    /// The days from one frame to the next.
    int stride() const { return stride_; }
    bool has_every_plant() const { return window_ == Area{0, 0, field_.width, field_.height}; }

    Json json() const;

private:
    struct Frame {
        int day = 0;
        std::string infected;  // empty while every single plant is kept
        std::string healthy;   // both are empty if the aphids are unknown
        std::string carriers;
    };

    std::size_t frame_bytes() const;
    void add_frame(const Engine* engine);
    std::string pack_in_window(std::vector<Position> plants) const;
    void narrow_window();
    void fill_in_infected();

    Field field_;
    Grid infected_;
    std::vector<Frame> frames_;
    int stride_ = 1;
    Area window_;
    std::vector<std::string> plants_;  // by day
    std::size_t plant_bytes_ = 0;
};

}  // namespace padi::cli
