#pragma once

#include <padi/engine/day/crowds.hpp>
#include <padi/engine/day/today.hpp>
#include <padi/random/choice.hpp>
#include <padi/random/choice_guide.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace padi::detail {

/// Litter sizes, which are Poisson with a mean that crowding lowers, and the newborns' wings. Each
/// thread has one, for all its tiles.
class Births {
public:
    void start_day(const Today& today) {
        today_ = &today;
        crowded_ = today.parameters.aphid.plant_capacity && today.rates.fecundity > 0;
        full_ = static_cast<std::uint32_t>(today.parameters.aphid.plant_capacity.value_or(0)) + 1;
        crowded_litters_.clear();
        guides_.clear();
        winged_ = breeds_wings(today.parameters) && today.rates.fecundity > 0;
        if (winged_) tabulate_wings(today.parameters.aphid.winged_offspring);
    }

    /// Whether crowding can change a litter today.
    bool crowded() const { return crowded_; }

    /// Whether a newborn can have wings today.
    bool winged() const { return winged_; }

    bool needs_count() const { return crowded_ || winged_; }

    /// If it `needs_count`, add a tile's aphids to the result before asking for litters or wings.
    Crowds& start_count(std::uint32_t plants, std::size_t aphids) {
        crowds_.start(plants, aphids, today_->arena);
        return crowds_;
    }

    std::uint32_t litter(std::uint32_t plant, std::uint32_t word) {
        return (crowded_ ? litters_among(crowds_.on(plant)) : today_->litters).pick(word);
    }

    /// `litter` on a crowded day, for the parents on `plant_of(0)`, `plant_of(1)` and so on. Turns
    /// their words into their litters, and returns the sum.
    template <class PlantOf>
    [[gnu::noinline]] std::size_t size_litters(std::span<std::uint32_t> words, PlantOf plant_of) {
        const std::uint32_t last = std::min(full_, most_guides);
        guides_.resize(last + std::size_t{1});
        const ChoiceGuide* const guides = guides_.data();
        const auto crowd_on = crowds_.reader();
        std::size_t born = 0;
        for (std::size_t i = 0; i < words.size(); ++i) {
            const std::uint32_t crowd = crowd_on(plant_of(i));
            std::uint32_t litter = guides[std::min(crowd, last)](words[i]);
            if (litter == ChoiceGuide::unsettled) [[unlikely]] {
                litter = litters_among(crowd).pick(words[i]);
            }
            born += words[i] = litter;
        }
        return born;
    }

    /// A function of a newborn's plant and word that says whether it has wings. It needs
    /// `winged()`, and is valid for one tile.
    auto wings() const {
        return [crowd_on = crowds_.reader(), chances = wing_chances_.data(),
                last = static_cast<std::uint32_t>(wing_chances_.size() - 1)](std::uint32_t plant,
                                                                             std::uint32_t word) {
            return chances[std::min(crowd_on(plant), last)].hit_by(word);
        };
    }

private:
    static constexpr std::uint32_t most_guides = 256;

    /// Up to the curve's last point, beyond which it is flat.
    void tabulate_wings(const Curve& curve) {
        wing_chances_.resize(static_cast<std::size_t>(curve.points().back().temperature) + 2);
        for (std::size_t crowd = 0; crowd < wing_chances_.size(); ++crowd)
            wing_chances_[crowd] = Chance{curve(static_cast<double>(crowd))};
    }

    const Choice& litters_among(std::uint32_t crowd) {
        crowd = std::min(crowd, full_);
        const bool made = crowd < crowded_litters_.size() && crowded_litters_[crowd];
        return made ? *crowded_litters_[crowd] : make_litters(crowd);
    }

    /// A table is made when its crowd is first met, as few of the possible ones occur.
    [[gnu::noinline]] const Choice& make_litters(std::uint32_t crowd) {
        if (crowd >= crowded_litters_.size()) crowded_litters_.resize(crowd + std::size_t{1});
        const double room =
            std::max(0.0, 1 - crowd / today_->parameters.aphid.plant_capacity.value_or(0));
        const Choice& litters =
            crowded_litters_[crowd].emplace(Choice::poisson(today_->rates.fecundity * room));
        if (crowd < std::min<std::size_t>(guides_.size(), most_guides))
            guides_[crowd] = ChoiceGuide{litters};
        return litters;
    }

    const Today* today_ = nullptr;
    bool crowded_ = false;
    bool winged_ = false;
    std::vector<Chance> wing_chances_;  // by crowd
    std::uint32_t full_ = 0;            // a crowd in which no aphid gives birth
    Crowds crowds_;
    std::vector<std::optional<Choice>> crowded_litters_;
    std::vector<ChoiceGuide> guides_;  // the one at `most_guides` stands for all larger crowds
};

}  // namespace padi::detail
