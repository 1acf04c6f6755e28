// What the kernels share. Part of highway.hpp, which includes it once for each instruction set.

namespace padi::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using WordTag = hn::CappedTag<std::uint32_t, max_lanes>;
using AgeTag = hn::Rebind<float, WordTag>;
using Words = hn::Vec<WordTag>;
using Ages = hn::Vec<AgeTag>;
using Mask = hn::Mask<WordTag>;

HWY_INLINE Words all(std::uint32_t word) {
    return hn::Set(WordTag{}, word);
}

HWY_INLINE Words load(const std::uint32_t* words) {
    return hn::LoadU(WordTag{}, words);
}

HWY_INLINE Words indices_from(std::size_t first) {
    return hn::Add(hn::Iota(WordTag{}, 0), all(static_cast<std::uint32_t>(first)));
}

/// The lanes in which the field under `mask` holds `bits`.
HWY_INLINE Mask holds(Words words, std::uint32_t mask, std::uint32_t bits) {
    return hn::Eq(hn::And(words, all(mask)), all(bits));
}

/// Adds 1 to `counts` in each lane where `mask` is set.
HWY_INLINE Words count_up(Words counts, Mask mask) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL
    return hn::IfThenElse(mask, hn::Add(counts, all(1)), counts);  // one masked instruction
#else
    return hn::Sub(counts, hn::VecFromMask(WordTag{}, mask));
#endif
}

/// Moves the lanes where `keep` is set to the front.
HWY_INLINE Words compress(Words words, Mask keep) {
#if HWY_TARGET == HWY_AVX2
    // Under g++, `hn::Compress` of Highway 1.0.3 copies its table to the stack on every call.
    static constexpr auto orders = [] {
        std::array<std::array<std::uint8_t, 8>, 256> table{};
        for (std::size_t bits = 0; bits < table.size(); ++bits) {
            std::size_t next = 0;
            for (std::uint8_t lane = 0; lane < 8; ++lane) {
                if (bits >> lane & 1U) table[bits][next++] = lane;
            }
        }
        return table;
    }();
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(WordTag{}, keep, bits.data());
    const auto order = hn::LoadU(hn::Rebind<std::uint8_t, WordTag>{}, orders[bits[0]].data());
    return hn::TableLookupLanes(words,
                                hn::IndicesFromVec(WordTag{}, hn::PromoteTo(WordTag{}, order)));
#else
    return hn::Compress(words, keep);
#endif
}

/// Appends the lanes where `keep` is set to a list, and returns their number. It always writes a
/// whole vector, so the list needs room for one.
HWY_INLINE std::size_t append(Words words, Mask keep, std::uint32_t* list) {
    hn::StoreU(compress(words, keep), WordTag{}, list);
    return hn::CountTrue(WordTag{}, keep);
}

struct Whole {
    HWY_INLINE Mask operator()(Mask mask) const { return mask; }
    HWY_INLINE Words operator()(Words words, Words /*otherwise*/) const { return words; }
};

struct Part {
    std::size_t lanes;

    HWY_INLINE Mask operator()(Mask mask) const {
        return hn::And(mask, hn::FirstN(WordTag{}, lanes));
    }
    HWY_INLINE Words operator()(Words words, Words otherwise) const {
        return hn::IfThenElse(hn::FirstN(WordTag{}, lanes), words, otherwise);
    }
};

/// Calls `step(first, within)` for each vector of `count` values. `within(mask)` clears the lanes
/// past the end, and `within(a, b)` takes those lanes from `b`. Both cost nothing except in the
/// last, partial vector.
template <class Step>
HWY_INLINE void for_each_vector(std::size_t count, const Step& step) {
    const std::size_t lanes = hn::Lanes(WordTag{});
    std::size_t first = 0;
    for (; first + lanes <= count; first += lanes) step(first, Whole{});
    if (first < count) step(first, Part{count - first});
}

}  // namespace padi::detail::HWY_NAMESPACE
