// The generator. Part of highway.hpp, which includes it once for each instruction set.

namespace padi::detail::HWY_NAMESPACE {

using WideTag = hn::Repartition<std::uint64_t, WordTag>;
using Wide = hn::Vec<WideTag>;

/// A vector of Philox blocks, with each word in a 64-bit lane so that one instruction gives both
/// halves of a product. The multiplication ignores a lane's upper half, which therefore need not be
/// cleared. The members are references, because SVE vectors cannot be members of a class.
struct Blocks {
    Wide &x0, &x1, &x2, &x3;

    static HWY_INLINE Wide spread(std::uint32_t word) { return hn::BitCast(WideTag{}, all(word)); }

    static HWY_INLINE Wide times(Wide x, std::uint32_t factor) {
        return hn::MulEven(hn::BitCast(WordTag{}, x), all(factor));
    }

    static HWY_INLINE Wide pair(Wide low, Wide high) {
        return hn::BitCast(WideTag{}, hn::OddEven(hn::BitCast(WordTag{}, hn::ShiftLeft<32>(high)),
                                                  hn::BitCast(WordTag{}, low)));
    }

    /// The even lanes take the first half of the blocks, so that `store` finds them in order.
    HWY_INLINE void start(const Philox::Block& counter, std::size_t ahead) const {
        const Wide lane = hn::Iota(WideTag{}, 0);
        const Wide half = hn::Set(WideTag{}, hn::Lanes(WideTag{}) / 2);
        const Wide block = hn::Add(hn::ShiftRight<1>(lane), hn::OddEven(half, hn::Zero(WideTag{})));
        x0 = hn::Add(block, hn::Set(WideTag{}, counter[0] + ahead));
        x1 = spread(counter[1]);
        x2 = spread(counter[2]);
        x3 = spread(counter[3]);
    }

    HWY_INLINE void round(std::uint32_t key0, std::uint32_t key1) const {
        const Wide first = times(x0, Philox::multiplier[0]);
        const Wide second = times(x2, Philox::multiplier[1]);
        x0 = hn::Xor3(hn::ShiftRight<32>(second), x1, spread(key0));
        x2 = hn::Xor3(hn::ShiftRight<32>(first), x3, spread(key1));
        x1 = second;
        x3 = first;
    }

    HWY_INLINE void store(std::uint32_t* words) const {
        const Wide front = pair(x0, x1);
        const Wide back = pair(x2, x3);
        const WordTag tag;
        hn::StoreU(hn::BitCast(tag, hn::InterleaveLower(WideTag{}, front, back)), tag, words);
        hn::StoreU(hn::BitCast(tag, hn::InterleaveUpper(WideTag{}, front, back)), tag,
                   words + hn::Lanes(tag));
    }
};

/// Each round of Philox depends on the one before, so four independent vectors are interleaved to
/// keep the processor busy.
HWY_FLATTEN inline void fill(Philox::Block counter, std::uint64_t key, std::size_t blocks,
                             std::uint32_t* out) {
    const std::size_t lanes = hn::Lanes(WideTag{});
    // NOLINTNEXTLINE(readability-isolate-declaration): sixteen lines would hide the pattern
    Wide a0, a1, a2, a3, b0, b1, b2, b3, c0, c1, c2, c3, d0, d1, d2, d3;
    const auto each = [&](const auto& step) HWY_ATTR {
        step(Blocks{a0, a1, a2, a3}, 0);
        step(Blocks{b0, b1, b2, b3}, lanes);
        step(Blocks{c0, c1, c2, c3}, 2 * lanes);
        step(Blocks{d0, d1, d2, d3}, 3 * lanes);
    };
    std::array<std::uint32_t, 8 * max_lanes> last;
    while (blocks >= lanes) {
        each([&](Blocks x, std::size_t ahead) HWY_ATTR { x.start(counter, ahead); });
#pragma GCC unroll 10
        for (std::uint32_t round = 0; round < Philox::rounds; ++round) {
            each([&](Blocks x, std::size_t) HWY_ATTR {
                x.round(Philox::low(key) + round * Philox::key_step[0],
                        Philox::high(key) + round * Philox::key_step[1]);
            });
        }
        const std::size_t done = std::min<std::size_t>(4, blocks / lanes) * lanes;
        // All four vectors are always stored. If the stores were conditional, the compiler could
        // compute the vectors one after another instead of interleaving them.
        std::uint32_t* words = done == 4 * lanes ? out : last.data();
        each([&](Blocks x, std::size_t ahead) HWY_ATTR { x.store(words + 4 * ahead); });
        if (words != out) std::copy_n(words, 4 * done, out);
        counter[0] += static_cast<std::uint32_t>(done);
        blocks -= done;
        out += 4 * done;
    }
    Philox::fill(counter, key, blocks, out);
}

}  // namespace padi::detail::HWY_NAMESPACE
