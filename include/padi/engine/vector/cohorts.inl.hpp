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

inline std::size_t find_on(const PlantFilter& filter, const std::uint16_t* plants,
                           std::size_t count, std::uint32_t* found) {
    const ByteTag tag;
    const hn::Repartition<std::uint16_t, ByteTag> pairs;
    const auto sieves = filter.sieves();
    AphidBits passed;
    for (std::size_t first = 0; first < (count + 63) / 64 * 64; first += hn::Lanes(tag)) {
        const Bytes front = hn::BitCast(tag, hn::LoadU(pairs, plants + first));
        const Bytes back = hn::BitCast(tag, hn::LoadU(pairs, plants + first + hn::Lanes(pairs)));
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
