#include "animation.hpp"

#include "history.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

namespace padi::cli {
namespace {

// As Base64, and with the curves of the longest season, these keep the page under 10 MB.
constexpr std::size_t bytes_for_frames = 3'000'000;
constexpr std::size_t bytes_for_plants = 3'500'000;
constexpr std::int64_t most_cells = std::int64_t{128} * 128;

/// A power of two, so that a plant's cell is a shift away.
std::int64_t cell_side(const Field& field) {
    std::int64_t side = 1;
    while (((field.width - 1) / side + 1) * ((field.height - 1) / side + 1) > most_cells) side *= 2;
    return side;
}

/// Seven bits to a byte, lowest first. A 0 is followed by the number of further zeros.
std::string pack_cells(const Grid& grid) {
    const std::vector<std::uint32_t>& values = grid.values();
    std::string packed(5 * values.size(), '\0');
    char* out = packed.data();
    const auto put = [&](std::uint32_t number) {
        for (; number >= 0x80; number >>= 7) *out++ = static_cast<char>(number | 0x80);
        *out++ = static_cast<char>(number);
    };
    for (auto at = values.begin(), end = values.end(); at != end;) {
        put(*at);
        if (*at++ != 0) continue;
        const auto first = at;
        while (at != end && *at == 0) ++at;
        put(static_cast<std::uint32_t>(at - first));
    }
    return {packed.data(), out};
}

void count_in(Grid& grid, const std::vector<Position>& plants) {
    const int shift = std::countr_zero(static_cast<std::uint64_t>(grid.block()));
    for (const Position plant : plants) ++grid(plant.x >> shift, plant.y >> shift);
}

Json whole(std::int64_t number) {
    return Json::number(static_cast<double>(number));
}

}  // namespace

Animation::Animation(const Field& field)
    : field_{field}, infected_{field, cell_side(field)}, window_{0, 0, field.width, field.height} {}

void Animation::add_day(const std::vector<Position>& newly_infected, const Engine* engine) {
    count_in(infected_, newly_infected);
    plants_.push_back(has_every_plant() ? pack_plants(newly_infected, field_)
                                        : pack_in_window(newly_infected));
    plant_bytes_ += plants_.back().size();
    while (plant_bytes_ > bytes_for_plants) narrow_window();

    if ((std::ssize(plants_) - 1) % stride_ == 0) add_frame(engine);
    while (frame_bytes() > bytes_for_frames) {
        stride_ *= 2;
        std::erase_if(frames_, [&](const Frame& frame) { return frame.day % stride_ != 0; });
    }
}

std::size_t Animation::frame_bytes() const {
    std::size_t bytes = 0;
    for (const Frame& frame : frames_) {
        bytes += frame.infected.size() + frame.healthy.size() + frame.carriers.size();
    }
    return bytes;
}

void Animation::finish(const Engine* engine) {
    if (!frames_.empty() && frames_.back().day + 1 < std::ssize(plants_)) add_frame(engine);
}

void Animation::add_frame(const Engine* engine) {
    Frame frame{static_cast<int>(plants_.size()) - 1, {}, {}, {}};
    if (!has_every_plant()) frame.infected = pack_cells(infected_);
    if (engine != nullptr) {
        const AphidCounts aphids = engine->count_aphids(infected_.block());
        frame.healthy = pack_cells(aphids.healthy);
        frame.carriers = pack_cells(aphids.carriers);
    }
    frames_.push_back(std::move(frame));
}

std::string Animation::pack_in_window(std::vector<Position> plants) const {
    std::erase_if(plants, [&](Position plant) { return !window_.contains(plant); });
    return pack_plants(plants, field_);
}

/// The frames so far have relied on the single plants, of which some are about to go.
void Animation::fill_in_infected() {
    Grid infected{field_, infected_.block()};
    auto day = plants_.begin();
    for (Frame& frame : frames_) {
        for (; day <= plants_.begin() + frame.day; ++day)
            count_in(infected, unpack_plants(*day, field_));
        frame.infected = pack_cells(infected);
    }
}

void Animation::narrow_window() {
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

Json Animation::json() const {
    std::vector<Json> frames;
    for (const Frame& frame : frames_) {
        frames.emplace_back()
            .set("index", whole(frame.day))
            .set("infected", Json::base64(frame.infected))
            .set("healthy", Json::base64(frame.healthy))
            .set("carriers", Json::base64(frame.carriers));
    }
    std::vector<Json> plants(plants_.size());
    std::transform(plants_.begin(), plants_.end(), plants.begin(), Json::base64);
    Json json;
    json.set("width", whole(field_.width))
        .set("height", whole(field_.height))
        .set("plantSpacing", Json::number(field_.plant_spacing))
        .set("rowSpacing", Json::number(field_.row_spacing))
        .set("block", whole(infected_.block()))
        .set("window", Json::list({whole(window_.x0), whole(window_.y0), whole(window_.x1),
                                   whole(window_.y1)}))
        .set("frames", Json::list(frames))
        .set("plants", Json::list(plants));
    return json;
}

}  // namespace padi::cli
