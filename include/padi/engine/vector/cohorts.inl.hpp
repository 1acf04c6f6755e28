// The passes over Cohorts. Part of highway.hpp, which includes it once for each instruction set.

namespace padi::detail::HWY_NAMESPACE {

using ByteTag = hn::CappedTag<std::uint8_t, CohortColumns::group>;
using Bytes = hn::Vec<ByteTag>;

template <class Value>
HWY_INLINE std::uint8_t* as_bytes(Value* values) {
    return reinterpret_cast<std::uint8_t*>(values);
}

HWY_INLINE void set_bits(AphidBits& bits, std::size_t first, hn::Mask<ByteTag> mask) {
    hn::StoreMaskBits(ByteTag{}, mask, as_bytes(bits.data()) + first / 8);
}

/// Returns a mask with a bit for each of the `words` that is not 0.
HWY_INLINE std::uint64_t busy_words(const AphidBits& words) {
    const hn::Repartition<std::uint64_t, ByteTag> tag;
    std::uint64_t busy = 0;
#pragma GCC unroll 8
    for (std::size_t first = 0; first < cohort_block / 64; first += hn::Lanes(tag)) {
        std::array<std::uint8_t, 8> bits{};
        hn::StoreMaskBits(tag, hn::Ne(hn::LoadU(tag, &words[first]), hn::Zero(tag)), bits.data());
        busy |= std::uint64_t{bits[0]} << first;
    }
    return busy;
}

[[gnu::noinline]] inline std::size_t list(const AphidBits& bits, std::uint32_t* indices) {
    return list_bits(bits, busy_words(bits), indices);
}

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
    AphidBits passed{};
    for (std::size_t first = 0; first < (count + 63) / 64 * 64; first += hn::Lanes(tag)) {
        // This is the day's first pass over the tile, so it prefetches both columns for later
        // passes.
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
        set_bits(passed, first, hn::Ne(buckets, hn::Zero(tag)));
    }
    passed[count / 64] &= (std::uint64_t{1} << count % 64) - 1;
    return list(passed, found);
}

/// Copies `size` bytes, where `size` is a multiple of 32.
template <std::size_t size>
HWY_INLINE void copy_bytes(const void* from, void* to) {
    const hn::CappedTag<std::uint8_t, size> tag;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; i += hn::Lanes(tag)) {
        hn::StoreU(hn::LoadU(tag, static_cast<const std::uint8_t*>(from) + i), tag,
                   static_cast<std::uint8_t*>(to) + i);
    }
}

HWY_FLATTEN inline void drop_each(ColumnCloser& closer, CohortView aphids, std::size_t first,
                                  std::span<const std::uint32_t> indices) {
    closer.drop_each(aphids, first, indices, [](CohortView from, CohortView to) HWY_ATTR {
        copy_bytes<2 * ColumnCloser::chunk>(from.low, to.low);
        copy_bytes<ColumnCloser::chunk>(from.states, to.states);
    });
}

/// Takes four parents at a time. If they have at most 16 young between them, three byte shuffles
/// write all the young: one for each byte of an aphid.
HWY_FLATTEN inline std::size_t bear_litters(CohortView parents,
                                            std::span<const std::uint32_t> litters,
                                            CohortView newborns) {
    const hn::FixedTag<std::uint8_t, 16> tag;
    const hn::FixedTag<std::uint16_t, 8> pairs;
    const auto on_infected = hn::Set(tag, State::on_infected);
    const auto write_eight = [&](std::size_t parent, std::size_t at) HWY_ATTR {
        hn::StoreU(hn::Set(pairs, parents.low[parent]), pairs, newborns.low + at);
        hn::StoreU(hn::And(hn::Set(tag, *as_bytes(parents.states + parent)), on_infected), tag,
                   as_bytes(newborns.states + at));
    };
    // The 16 bytes from `after[16 - n]` are 0 for the first n young and 1 for the others.
    alignas(32) static constexpr std::array<std::uint8_t, 32> after{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                                                                    0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1,
                                                                    1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    std::size_t born = 0;
    std::size_t parent = 0;
    for (; parent + 4 <= litters.size(); parent += 4) {
        const std::size_t one = litters[parent];
        const std::size_t two = one + litters[parent + 1];
        const std::size_t three = two + litters[parent + 2];
        const std::size_t four = three + litters[parent + 3];
        if (four > 16) [[unlikely]] {
            born = write_litters(litters.first(parent + 4), write_eight, parent, born);
            continue;
        }
        const auto whose =
            hn::Add(hn::Add(hn::LoadU(tag, &after[16 - one]), hn::LoadU(tag, &after[16 - two])),
                    hn::LoadU(tag, &after[16 - three]));
        const auto plants = hn::LoadU(pairs, parents.low + parent);
        const auto low = hn::TableLookupBytes(hn::BitCast(tag, plants), hn::Add(whose, whose));
        const auto high = hn::TableLookupBytes(hn::BitCast(tag, hn::ShiftRight<8>(plants)),
                                               hn::Add(whose, whose));
        const auto states = hn::And(hn::LoadU(tag, as_bytes(parents.states + parent)), on_infected);
        hn::StoreU(hn::InterleaveLower(tag, low, high), tag, as_bytes(newborns.low + born));
        hn::StoreU(hn::InterleaveUpper(tag, low, high), tag, as_bytes(newborns.low + born + 8));
        hn::StoreU(hn::TableLookupBytes(states, whose), tag, as_bytes(newborns.states + born));
        born += four;
    }
    return write_litters(litters, write_eight, parent, born);
}

}  // namespace padi::detail::HWY_NAMESPACE
