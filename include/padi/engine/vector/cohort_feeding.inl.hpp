// Feeding on Cohorts. Part of highway.hpp, which includes it once for each instruction set.

namespace padi::detail::HWY_NAMESPACE {

inline std::size_t feed_states(StateByte* states, std::size_t count, const FeedingTable& table,
                               Contacts& contacts, Census& census) {
    const ByteTag tag;
    const hn::Repartition<std::uint64_t, ByteTag> sums;
    const Bytes changes = hn::LoadDup128(tag, table.changes.data());
    const Bytes outcomes = hn::LoadDup128(tag, table.outcomes.data());
    const Bytes days_passing = bytes(table.days_passing);
    auto carriers = hn::Zero(sums);
    auto infective = hn::Zero(sums);
    for (std::size_t first = 0; first < (count + 63) / 64 * 64; first += hn::Lanes(tag)) {
        Bytes state = hn::LoadU(tag, as_bytes(states + first));
        // `left` is an incubating aphid's remaining days less one, and 15 or more for other aphids.
        const Bytes left = hn::Sub(hn::And(state, bytes(State::carrier | State::incubation)),
                                   bytes(State::pending + 1));
        const auto incubated = hn::Ne(hn::SaturatedSub(days_passing, left), hn::Zero(tag));
        state = hn::IfThenElse(incubated,
                               hn::Add(state, hn::Sub(bytes(State::infective - 1), left)), state);
        const Bytes flags = hn::ShiftRight<4>(state);
        state = hn::Add(state, hn::TableLookupBytes(changes, flags));
        hn::StoreU(state, tag, as_bytes(states + first));

        const Bytes outcome = hn::TableLookupBytes(outcomes, flags);
        set_bits(contacts.draws, first, hn::TestBit(outcome, bytes(FeedingTable::draws)));
        set_bits(contacts.bites, first, hn::TestBit(outcome, bytes(FeedingTable::bites)));
        carriers = hn::Add(carriers, hn::SumsOf8(hn::And(outcome, bytes(FeedingTable::carrier))));
        infective = hn::Add(infective, hn::SumsOf8(hn::And(state, bytes(State::infective))));
    }
    const auto total = [&](auto lanes) HWY_ATTR {
        return static_cast<std::int64_t>(hn::GetLane(hn::SumOfLanes(sums, lanes)));
    };
    census.aphids_incubating += total(carriers) - total(infective) / State::infective;
    census.aphids_infective += total(infective) / State::infective;

    std::size_t draws = 0;
    for (std::uint64_t busy = busy_words(contacts.draws); busy != 0; busy &= busy - 1) {
        draws += hwy::PopCount(contacts.draws[hwy::Num0BitsBelowLS1Bit_Nonzero64(busy)]);
    }
    return draws;
}

/// Writes a byte for each word, with `State::pending` set if the word hits the chance of
/// acquisition and `State::infective` set if it hits the chance of inoculation.
HWY_INLINE void try_both(const FeedingTable& table, std::span<const std::uint32_t> words,
                         std::uint8_t* hits) {
    const hn::Rebind<std::uint8_t, WordTag> narrow;
    const hn::RebindToSigned<WordTag> signed_tag;
    const std::uint32_t acquires = table.acquisition.last_hit();
    const std::uint32_t inoculates = table.inoculation.last_hit();
    for (std::size_t first = 0; first < words.size(); first += hn::Lanes(WordTag{})) {
        const Words drawn = load(words.data() + first);
        const Words both =
            hn::Or(hn::IfThenElseZero(hit(drawn, acquires), all(State::pending)),
                   hn::IfThenElseZero(hit(drawn, inoculates), all(State::infective)));
        hn::StoreU(hn::DemoteTo(narrow, hn::BitCast(signed_tag, both)), narrow, hits + first);
    }
}

/// Works on 16 aphids at a time. A running count of the aphids that draw gives each of them the
/// index of its word.
inline std::int64_t transmit(StateByte* states, const FeedingTable& table,
                             std::span<const std::uint32_t> words, Contacts& contacts) {
    const hn::FixedTag<std::uint8_t, 16> tag;
    std::array<std::uint8_t, cohort_block + 2 * max_lanes> hits;
    try_both(table, words, hits.data());
    std::fill_n(hits.data() + words.size(), 16, 0);
    const auto acquired = hn::Set(tag, static_cast<std::uint8_t>(table.acquired));
    const std::uint8_t* next = hits.data();
    std::size_t gained = 0;
    for (std::uint64_t busy = busy_words(contacts.draws); busy != 0; busy &= busy - 1) {
        const std::size_t group = hwy::Num0BitsBelowLS1Bit_Nonzero64(busy);
        std::uint64_t bites = 0;
#pragma GCC unroll 4
        for (std::size_t first = 0; first < 64; first += 16) {
            const auto draws = hn::LoadMaskBits(tag, as_bytes(&contacts.draws[group]) + first / 8);
            auto rank = hn::ShiftLeftBytes<1>(tag, hn::IfThenElseZero(draws, hn::Set(tag, 1)));
            rank = hn::Add(rank, hn::ShiftLeftBytes<1>(tag, rank));
            rank = hn::Add(rank, hn::ShiftLeftBytes<2>(tag, rank));
            rank = hn::Add(rank, hn::ShiftLeftBytes<4>(tag, rank));
            rank = hn::Add(rank, hn::ShiftLeftBytes<8>(tag, rank));
            const auto own =
                hn::IfThenElseZero(draws, hn::TableLookupBytes(hn::LoadU(tag, next), rank));
            next += hwy::PopCount(contacts.draws[group] >> first & 0xFFFF);

            std::uint8_t* const at = as_bytes(states + 64 * group + first);
            const auto state = hn::LoadU(tag, at);
            const auto infective = hn::Set(tag, State::infective);
            const auto acquires = hn::Eq(
                hn::Or(hn::And(state, infective), hn::And(own, hn::Set(tag, State::pending))),
                hn::Set(tag, State::pending));
            hn::StoreU(hn::Or(state, hn::IfThenElseZero(acquires, acquired)), tag, at);
            gained += hn::CountTrue(tag, acquires);
            std::array<std::uint8_t, 8> bits{};
            hn::StoreMaskBits(tag, hn::TestBit(hn::And(own, state), infective), bits.data());
            bites |= (bits[0] | std::uint64_t{bits[1]} << 8) << first;
        }
        contacts.bites[group] |= bites;
    }
    return static_cast<std::int64_t>(gained);
}

}  // namespace padi::detail::HWY_NAMESPACE
