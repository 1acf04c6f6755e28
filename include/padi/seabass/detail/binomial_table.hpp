#pragma once

#include <padi/random/chance.hpp>
#include <padi/random/stream.hpp>
#include <padi/seabass/detail/band.hpp>

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::detail::seabass {

/// Binomial draws that share one chance, as all parasites do within a step, at one or two look-ups
/// each: inversion from a guide table (Chen and Asau 1974). Cumulative chances are rounded to 2⁻³².
///
/// There are rows for 0 to 63 trials and for the multiples of 64. Any other number of trials is the
/// sum of two of those, so the table stays in cache and is cheap to set anew for each step.
class BinomialTable {
public:
    /// Prepares draws of up to `most_trials`.
    void set(int most_trials, double chance) {
        outcomes_.clear();
        guide_.clear();
        for (int trials = 0; trials <= most_trials;
             trials += trials < int{radix} ? 1 : int{radix}) {
            band_.set_binomial(trials, chance);
            add_row();
        }
    }

    std::uint32_t draw(Stream& stream, std::uint32_t trials) const {
        const std::uint32_t successes = look_up(trials % radix, stream());
        return trials < radix ? successes
                              : successes + look_up(radix - 1 + trials / radix, stream());
    }

private:
    static constexpr std::uint32_t radix = 64;
    static constexpr std::size_t slots = 128;  ///< entries of the guide for each row

    struct Outcome {
        std::uint32_t last_word = 0;
        std::uint32_t successes = 0;
    };

    static std::size_t slot_of(std::uint64_t word) { return word * slots >> 32; }

    void add_row() {
        guide_.resize(guide_.size() + slots);
        const std::span<std::uint32_t> guide = std::span{guide_}.last(slots);
        std::size_t slot = 0;
        double cumulative = 0;
        for (std::size_t index = 0; index < band_.chances().size(); ++index) {
            cumulative += band_.chances()[index];
            const Chance at_most{cumulative};
            if (at_most.never()) continue;
            const auto outcome = static_cast<std::uint32_t>(outcomes_.size());
            for (; slot <= slot_of(at_most.last_hit()); ++slot) guide[slot] = outcome;
            outcomes_.push_back(
                {at_most.last_hit(), static_cast<std::uint32_t>(band_.first() + index)});
            if (at_most.always()) break;
        }
        assert(outcomes_.back().last_word == Stream::max());
    }

    std::uint32_t look_up(std::size_t row, std::uint32_t word) const {
        std::size_t outcome = guide_[row * slots + slot_of(word)];
        while (word > outcomes_[outcome].last_word) ++outcome;
        return outcomes_[outcome].successes;
    }

    Band band_{1e-12};
    std::vector<Outcome> outcomes_;     ///< row after row
    std::vector<std::uint32_t> guide_;  ///< by row and slot, where a word's search starts
};

}  // namespace padi::detail::seabass
