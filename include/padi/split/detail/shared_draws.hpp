#pragma once

#include <padi/engine/partition.hpp>
#include <padi/split/detail/messenger.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

// Shares the consecutive draws of one stream among ranks. A draw may reject words, so no rank knows
// in advance at which word a later draw starts. Each rank therefore takes a stretch of the words,
// and works through it from every word at which its first draw is likely to start. The ranks then
// exchange their results, and chain together the passes that started at the right word.
namespace padi::detail {

/// A copy of a stream that starts `word` words after `origin`, and counts its words from `origin`.
class CountedStream {
public:
    CountedStream(const Stream& origin, std::uint64_t word) : stream_{origin}, word_{word} {
        StreamAccess::seek(stream_, StreamAccess::position(origin) + word);
    }

    std::uint64_t word() const { return word_; }
    const Stream& stream() const { return stream_; }

    Traveller draw(const Partition::Draw& draw) {
        const std::uint64_t before = StreamAccess::position(stream_);
        const Traveller aphid = draw(stream_);
        word_ += (StreamAccess::position(stream_) - before) % StreamAccess::period;
        return aphid;
    }

private:
    Stream stream_;
    std::uint64_t word_;
};

/// How many words a draw takes, estimated from a sample: the mean and the 99th percentile.
struct DrawLength {
    double mean = 0;
    std::uint64_t likely_most = 0;
};

inline DrawLength length_of(const Partition::Draw& draw, const Stream& origin, std::size_t sample) {
    CountedStream words{origin, 0};
    std::vector<std::uint64_t> lengths(sample);
    for (std::uint64_t& length : lengths) {
        length = words.word();
        words.draw(draw);
        length = words.word() - length;
    }
    std::ranges::sort(lengths);
    return {static_cast<double>(words.word()) / static_cast<double>(sample),
            lengths[sample * 99 / 100]};
}

/// The draws that one rank is to make.
struct OwnDraws {
    std::uint64_t first_word = 0;
    std::int64_t count = 0;
};

/// Finds this rank's share of `count` draws. The last rank takes whatever the others leave.
inline OwnDraws find_own_draws(std::int64_t count, const Stream& origin,
                               const Partition::Draw& draw, DrawLength length,
                               Messenger& messenger) {
    struct Passage {
        std::int64_t draws;
        std::uint64_t next_word;
    };
    const std::size_t last = messenger.ranks() - 1;
    const auto stretch =
        static_cast<std::uint64_t>(length.mean * static_cast<double>(count)) / (last + 1);
    const std::uint64_t start = messenger.rank() * stretch;
    const auto passage_from = [&](std::uint64_t word) {
        CountedStream words{origin, word};
        std::int64_t draws = 0;
        for (; words.word() < start + stretch; ++draws) words.draw(draw);
        return to_bytes(word, draws, words.word());
    };

    std::string news;
    const std::uint64_t guesses = messenger.rank() == 0 ? 1 : length.likely_most;
    for (std::uint64_t guess = 0; guess < guesses && messenger.rank() < last; ++guess)
        news += passage_from(start + guess);
    std::vector<std::map<std::uint64_t, Passage>> passages(last + 1);  // by rank and first word
    std::vector<OwnDraws> all{{}};
    while (all.size() <= last) {
        auto known = passages.begin();
        for (const std::string& bytes : messenger.tell_all(std::exchange(news, {}))) {
            for (ByteReader fields{bytes}; fields.left() > 0;) {
                const auto word = fields.get<std::uint64_t>();
                (*known)[word] = {fields.get<std::int64_t>(), fields.get<std::uint64_t>()};
            }
            ++known;
        }
        while (all.size() <= last && passages[all.size() - 1].contains(all.back().first_word)) {
            const Passage passage = passages[all.size() - 1][all.back().first_word];
            count -= all.back().count = std::min(passage.draws, count);
            all.push_back({passage.next_word});
        }
        // If none of a rank's guesses was right, it makes another pass while the others wait.
        if (all.size() <= last && all.size() - 1 == messenger.rank())
            news = passage_from(all.back().first_word);
    }
    all.back().count = count;
    return all[messenger.rank()];
}

}  // namespace padi::detail
