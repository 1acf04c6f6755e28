// The passes over Cohorts. Part of highway.hpp, which includes it once for each instruction set.

namespace padi::detail::HWY_NAMESPACE {

using ByteTag = hn::CappedTag<std::uint8_t, CohortColumns::group>;
using Bytes = hn::Vec<ByteTag>;

/// A bit for each aphid of a block.
class AphidBits {
public:
    HWY_INLINE void set(std::size_t first, hn::Mask<ByteTag> mask) {
        hn::StoreMaskBits(ByteTag{}, mask,
                          reinterpret_cast<std::uint8_t*>(words_.data()) + first / 8);
    }

    /// Lists those that are set among the first `count`. Their whole groups must have been written.
    HWY_INLINE std::size_t list(std::size_t count, std::uint32_t* indices) {
        if (count % 64 != 0) words_[count / 64] &= (std::uint64_t{1} << count % 64) - 1;
        return list_bits(words_.data(), (count + 63) / 64, indices);
    }

private:
    std::array<std::uint64_t, cohort_block / 64 + 1> words_;
};

HWY_INLINE Bytes bytes(unsigned value) {
    return hn::Set(ByteTag{}, static_cast<std::uint8_t>(value));
}

/// Starts to fetch memory that may lie past the end of its array.
HWY_INLINE void fetch_ahead(const void* memory, std::uintptr_t distance) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer could not be moved so far
    __builtin_prefetch(
        reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(memory) + distance));
}

inline std::size_t find_on(const PlantFilter& filter, CohortView aphids, std::size_t count,
                           std::uint32_t* found) {
    const ByteTag tag;
    const hn::Repartition<std::uint16_t, ByteTag> pairs;
    const auto sieves = filter.sieves();
    AphidBits passed;
    for (std::size_t first = 0; first < (count + 63) / 64 * 64; first += hn::Lanes(tag)) {
        // This is the day's first pass over the tile, so it fetches both columns for the others.
        const std::uint16_t* plants = aphids.low + first;
        fetch_ahead(plants, 2048);
        fetch_ahead(plants, 2048 + 64);
        fetch_ahead(aphids.states + first, 1024);
        const Bytes front = hn::BitCast(tag, hn::LoadU(pairs, plants));
        const Bytes back = hn::BitCast(tag, hn::LoadU(pairs, plants + hn::Lanes(pairs)));
        const Bytes low = hn::ConcatEven(tag, back, front);
        const Bytes high = hn::ConcatOdd(tag, back, front);
        Bytes buckets = hn::Zero(tag);
        for (const PlantFilter::Sieve& sieve : sieves) {
            const auto with = [&](std::size_t nibble, Bytes values) HWY_ATTR {
                return hn::TableLookupBytes(hn::LoadDup128(tag, sieve[nibble].data()), values);
            };
            buckets = hn::OrAnd(
                buckets, hn::And(with(0, hn::And(low, bytes(15))), with(1, hn::ShiftRight<4>(low))),
                hn::And(with(2, hn::And(high, bytes(15))), with(3, hn::ShiftRight<4>(high))));
        }
        passed.set(first, hn::Ne(buckets, hn::Zero(tag)));
    }
    return passed.list(count, found);
}

HWY_FLATTEN inline std::size_t bear_litters(CohortView parents,
                                            std::span<const std::uint32_t> litters,
                                            CohortView newborns) {
    const hn::FixedTag<std::uint16_t, 8> plants;
    const hn::FixedTag<std::uint8_t, 8> states;
    return write_litters(litters, [=](std::size_t parent, std::size_t at) HWY_ATTR {
        const auto state = hn::Set(states, static_cast<std::uint8_t>(parents.states[parent]));
        hn::StoreU(hn::Set(plants, parents.low[parent]), plants, newborns.low + at);
        hn::StoreU(hn::And(state, hn::Set(states, State::on_infected)), states,
                   reinterpret_cast<std::uint8_t*>(newborns.states + at));
    });
}

inline std::size_t feed_states(StateByte* states, std::size_t count, SureFeeding sure,
                               Census& census, std::uint32_t* contacts) {
    const ByteTag tag;
    auto* const all_states = reinterpret_cast<std::uint8_t*>(states);
    const auto is = [](Bytes state, unsigned mask, unsigned bits)
                        HWY_ATTR { return hn::Eq(hn::And(state, bytes(mask)), bytes(bits)); };
    const unsigned once = sure.inoculation ? State::pending : 0;
    std::size_t incubating = 0;
    std::size_t infective = 0;
    AphidBits in_contact;
    for (std::size_t first = 0; first < (count + 63) / 64 * 64; first += hn::Lanes(tag)) {
        Bytes state = hn::LoadU(tag, all_states + first);
        state = hn::Add(state, hn::VecFromMask(tag, is(state, State::carrier, State::pending)));
        const auto ready = is(state, State::carrier | State::incubation, State::pending);
        state = hn::Or(state, hn::IfThenElseZero(ready, bytes(State::infective)));

        constexpr unsigned meeting = State::on_infected | State::carrier;
        const auto exposed = is(state, meeting, State::on_infected);
        state = hn::Or(state, hn::IfThenElseZero(exposed, bytes(sure.acquired)));
        const auto bites =
            is(state, State::on_infected | State::infective | once, State::infective | once);
        in_contact.set(first, hn::Or(is(state, meeting, State::on_infected), bites));

        const auto is_infective = hn::TestBit(state, bytes(State::infective));
        incubating += hn::CountTrue(tag, is(state, State::carrier, State::pending));
        infective += hn::CountTrue(tag, is_infective);
        state = hn::AndNot(hn::IfThenElseZero(is_infective, bytes(once)), state);
        hn::StoreU(state, tag, all_states + first);
    }
    census.aphids_incubating += static_cast<std::int64_t>(incubating);
    census.aphids_infective += static_cast<std::int64_t>(infective);
    return in_contact.list(count, contacts);
}

}  // namespace padi::detail::HWY_NAMESPACE
