#pragma once

#include <padi/detail/day/today.hpp>
#include <padi/random/choice.hpp>
#include <padi/storage/concept.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

namespace padi::detail {

/// Litter sizes: Poisson, with a mean that crowding lowers. Each thread has one, for all its tiles.
class Births {
public:
    void start_day(const Today& today) {
        today_ = &today;
        capacity_ = today.parameters.aphid.plant_capacity;
        crowded_litters_.clear();
    }

    bool crowded() const { return capacity_.has_value(); }

    /// Counts the aphids on each plant of a tile, if crowding is on.
    template <class Storage>
    void start_tile(const Storage& aphids, std::uint32_t plants) {
        if (!crowded()) return;
        // Each tile counts up from where the last could have stopped, which saves clearing.
        if (tallies_.size() < plants || aphids.size() > most - ceiling_) {
            tallies_.assign(std::max<std::size_t>(tallies_.size(), plants), 0);
            ceiling_ = 0;
        }
        floor_ = ceiling_;
        ceiling_ += static_cast<std::uint32_t>(std::min<std::size_t>(aphids.size(), most));
        aphids.for_each([tallies = tallies_.data(), floor = floor_](const AphidRecord& aphid) {
            tallies[aphid.plant] = std::max(tallies[aphid.plant], floor) + 1;
        });
    }

    std::uint32_t litter(std::uint32_t plant, std::uint32_t word) {
        return (crowded() ? litters_among(tallies_[plant] - floor_) : today_->litters).pick(word);
    }

private:
    static constexpr std::uint32_t most = std::numeric_limits<std::uint32_t>::max();

    const Choice& litters_among(std::uint32_t crowd) {
        const bool made = crowd < crowded_litters_.size() && crowded_litters_[crowd];
        return made ? *crowded_litters_[crowd] : make_litters(crowd);
    }

    /// A table is made when its crowd is first met, as few of the possible ones occur.
    [[gnu::noinline]] const Choice& make_litters(std::uint32_t crowd) {
        crowd = std::min(crowd, static_cast<std::uint32_t>(*capacity_) + 1);
        if (crowd >= crowded_litters_.size()) crowded_litters_.resize(crowd + std::size_t{1});
        std::optional<Choice>& litters = crowded_litters_[crowd];
        const double room = std::max(0.0, 1 - crowd / *capacity_);
        if (!litters) litters = Choice::poisson(today_->rates.fecundity * room);
        return *litters;
    }

    const Today* today_ = nullptr;
    std::optional<double> capacity_;
    std::vector<std::uint32_t> tallies_;  // a plant's aphids, plus `floor_`
    std::uint32_t floor_ = 0;
    std::uint32_t ceiling_ = 0;
    std::vector<std::optional<Choice>> crowded_litters_;
};

}  // namespace padi::detail
