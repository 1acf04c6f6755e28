#pragma once

#include <padi/random/choice.hpp>
#include <padi/random/choice_guide.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace padi::detail {

/// The sizes of litters on one kind of plant on one day: Poisson, with a mean that crowding lowers.
/// The table for a crowd (the number of aphids on a plant) is made on first use, because few of the
/// possible crowds occur.
class Litters {
public:
    void start_day(double fecundity, std::optional<double> capacity) {
        fecundity_ = fecundity;
        capacity_ = capacity.value_or(1);
        full_ = static_cast<std::uint32_t>(capacity_) + 1;
        by_crowd_.clear();
        guides_.clear();
    }

    double fecundity() const { return fecundity_; }

    /// The distribution of litters on a plant with `crowd` aphids. Pass 0 if there is no crowding.
    const Choice& among(std::uint32_t crowd) {
        crowd = std::min(crowd, full_);
        return crowd < by_crowd_.size() && by_crowd_[crowd] ? *by_crowd_[crowd] : make(crowd);
    }

    /// Replaces each parent's random word by the size of its litter, and returns the sum. Parent i
    /// shares its plant with a crowd of `crowd_of(i)`.
    template <class CrowdOf>
    [[gnu::noinline]] std::size_t pick_each(std::span<std::uint32_t> words, CrowdOf crowd_of) {
        const std::uint32_t last = std::min(full_, most_guides);
        if (guides_.empty()) {
            guides_.resize(last + std::size_t{1});
            by_crowd_.clear();  // `make` then builds each table again, this time with its guide
        }
        const ChoiceGuide* const guides = guides_.data();
        std::size_t born = 0;
        for (std::size_t i = 0; i < words.size(); ++i) {
            const std::uint32_t crowd = crowd_of(i);
            std::uint32_t litter = guides[std::min(crowd, last)](words[i]);
            if (litter == ChoiceGuide::unsettled) [[unlikely]] {
                litter = among(crowd).pick(words[i]);
            }
            born += words[i] = litter;
        }
        return born;
    }

private:
    static constexpr std::uint32_t most_guides = 256;

    [[gnu::noinline]] const Choice& make(std::uint32_t crowd) {
        if (crowd >= by_crowd_.size()) by_crowd_.resize(crowd + std::size_t{1});
        const double room = std::max(0.0, 1 - crowd / capacity_);
        const Choice& litters = by_crowd_[crowd].emplace(Choice::poisson(fecundity_ * room));
        if (crowd < std::min<std::size_t>(guides_.size(), most_guides))
            guides_[crowd] = ChoiceGuide{litters};
        return litters;
    }

    double fecundity_ = 0;
    double capacity_ = 1;
    std::uint32_t full_ = 0;  // a crowd in which no aphid gives birth
    std::vector<std::optional<Choice>> by_crowd_;
    // Indexed by crowd. The guide at `most_guides` settles nothing, and serves all larger crowds.
    std::vector<ChoiceGuide> guides_;
};

}  // namespace padi::detail
