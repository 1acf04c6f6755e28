#pragma once

#include <padi/random/choice.hpp>
#include <padi/random/gaps.hpp>
#include <padi/random/philox.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// The most words in a kernel's vector. A kernel may read this many words past the end of its
/// input, and write this many past the end of its output.
inline constexpr std::size_t max_lanes = 16;

/// The kernels of one instruction set that make random words and turn them into outcomes.
/// philox.inl.hpp and draws.inl.hpp have their code.
struct DrawKernels {
    using Words = const std::uint32_t*;

    const char* target;

    Philox::Fill fill;

    /// Lists the indices of the words that are at most `last_hit`, and returns their number. The
    /// list may be written over the words.
    std::size_t (*pick)(Words words, std::size_t count, std::uint32_t last_hit,
                        std::uint32_t* picked);

    /// Does `Choice::pick` for each of up to 2¹⁶ words, and returns the sum of the outcomes.
    /// `outcomes` may overlap `words` if it does not start after them.
    std::uint32_t (*choose)(const Choice& choice, Words words, std::size_t count,
                            std::uint32_t* outcomes);

    /// Does `detail::follow_gaps`, with the same result.
    std::size_t (*follow_gaps)(const Gaps& gaps, std::span<const std::uint32_t> words,
                               std::uint32_t count, GapWalk& walk);
};

}  // namespace padi::detail
