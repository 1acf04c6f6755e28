#pragma once

#include <padi/detail/day/today.hpp>
#include <padi/random/choice.hpp>
#include <padi/storage/concept.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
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
        crowds_.resize(std::max<std::size_t>(crowds_.size(), plants));
        std::uint32_t* crowds = crowds_.data();
        if (aphids.size() < plants / 16) {
            aphids.for_each([crowds](const AphidRecord& aphid) { crowds[aphid.plant] = 0; });
        } else {
            std::fill_n(crowds, plants, 0);
        }
        aphids.for_each([crowds](const AphidRecord& aphid) { ++crowds[aphid.plant]; });
    }

    std::uint32_t litter(std::uint32_t plant, std::uint32_t word) {
        return (crowded() ? litters_among(crowds_[plant]) : today_->litters).pick(word);
    }

private:
    /// A table is made when its crowd is first met, as few of the possible ones occur.
    const Choice& litters_among(std::uint32_t crowd) {
        crowd = std::min(crowd, static_cast<std::uint32_t>(*capacity_) + 1);
        if (crowd >= crowded_litters_.size()) crowded_litters_.resize(crowd + std::size_t{1});
        std::optional<Choice>& litters = crowded_litters_[crowd];
        if (!litters) [[unlikely]] {
            const double room = std::max(0.0, 1 - crowd / *capacity_);
            litters = Choice::poisson(today_->rates.fecundity * room);
        }
        return *litters;
    }

    const Today* today_ = nullptr;
    std::optional<double> capacity_;
    std::vector<std::uint32_t> crowds_;
    std::vector<std::optional<Choice>> crowded_litters_;
};

}  // namespace padi::detail
