// The kernels that turn random words into outcomes. Part of highway.hpp, which includes this file
// once for each instruction set.

namespace padi::detail::HWY_NAMESPACE {

/// Does `Chance::hit_by` in each lane.
HWY_INLINE Mask hit(Words drawn, std::uint32_t last_hit) {
    return hn::Eq(hn::Min(drawn, all(last_hit)), drawn);
}

inline std::size_t pick(const std::uint32_t* words, std::size_t count, std::uint32_t last_hit,
                        std::uint32_t* picked) {
    std::size_t found = 0;
    for_each_vector(count, [&](std::size_t first, auto within) HWY_ATTR {
        found +=
            append(indices_from(first), within(hit(load(words + first), last_hit)), picked + found);
    });
    return found;
}

inline std::uint32_t choose(const Choice& choice, const std::uint32_t* words, std::size_t count,
                            std::uint32_t* outcomes) {
    // Words are compared as signed numbers, for which every instruction set has one instruction.
    const hn::RebindToSigned<WordTag> tag;
    const auto shifted = [&](Words values)
                             HWY_ATTR { return hn::BitCast(tag, hn::Xor(values, all(1U << 31))); };
    std::array<std::uint32_t, Choice::group> likely;
    std::copy_n(choice.thresholds(), likely.size(), likely.begin());
    const Words least = all(choice.first());
    Words sum = all(0);
    for_each_vector(count, [&](std::size_t first, auto within) HWY_ATTR {
        const auto drawn = shifted(load(words + first));
        Words outcome = least;
        const auto passes_all = [&](const std::uint32_t* group) HWY_ATTR {
#pragma GCC unroll 8
            for (std::size_t i = 0; i < Choice::group; ++i) {
                outcome = count_up(
                    outcome, hn::RebindMask(WordTag{}, hn::Gt(drawn, shifted(all(group[i])))));
            }
            return !hn::AllFalse(tag, hn::Gt(drawn, shifted(all(group[Choice::group - 1]))));
        };
        if (passes_all(likely.data())) {
            const std::uint32_t* next = choice.thresholds() + Choice::group;
            while (passes_all(next)) next += Choice::group;
        }
        hn::StoreU(outcome, WordTag{}, outcomes + first);
        sum = hn::Add(sum, within(outcome, all(0)));
    });
    return hn::GetLane(hn::SumOfLanes(WordTag{}, sum));
}

/// Each lane becomes the sum of itself and all before it.
HWY_INLINE Words running_sums(Words values) {
    const WordTag tag;
    const Words lanes = hn::Iota(tag, 0);
    constexpr std::size_t most_lanes = hn::MaxLanes(WordTag{});
#pragma GCC unroll 4
    for (std::uint32_t shift = 1; shift < most_lanes; shift *= 2) {
        const Mask follows = hn::Gt(lanes, all(shift - 1));
        const auto before =
            hn::IndicesFromVec(tag, hn::IfThenElseZero(follows, hn::Sub(lanes, all(shift))));
        values = hn::Add(values, hn::IfThenElseZero(follows, hn::TableLookupLanes(values, before)));
    }
    return values;
}

inline std::size_t follow_gaps(const Gaps& gaps, std::span<const std::uint32_t> words,
                               std::uint32_t count, GapWalk& walk) {
    const WordTag tag;
    const hn::RebindToSigned<WordTag> signed_tag;
    const std::size_t lanes = hn::Lanes(tag);
    const auto last_lane = hn::IndicesFromVec(tag, all(static_cast<std::uint32_t>(lanes - 1)));
    std::uint32_t* const hits = walk.hits;
    std::size_t found = walk.found;
    Words decided = all(walk.decided);
    std::size_t taken = 0;
    for (; taken + lanes <= words.size(); taken += lanes) {
        const Words drawn = load(&words[taken]);
        const Words own = hn::ShiftRight<24>(drawn);
        const Words column =
            hn::GatherIndex(tag, gaps.table().columns(), hn::BitCast(signed_tag, own));
        const Mask below_cut = hn::Lt(hn::Or(hn::ShiftLeft<8>(drawn), all(0xFF)), column);
        const Words misses = hn::IfThenElse(below_cut, own, hn::And(column, all(0xFF)));
        const Mask ends_in_hit = hn::Ne(misses, all(Gaps::longest));
        const Words lengths = running_sums(count_up(misses, ends_in_hit));
        const Words after = hn::Add(decided, hn::TableLookupLanes(lengths, last_lane));
        if (hn::GetLane(after) > count) break;
        found += append(hn::Sub(hn::Add(decided, lengths), all(1)), ends_in_hit, hits + found);
        decided = after;
    }
    walk = {hn::GetLane(decided), hits, found};
    return taken + detail::follow_gaps(gaps, words.subspan(taken), count, walk);
}

}  // namespace padi::detail::HWY_NAMESPACE
