#pragma once

#include <padi/engine/day/today.hpp>
#include <padi/engine/vector/draw_kernels.hpp>
#include <padi/engine/vector/word_batches.hpp>
#include <padi/random/chance.hpp>
#include <padi/random/gaps.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

namespace padi::detail {

/// Tries one chance on a tile's aphids in turn, in the way that `Parameters::draws` asks for.
///
/// Each aphid gets a word, and the chance's own test of that word decides. With per-event draws
/// only the gaps between hits are drawn. A miss then gets the largest word, and a hit gets one of
/// the words that hit, so that the processes need not know which way is in use.
///
/// Use either `operator()` or the members for many aphids, never both. They give the same outcomes.
class Trials {
public:
    struct Purposes {
        Purpose trials;  ///< the stream of the aphids' words, or of the gaps between hits
        Purpose hits;    ///< the stream of the words that hits get when gaps are drawn
    };

    /// `graded` says that the caller needs to know which word hit. Without it, a hit that ends a
    /// gap gets the word 0, which saves a draw.
    [[gnu::noinline]] Trials(const Today& today, std::uint32_t tile, Purposes purposes,
                             Chance chance, bool graded, GapCache& gaps)
        : chance_{chance},
          graded_{graded},
          gaps_{takes_gaps(today.parameters.draws, chance) ? &gaps.of(chance) : nullptr},
          batches_{today.key(purposes.trials, tile), today.fill},
          stream_{today.stream(purposes.trials, tile)},
          hits_{today.stream(purposes.hits, tile)} {}

    /// Whether gaps are drawn.
    bool per_event() const { return gaps_ != nullptr; }

    /// The next aphid's word.
    std::uint32_t operator()() {
        if (!per_event()) return stream_();
        if (decided_ <= 1) return word_at_end_of_gap();
        --decided_;
        return Stream::max();
    }

    /// Writes the words of the next `count` aphids into `buffer`, and returns a pointer to the
    /// first of them. It needs `!per_event()`.
    const std::uint32_t* words(std::size_t count, std::span<std::uint32_t> buffer) {
        return words_ = batches_.take(count, buffer);
    }

    struct Batch {
        std::size_t aphids;  ///< how many aphids were tried
        /// The indices of the aphids that were hit, in rising order.
        std::span<std::uint32_t> hits;
    };

    /// Tries up to `count` aphids, and lists the hits at the start of `hits`. `buffer` and `hits`
    /// must have the same size. All the aphids are tried if that size is at least `count +
    /// WordBatches::spare`. The chance must be above 0.
    [[gnu::noinline]] Batch next(std::size_t count, const DrawKernels& kernels,
                                 std::span<std::uint32_t> buffer, std::span<std::uint32_t> hits) {
        const std::size_t room = hits.size() - WordBatches::spare;
        if (per_event()) {
            return follow_gaps(static_cast<std::uint32_t>(std::min<std::size_t>(count, 1U << 30)),
                               kernels, hits.first(room));
        }
        count = std::min(count, room);
        if (chance_.always() && !graded_) {
            std::iota(hits.data(), hits.data() + count, 0U);
            return {count, hits.first(count)};
        }
        return {count, hits.first(kernels.pick(words(count, buffer), count, chance_.last_hit(),
                                               hits.data()))};
    }

    /// The word of an aphid that `next` listed. Call this once for each hit, in order, and before
    /// the buffer is used again.
    std::uint32_t word_of_hit(std::uint32_t index) {
        if (!graded_) return 0;
        return per_event() ? hits_.below(static_cast<std::uint32_t>(chance_.hits()))
                           : words_[index];
    }

private:
    /// Above a chance of 1/4, a word for each aphid is quicker than gaps. Changing that limit would
    /// change what a seed gives.
    static bool takes_gaps(Draws draws, Chance chance) {
        return draws == Draws::per_event && !chance.never() && chance.hits() <= Chance{0.25}.hits();
    }

    [[gnu::noinline]] std::uint32_t word_at_end_of_gap() {
        if (decided_ == 0) {
            const std::uint32_t misses = gaps_->pick(stream_());
            ends_in_hit_ = misses < Gaps::longest;
            decided_ = misses + ends_in_hit_;
        }
        return --decided_ == 0 && ends_in_hit_ ? word_of_hit(0) : Stream::max();
    }

    Batch follow_gaps(std::uint32_t count, const DrawKernels& kernels,
                      std::span<std::uint32_t> hits) {
        GapWalk walk{.decided = decided_, .hits = hits.data()};
        if (decided_ > 0 && ends_in_hit_) hits[walk.found++] = decided_ - 1;
        while (walk.decided < count && walk.found < hits.size()) {
            auto words = StreamAccess::peek(stream_, gaps_->words_for(count - walk.decided));
            words = words.first(std::min(words.size(), hits.size() - walk.found));
            StreamAccess::skip(stream_, kernels.follow_gaps(*gaps_, words, count, walk));
        }
        count = std::min(count, walk.decided);
        decided_ = walk.decided - count;
        // The last hit may fall on an aphid of the next batch.
        ends_in_hit_ = walk.found > 0 && hits[walk.found - 1] >= count;
        return {count, hits.first(walk.found - ends_in_hit_)};
    }

    Chance chance_;
    bool graded_;
    const Gaps* gaps_;
    std::uint32_t decided_ = 0;  // how many coming trials the last gap has already decided
    bool ends_in_hit_ = false;   // whether the last of those trials is a hit
    const std::uint32_t* words_ = nullptr;
    WordBatches batches_;
    Stream stream_;
    Stream hits_;
};

}  // namespace padi::detail
