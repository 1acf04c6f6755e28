#pragma once

#include <padi/detail/array.hpp>
#include <padi/plants/detail/plant_bits.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace padi::detail {

/// The plant store of Hopkins and Morse (1996, Figure 2): an infected bit for each plant, and a
/// ring with one list of incubating plants for each day of the incubation period. It cannot tell
/// quickly whether a plant is incubating; the plant states built on it add that.
class InfectionRing {
public:
    InfectionRing(std::uint32_t plants, int incubation_days, const SharedArena& arena = {})
        : infected_{plants, arena}, ring_(static_cast<std::size_t>(incubation_days)) {}

    bool infected(std::uint32_t plant) const { return infected_[plant]; }

    void incubate(std::uint32_t plant, int days) {
        ring_[slot(static_cast<std::size_t>(days))].push_back(plant);
    }

    std::vector<std::uint32_t> ripen() {
        today_ = slot(1);
        std::vector<std::uint32_t> due = ring_[today_];
        ring_[today_].clear();  // the list keeps its capacity for today's bites
        std::sort(due.begin(), due.end());
        for (const std::uint32_t plant : due) infected_.set(plant);
        return due;
    }

    template <class Look>
    void for_each_bitten(Look look) const {
        std::vector<std::pair<std::uint32_t, int>> bitten;
        std::uint32_t first = 0;
        for (std::uint32_t word : infected_.words()) {
            for (; word != 0; word &= word - 1) {
                bitten.emplace_back(first + static_cast<std::uint32_t>(std::countr_zero(word)), 0);
            }
            first += 32;
        }
        for (std::size_t days = 1; days <= ring_.size(); ++days) {
            for (const std::uint32_t plant : ring_[slot(days)]) {
                bitten.emplace_back(plant, static_cast<int>(days));
            }
        }
        std::sort(bitten.begin(), bitten.end());
        for (const auto& [plant, days_left] : bitten) look(plant, days_left);
    }

    void copy_infected(std::span<std::uint32_t> bits) const {
        std::copy(infected_.words().begin(), infected_.words().end(), bits.begin());
    }

    /// Tells the engine which memory `infected` reads.
    const PlantBits& infected_bits() const { return infected_; }

private:
    std::size_t slot(std::size_t days_ahead) const { return (today_ + days_ahead) % ring_.size(); }

    PlantBits infected_;
    std::vector<std::vector<std::uint32_t>> ring_;
    std::size_t today_ = 0;
};

}  // namespace padi::detail
