#pragma once

#include <padi/detail/array.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

namespace padi::detail {

/// Counts the aphids on each plant of a tile. The same memory serves one tile after another.
class Crowds {
public:
    /// Starts a count of 0 on each of a tile's `plants`. At most `aphids` aphids may then be added.
    void start(std::uint32_t plants, std::size_t aphids, const SharedArena& arena) {
        if (tallies_.size() < plants) {
            tallies_ = array_in<std::uint32_t>(arena);
            tallies_.resize(plants);
            floor_ = ceiling_ = reached_ = 0;
        }
        // A tile with few aphids avoids clearing the tallies: it counts up from a floor that no
        // earlier tally can exceed. A tile with many clears them, because counting from 0 is
        // quicker.
        if (aphids >= reached_ / 4 || aphids > most - ceiling_) {
            std::fill_n(tallies_.data(), reached_, 0);
            ceiling_ = reached_ = 0;
        }
        reached_ = std::max(reached_, plants);
        floor_ = ceiling_;
        ceiling_ += static_cast<std::uint32_t>(std::min<std::size_t>(aphids, most));
    }

    void add(std::uint32_t plant) { raise(tallies_[plant], floor_); }

    /// The number of aphids on a plant. At least one must have been added to it since `start`.
    std::uint32_t on(std::uint32_t plant) const { return tallies_[plant] - floor_; }

    /// Returns `on` as a function object whose state a loop can keep in registers. It is valid
    /// until the next `start`.
    auto reader() const {
        return [tallies = tallies_.data(), floor = floor_](std::uint32_t plant) {
            return tallies[plant] - floor;
        };
    }

    /// Adds an aphid on `plant_of(i)` for each i below `count`. The call must cover the whole tile.
    template <class PlantOf>
    void add_each(std::size_t count, PlantOf plant_of) {
        if (bytes_suffice_ && floor_ == 0 && count >= reached_) {
            bytes_suffice_ = count_in_bytes(count, plant_of);
            if (bytes_suffice_) return;
        }
        change_each(tallies_.data(), count, plant_of,
                    [floor = floor_](std::uint32_t& tally) { raise(tally, floor); });
    }

private:
    static constexpr std::uint32_t most = std::numeric_limits<std::uint32_t>::max();

    /// Counts in bytes, which miss the cache less often than words. If a plant has over 255 aphids,
    /// it returns false and leaves the tallies unchanged.
    template <class PlantOf>
    bool count_in_bytes(std::size_t count, PlantOf plant_of) {
        bytes_.assign(reached_, 0);
        change_each(bytes_.data(), count, plant_of, [](std::uint8_t& tally) { ++tally; });
        if (std::accumulate(bytes_.begin(), bytes_.end(), std::uint32_t{0}) != count) return false;
        std::copy(bytes_.begin(), bytes_.end(), tallies_.data());
        return true;
    }

    /// A processor may hold up a read until it knows where earlier writes go, so this reads
    /// several plants before it counts them.
    template <class Tally, class PlantOf, class Change>
    static void change_each(Tally* tallies, std::size_t count, PlantOf plant_of, Change change) {
        constexpr std::size_t group = 8;
        std::size_t first = 0;
        for (; first + group <= count; first += group) {
            std::array<std::uint32_t, group> plants{};
#pragma GCC unroll 8
            for (std::size_t i = 0; i < group; ++i) plants[i] = plant_of(first + i);
#pragma GCC unroll 8
            for (const std::uint32_t plant : plants) change(tallies[plant]);
        }
        for (; first < count; ++first) change(tallies[plant_of(first)]);
    }

    static void raise(std::uint32_t& tally, std::uint32_t floor) {
        tally = std::max(tally, floor) + 1;
    }

    Array<std::uint32_t> tallies_;  // the aphids on each plant, plus `floor_`
    std::vector<std::uint8_t> bytes_;
    bool bytes_suffice_ = true;  // false once a plant has had more than 255 aphids
    std::uint32_t floor_ = 0;
    std::uint32_t ceiling_ = 0;
    std::uint32_t reached_ = 0;  // the tallies from this index on are all 0
};

}  // namespace padi::detail
