#pragma once

#include <padi/engine/day/crowds.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/random/choice.hpp>

#include <algorithm>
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
        crowded_ = today.parameters.aphid.plant_capacity && today.rates.fecundity > 0;
        crowded_litters_.clear();
    }

    /// Whether crowding can change a litter today.
    bool crowded() const { return crowded_; }

    /// On a crowded day, add a tile's aphids to the result before asking for their litters.
    Crowds& start_count(std::uint32_t plants, std::size_t aphids) {
        crowds_.start(plants, aphids, today_->arena);
        return crowds_;
    }

    std::uint32_t litter(std::uint32_t plant, std::uint32_t word) {
        return (crowded_ ? litters_among(crowds_.on(plant)) : today_->litters).pick(word);
    }

private:
    const Choice& litters_among(std::uint32_t crowd) {
        const bool made = crowd < crowded_litters_.size() && crowded_litters_[crowd];
        return made ? *crowded_litters_[crowd] : make_litters(crowd);
    }

    /// A table is made when its crowd is first met, as few of the possible ones occur.
    [[gnu::noinline]] const Choice& make_litters(std::uint32_t crowd) {
        const double capacity = today_->parameters.aphid.plant_capacity.value_or(0);
        crowd = std::min(crowd, static_cast<std::uint32_t>(capacity) + 1);
        if (crowd >= crowded_litters_.size()) crowded_litters_.resize(crowd + std::size_t{1});
        std::optional<Choice>& litters = crowded_litters_[crowd];
        const double room = std::max(0.0, 1 - crowd / capacity);
        if (!litters) litters = Choice::poisson(today_->rates.fecundity * room);
        return *litters;
    }

    const Today* today_ = nullptr;
    bool crowded_ = false;
    Crowds crowds_;
    std::vector<std::optional<Choice>> crowded_litters_;
};

}  // namespace padi::detail
