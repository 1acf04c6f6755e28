#pragma once

#include <padi/random/stream.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// The words of a Stream, many at a time.
class WordBatches {
public:
    /// How much longer than the words taken a buffer must be.
    static constexpr std::size_t spare = 64;

    WordBatches(const StreamKey& key, Philox::Fill fill) : key_{key}, fill_{fill} {}

    /// Writes the next `count` words into `buffer`, and returns a pointer to the first of them,
    /// which may be up to three words into the buffer.
    const std::uint32_t* take(std::size_t count, std::span<std::uint32_t> buffer) {
        const std::size_t skipped = taken_ % 4;
        const std::size_t blocks = (skipped + count + 31) / 32 * 8;  // rounded up to whole vectors
        fill_(counter_of(key_, static_cast<std::uint32_t>(taken_ / 4)), key_.seed, blocks,
              buffer.data());
        taken_ += count;
        return buffer.data() + skipped;
    }

private:
    StreamKey key_;
    Philox::Fill fill_;
    std::size_t taken_ = 0;
};

}  // namespace padi::detail
