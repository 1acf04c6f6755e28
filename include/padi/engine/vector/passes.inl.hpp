// The passes over PackedColumns. Part of highway.hpp, which includes it once for each instruction
// set.

namespace padi::detail::HWY_NAMESPACE {

inline bool any_parent(Columns aphids, std::size_t count, float nymph_ageing) {
    const AgeTag real;
    for (std::size_t first = 0; first < count; first += hn::Lanes(real)) {
        const Mask adult = hn::Not(holds(load(aphids.words + first), PackedAphid::stage_mask,
                                         PackedAphid::bits(Stage::nymph)));
        const Ages ages =
            hn::Add(hn::LoadU(real, aphids.ages + first), hn::Set(real, nymph_ageing));
        const Mask parent =
            hn::Or(adult, hn::RebindMask(WordTag{}, hn::Gt(ages, hn::Set(real, 1))));
        if (!hn::AllFalse(WordTag{}, parent)) {
            return first + static_cast<std::size_t>(hn::FindFirstTrue(WordTag{}, parent)) < count;
        }
    }
    return false;
}

inline void strike(std::uint32_t* aphids, std::size_t count, const std::uint32_t* fates,
                   std::uint32_t last_hit) {
    for_each_vector(count, [&](std::size_t first, auto within) HWY_ATTR {
        const Words mark =
            hn::IfThenElseZero(within(hit(load(fates + first), last_hit)), all(Columns::gone));
        hn::StoreU(hn::Or(load(aphids + first), mark), WordTag{}, aphids + first);
    });
}

/// Writes the aphids for which `keep` is set to `to`, and returns their number. It changes no more
/// places than were read, so it can work in place.
template <class Within>
HWY_INLINE std::size_t put(Ages ages, Words words, Mask keep, Within within, Columns to) {
    const Words old_ages = hn::BitCast(WordTag{}, hn::LoadU(AgeTag{}, to.ages));
    const Words new_ages = within(compress(hn::BitCast(WordTag{}, ages), keep), old_ages);
    hn::StoreU(hn::BitCast(AgeTag{}, new_ages), AgeTag{}, to.ages);
    hn::StoreU(within(compress(words, keep), load(to.words)), WordTag{}, to.words);
    return hn::CountTrue(WordTag{}, keep);
}

template <bool wings>
Aged age_with(Columns from, std::size_t count, Columns to, float nymph_ageing, float adult_ageing,
              std::uint32_t* parents) {
    constexpr std::uint32_t wingless = PackedAphid::bits(Stage::wingless);
    const AgeTag real;
    Aged aged{};
    for_each_vector(count, [&](std::size_t first, auto within) HWY_ATTR {
        Words words = load(from.words + first);
        const Mask plain = holds(words, PackedAphid::stage_mask, PackedAphid::bits(Stage::nymph));
        const Mask winged = holds(words, PackedAphid::stage_mask, PackedAphid::bits(winged_nymph));
        const Mask nymph = wings ? hn::Or(plain, winged) : plain;
        const Ages rates = hn::IfThenElse(hn::RebindMask(real, nymph), hn::Set(real, nymph_ageing),
                                          hn::Set(real, adult_ageing));
        const Ages ages = hn::Add(hn::LoadU(real, from.ages + first), rates);
        const auto past_one = hn::Gt(ages, hn::Set(real, 1));
        const Mask ends = hn::RebindMask(WordTag{}, past_one);
        const Mask there = within(hn::Not(holds(words, Columns::gone, Columns::gone)));
        if (wings) aged.flown += hn::CountTrue(WordTag{}, hn::And(there, hn::And(winged, ends)));
        words = hn::IfThenElse(ends, hn::Or(words, all(wingless)), words);

        const Mask stays = hn::AndNot(hn::AndNot(plain, ends), there);
        const Mask adult = hn::AndNot(hn::AndNot(ends, nymph), stays);
        aged.adults +=
            append(hn::And(words, all(PackedAphid::plant_mask)), adult, parents + aged.adults);
        aged.survivors +=
            put(hn::IfThenZeroElse(past_one, ages), words, stays, within, to + aged.survivors);
    });
    return aged;
}

inline Aged age(Columns from, std::size_t count, Columns to, float nymph_ageing, float adult_ageing,
                bool wings, std::uint32_t* parents) {
    return (wings ? age_with<true> : age_with<false>)(from, count, to, nymph_ageing, adult_ageing,
                                                      parents);
}

inline void bear(const std::uint32_t* parents, const std::uint32_t* litters, std::size_t count,
                 std::uint32_t* newborns) {
    const hn::CappedTag<std::uint32_t, 8> litter_tag;
    for (std::size_t parent = 0; parent < count; ++parent) {
        // Whole vectors are written, to avoid a branch on the size. The next litter overwrites the
        // excess.
        const auto plant = hn::Set(litter_tag, parents[parent]);
        const std::size_t litter = litters[parent];
        std::size_t written = 0;
        do {
            hn::StoreU(plant, litter_tag, newborns + written);
            written += hn::Lanes(litter_tag);
        } while (written < litter);
        newborns += litter;
    }
}

inline std::size_t close_up(Columns aphids, std::size_t count) {
    std::size_t kept = 0;
    for_each_vector(count, [&](std::size_t first, auto within) HWY_ATTR {
        const Words words = load(aphids.words + first);
        const Mask stays = within(hn::Not(holds(words, Columns::gone, Columns::gone)));
        kept += put(hn::LoadU(AgeTag{}, aphids.ages + first), words, stays, within, aphids + kept);
    });
    return kept;
}

inline void look_up(const std::uint32_t* aphids, std::size_t count, const std::uint32_t* infected,
                    std::uint32_t* bits, Columns next) {
    // On an AMD EPYC, plain loads in groups of one cache line were faster than a gather.
    constexpr std::size_t line = 16;
    const std::size_t padded = (count + line - 1) / line * line;
    std::fill_n(bits + padded - std::min(padded, line), line, 0);
    for_each_vector(count, [&](std::size_t first, auto within) HWY_ATTR {
        const Words plants = hn::And(load(aphids + first), all(PackedAphid::plant_mask));
        hn::StoreU(within(hn::ShiftRight<5>(plants), all(0)), WordTag{}, bits + first);
    });
    for (std::size_t first = 0; first < padded; first += line, bits += line) {
        hwy::Prefetch(next.ages + first);
        hwy::Prefetch(next.words + first);
#pragma GCC unroll 16
        for (std::size_t i = 0; i < line; ++i) bits[i] = infected[bits[i]];
    }
}

/// Counts the two bits of the field at `shift` separately: the low bit in the lower half of each
/// lane of `sums`, and the high bit in the upper half.
template <int shift>
HWY_INLINE Words tally(Words sums, Words words) {
    const Words low = hn::And(hn::ShiftRight<shift>(words), all(1));
    return hn::Add(sums, hn::OrAnd(low, hn::ShiftRight<shift - 15>(words), all(0x10000)));
}

inline std::size_t feed(std::uint32_t* aphids, std::size_t count, const std::uint32_t* bits,
                        std::uint32_t acquired, std::uint32_t days_passing, Census& census,
                        std::uint32_t* contacts) {
    constexpr std::uint32_t days = ~0U << PackedAphid::incubation_shift;
    constexpr std::uint32_t incubating = PackedAphid::bits(Virus::incubating);
    constexpr std::uint32_t infective = PackedAphid::bits(Virus::infective);
    static_assert(infective == 2 * incubating);

    Words stages = all(0);
    Words viruses = all(0);
    std::size_t found = 0;
    for_each_vector(count, [&](std::size_t first, auto within) HWY_ATTR {
        const Words before = load(aphids + first);
        // Only an incubating aphid has days left.
        Words words = hn::Sub(before, hn::Min(hn::And(before, all(days)),
                                              all(days_passing << PackedAphid::incubation_shift)));
        const Mask ready = holds(words, days | incubating, incubating);
        words = hn::IfThenElse(ready, hn::Add(words, all(incubating)), words);

        // Once the infective bit is flipped on infected plants, a state reads as infective only if
        // the aphid is healthy on an infected plant or infective on another plant.
        const Words source = hn::Shr(load(bits + first), hn::And(words, all(31)));
        const Words flip =
            hn::And(hn::ShiftLeft<PackedAphid::virus_shift + 1>(source), all(infective));
        const Mask exposed =
            holds(hn::Or(words, hn::Xor(flip, all(infective))), PackedAphid::virus_mask, 0);
        words = hn::IfThenElse(exposed, hn::Or(words, all(acquired)), words);
        const Mask contact = holds(hn::Xor(words, flip), PackedAphid::virus_mask, infective);
        hn::StoreU(within(words, before), WordTag{}, aphids + first);

        stages = tally<PackedAphid::stage_shift>(stages, within(words, all(0)));
        viruses = tally<PackedAphid::virus_shift>(viruses, within(words, all(0)));
        found += append(indices_from(first), within(contact), contacts + found);
    });

    const std::uint32_t adults = hn::GetLane(hn::SumOfLanes(WordTag{}, stages));
    const std::uint32_t carriers = hn::GetLane(hn::SumOfLanes(WordTag{}, viruses));
    census.aphids += static_cast<std::int64_t>(count);
    census.nymphs += static_cast<std::int64_t>(count) - (adults & 0xFFFF) - (adults >> 16);
    census.wingless += adults & 0xFFFF;
    census.winged += adults >> 16;
    census.aphids_incubating += carriers & 0xFFFF;
    census.aphids_infective += carriers >> 16;
    return found;
}

}  // namespace padi::detail::HWY_NAMESPACE
