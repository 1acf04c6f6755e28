#pragma once

#include <padi/detail/unfused.hpp>
#include <padi/random/alias_table.hpp>
#include <padi/random/chance.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace padi::detail {

/// The number of misses before the next hit, when one chance is tried again and again.
///
/// One word picks it from an alias table of the geometric distribution, cut at `longest`. That
/// outcome stands for so many misses and no hit yet. Trials have no memory, so the next word goes
/// on from there, and the tail is exact for any chance from 2⁻³² to 1. The table is made by
/// multiplying and adding alone, and its cumulative chances are right to 2⁻³².
class Gaps {
public:
    static constexpr std::uint32_t longest = AliasTable::outcomes - 1;

    explicit Gaps(Chance chance) : chance_{chance}, table_{masses(chance)} {}

    Chance chance() const { return chance_; }
    const AliasTable& table() const { return table_; }

    /// The misses, from 0 to `longest`. Fewer than `longest` are followed by a hit.
    std::uint32_t pick(std::uint32_t word) const { return table_.pick(word); }

    /// A number of words that is seldom too small to decide fewer than 2³² `trials`.
    std::size_t words_for(std::size_t trials) const {
        const std::uint64_t hits = trials * chance_.hits() >> 32;
        return static_cast<std::size_t>(hits + hits / 8) + trials / longest + 2;
    }

private:
    static std::array<double, AliasTable::outcomes> masses(Chance chance) {
        const double hit = static_cast<double>(chance.hits()) * 0x1p-32;
        std::array<double, AliasTable::outcomes> all{};
        double all_missed = 1;
        for (std::uint32_t misses = 0; misses < longest; ++misses) {
            all[misses] = unfused_product(all_missed, hit);
            all_missed = unfused_product(all_missed, 1 - hit);
        }
        all[longest] = all_missed;
        return all;
    }

    Chance chance_;
    AliasTable table_;
};

/// How far a list of hits has got.
struct GapWalk {
    std::uint32_t decided = 0;      ///< the trials whose outcome is known
    std::uint32_t* hits = nullptr;  ///< the numbers of those that hit
    std::size_t found = 0;
};

/// Takes a gap from each word, until `count` trials or more are decided. Returns the words taken.
inline std::size_t follow_gaps(const Gaps& gaps, std::span<const std::uint32_t> words,
                               std::uint32_t count, GapWalk& walk) {
    auto [decided, hits, found] = walk;
    std::size_t taken = 0;
    for (; taken < words.size() && decided < count; ++taken) {
        const std::uint32_t misses = gaps.pick(words[taken]);
        decided += misses;
        if (misses < Gaps::longest) [[likely]]
            hits[found++] = decided++;
    }
    walk = {decided, hits, found};
    return taken;
}

/// Keeps the gaps of the last chance that was asked for, since most tiles ask for the same.
class GapCache {
public:
    /// The result is valid until another chance is asked for.
    [[gnu::noinline]] const Gaps& of(Chance chance) {
        if (!gaps_ || gaps_->chance().hits() != chance.hits())
            gaps_ = std::make_unique<Gaps>(chance);
        return *gaps_;
    }

private:
    std::unique_ptr<Gaps> gaps_;
};

}  // namespace padi::detail
