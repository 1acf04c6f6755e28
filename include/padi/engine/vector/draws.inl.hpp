// What is made of random words. Part of highway.hpp, which includes it once for each instruction
// set.

namespace padi::detail::HWY_NAMESPACE {

/// `Chance::hit_by`.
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

inline void choose(const Choice& choice, const std::uint32_t* words, std::size_t count,
                   std::uint32_t* outcomes) {
    for (std::size_t first = 0; first < count; first += hn::Lanes(WordTag{})) {
        const Words drawn = load(words + first);
        Words outcome = all(choice.first());
        for (const std::uint32_t* next = choice.thresholds();; next += Choice::group) {
            for (std::size_t i = 0; i < Choice::group; ++i) {
                outcome = hn::Sub(outcome, hn::VecFromMask(WordTag{}, hn::Gt(drawn, all(next[i]))));
            }
            if (hn::AllFalse(WordTag{}, hn::Gt(drawn, all(next[Choice::group - 1])))) break;
        }
        hn::StoreU(outcome, WordTag{}, outcomes + first);
    }
}

}  // namespace padi::detail::HWY_NAMESPACE
