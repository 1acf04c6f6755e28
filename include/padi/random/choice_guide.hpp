#pragma once

#include <padi/random/choice.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace padi::detail {

/// The outcome of a Choice by a word's top nine bits, wherever those settle it. They do for all but
/// one word in 512 for each likely outcome, so most picks become one look-up.
class ChoiceGuide {
public:
    /// The answer for a word that only `Choice::pick` can decide.
    static constexpr std::uint32_t unsettled = 255;

    /// One that settles no word.
    ChoiceGuide() { outcomes_.fill(unsettled); }

    [[gnu::noinline]] explicit ChoiceGuide(const Choice& choice) : ChoiceGuide{} {
        const std::uint32_t* last_word = choice.thresholds();
        std::size_t from = 0;
        for (std::uint32_t outcome = choice.first(); outcome < unsettled && from < outcomes_.size();
             ++outcome) {
            const std::uint64_t words = *last_word++ + std::uint64_t{1};  // up to this outcome
            const auto to = static_cast<std::size_t>(words >> shift);
            if (from < to)
                std::fill(outcomes_.data() + from, outcomes_.data() + to,
                          static_cast<std::uint8_t>(outcome));
            from = static_cast<std::size_t>((words + (1U << shift) - 1) >> shift);
        }
    }

    std::uint32_t operator()(std::uint32_t word) const { return outcomes_[word >> shift]; }

private:
    static constexpr int shift = 23;

    std::array<std::uint8_t, 1U << (32 - shift)> outcomes_;
};

}  // namespace padi::detail
