#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace padi::detail {

/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011): turns a counter and a key into four random
/// words. It has no state, so any part of any stream can be made on any thread.
struct Philox {
    using Block = std::array<std::uint32_t, 4>;

    static constexpr int rounds = 10;
    static constexpr std::array<std::uint32_t, 2> multiplier{0xD2511F53, 0xCD9E8D57};
    static constexpr std::array<std::uint32_t, 2> key_step{0x9E3779B9, 0xBB67AE85};

    static constexpr std::uint32_t low(std::uint64_t x) { return static_cast<std::uint32_t>(x); }
    static constexpr std::uint32_t high(std::uint64_t x) { return low(x >> 32); }

    static constexpr Block block(Block counter, std::uint64_t key) {
        std::uint32_t key0 = low(key);
        std::uint32_t key1 = high(key);
#pragma GCC unroll 10
        for (int round = 0; round < rounds; ++round) {
            const std::uint64_t first = std::uint64_t{multiplier[0]} * counter[0];
            const std::uint64_t second = std::uint64_t{multiplier[1]} * counter[2];
            counter = {high(second) ^ counter[1] ^ key0, low(second),
                       high(first) ^ counter[3] ^ key1, low(first)};
            key0 += key_step[0];
            key1 += key_step[1];
        }
        return counter;
    }

    /// Writes `blocks` blocks, counting up in the counter's first word.
    static void fill(Block counter, std::uint64_t key, std::size_t blocks, std::uint32_t* words) {
        for (std::size_t done = 0; done < blocks; ++done, ++counter[0]) {
            for (const std::uint32_t word : block(counter, key)) *words++ = word;
        }
    }

    /// The type of `fill`, and of its vector twin.
    using Fill = void (*)(Block, std::uint64_t, std::size_t, std::uint32_t*);
};

}  // namespace padi::detail
