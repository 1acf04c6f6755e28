#pragma once

#include <padi/detail/key.hpp>
#include <padi/random/philox.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi {

/// The name of a random `Stream`. Keys that differ in any member give streams that never overlap.
struct StreamKey {
    /// The seed of the run.
    std::uint64_t seed = 0;
    /// Which of the seed's independent runs the stream belongs to.
    std::uint32_t replicate = 0;
    /// Any number for the place that the draws are for. padi uses a tile, or a block of hosts.
    std::uint32_t place = 0;
    /// The day or step that the draws are for, below 2²⁴.
    std::uint32_t day = 0;
    /// What the draws decide. Purposes 0 to 127 are yours. padi's models use the rest, so your
    /// draws are independent of theirs under the same seed.
    std::uint8_t purpose = 0;
};

namespace detail {

// Where each part of padi starts its purposes. A host that uses the same seed for its own draws
// thus never repeats those of a model inside it.
inline constexpr std::uint8_t first_aphid_purpose = 128;
inline constexpr std::uint8_t first_seabass_purpose = 192;

/// The counter of a stream's `block`th block. The seed is Philox's key.
constexpr Philox::Block counter_of(const StreamKey& key, std::uint32_t block) {
    return {block, key.place, key.day << 8 | key.purpose, key.replicate};
}

struct StreamAccess;

}  // namespace detail

/// A sequence of 2³⁴ random 32-bit words from Philox4x32-10, which depends on its key alone and
/// then repeats. A stream is cheap to make, and meets `std::uniform_random_bit_generator`. A copy
/// gives the same words as its source from then on. Only one thread may use a stream at a time.
class Stream {
public:
    /// The type of a word.
    using result_type = std::uint32_t;

    /// Makes the stream that `key` names, at its first word. Throws InvalidInput if the key's day
    /// is 2²⁴ or more.
    explicit Stream(const StreamKey& key) : Stream{key, detail::Philox::fill} {}

    /// \cond
    /// For the engine, which may have a faster way to make the same words.
    Stream(const StreamKey& key, detail::Philox::Fill fill)
        : counter_{detail::counter_of(key, 0)}, seed_{key.seed}, fill_{fill} {
        detail::require("a stream's day", key.day, {0, (1U << 24) - 1});
    }
    /// \endcond

    /// Returns the least word that a stream can give, which is 0.
    static constexpr result_type min() { return 0; }

    /// Returns the greatest word that a stream can give, which is 2³² − 1.
    static constexpr result_type max() { return 0xFFFFFFFF; }

    /// Takes the next word from the stream, and returns it.
    result_type operator()() {
        if (next_ == end_) [[unlikely]] {
            refill(4 * end_);
        }
        return words_[next_++];
    }

    /// Returns a uniform real number between 0 and 1, never either end, in 2⁵² steps. It takes two
    /// words.
    double uniform() {
        const std::uint64_t high = (*this)();
        const std::uint64_t odd = high << 21 | (*this)() >> 11 | 1U;
        return static_cast<double>(static_cast<std::int64_t>(odd)) * 0x1p-53;
    }

    /// Returns an exactly uniform whole number from 0 to `bound` − 1, by multiplication and
    /// rejection (Lemire 2019). `bound` must be above 0. It takes one word, and more after a
    /// rejection.
    std::uint32_t below(std::uint32_t bound) {
        assert(bound > 0);
        std::uint64_t product = std::uint64_t{(*this)()} * bound;
        if (detail::Philox::low(product) < bound) [[unlikely]] {
            const std::uint32_t surplus = (0U - bound) % bound;
            while (detail::Philox::low(product) < surplus) {
                product = std::uint64_t{(*this)()} * bound;
            }
        }
        return detail::Philox::high(product);
    }

private:
    friend struct detail::StreamAccess;

    /// Makes about `wanted` words, which is a multiple of 4. Word by word, each refill is larger
    /// than the last, so a stream that needs one word pays for one block.
    [[gnu::noinline]] void refill(std::size_t wanted) {
        end_ = std::clamp<std::size_t>(wanted, 4, words_.size());
        fill_(counter_, seed_, end_ / 4, words_.data());
        counter_[0] += static_cast<std::uint32_t>(end_ / 4);
        next_ = 0;
    }

    detail::Philox::Block counter_;
    std::uint64_t seed_;
    detail::Philox::Fill fill_;
    std::size_t next_ = 0;
    std::size_t end_ = 0;
    std::array<std::uint32_t, 256> words_;
};

namespace detail {

/// Lets a tight loop read a stream's words where they lie.
struct StreamAccess {
    /// At least one of the coming words, without taking any. If none is ready, it makes about
    /// `wanted`. The result is valid until the stream is next used.
    static std::span<const std::uint32_t> peek(Stream& stream, std::size_t wanted) {
        if (stream.next_ == stream.end_) stream.refill(wanted <= 4 ? 4 : (wanted + 31) / 32 * 32);
        return {stream.words_.data() + stream.next_, stream.end_ - stream.next_};
    }

    static constexpr std::uint64_t period = std::uint64_t{1} << 34;

    /// The words taken so far, modulo the period.
    static std::uint64_t position(const Stream& stream) {
        return (4 * std::uint64_t{stream.counter_[0]} + stream.next_ - stream.end_) % period;
    }

    static void seek(Stream& stream, std::uint64_t position) {
        stream.counter_[0] = static_cast<std::uint32_t>(position / 4);
        stream.refill(4);
        stream.next_ = static_cast<std::size_t>(position % 4);
    }

    /// Takes the first `count` of the words that `peek` showed.
    static void skip(Stream& stream, std::size_t count) { stream.next_ += count; }
};

}  // namespace detail
}  // namespace padi
