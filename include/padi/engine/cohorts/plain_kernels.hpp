#pragma once

#include <padi/engine/cohorts/kernels.hpp>
#include <padi/random/choice_guide.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

// The kernels of the cohort day without vector instructions.
namespace padi::detail::plain {

inline std::size_t pick(const std::uint32_t* words, std::size_t count, std::uint32_t last_hit,
                        std::uint32_t* picked) {
    std::size_t found = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
        const bool hit = words[i] <= last_hit;
        picked[found] = i;
        found += hit;
    }
    return found;
}

inline std::uint32_t choose(const Choice& choice, const std::uint32_t* words, std::size_t count,
                            std::uint32_t* outcomes) {
    std::uint32_t sum = 0;
    if (count < 64) {
        for (std::size_t i = 0; i < count; ++i) sum += outcomes[i] = choice.pick(words[i]);
        return sum;
    }
    const ChoiceGuide guide{choice};
    for (std::size_t i = 0; i < count; ++i) {
        const std::uint32_t outcome = guide(words[i]);
        sum += outcomes[i] = outcome == ChoiceGuide::unsettled ? choice.pick(words[i]) : outcome;
    }
    return sum;
}

inline void drop_each(ColumnCloser& closer, CohortView aphids, std::size_t first,
                      std::span<const std::uint32_t> indices) {
    closer.drop_each(aphids, first, indices);
}

inline std::size_t bear(CohortView parents, std::span<const std::uint32_t> litters,
                        CohortView newborns) {
    constexpr std::uint64_t in_each_byte = 0x0101010101010101;
    return write_litters(litters, [&](std::size_t parent, std::size_t at) {
        std::array<std::uint16_t, 8> low;
        low.fill(parents.low[parent]);
        const std::uint64_t states = (parents.state(parent) & State::on_infected) * in_each_byte;
        std::memcpy(newborns.low + at, low.data(), 16);
        std::memcpy(newborns.states + at, &states, 8);
    });
}

/// Feeds eight aphids at a time, as the bytes of one integer. A flag is the lowest bit of a byte.
inline std::size_t feed(StateByte* states, std::size_t count, const FeedingTable& sure,
                        Census& census, std::uint32_t* contacts) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    const auto sum = [](std::uint64_t bytes) {
        return static_cast<std::int64_t>(bytes * ones >> 56);
    };
    const std::uint64_t acquires = sure.acquired != 0 ? ones : 0;
    const std::uint64_t inoculates = sure.bites_once ? ones : 0;

    std::array<std::uint64_t, cohort_block / 64> bits;
    std::uint64_t busy = 0;
    for (std::size_t groups = 0; 64 * groups < count; ++groups) {
        std::uint64_t all_incubating = 0;
        std::uint64_t all_infective = 0;
        std::uint64_t in_contact = 0;
        for (int first = 0; first < 64; first += 8, states += 8) {
            std::uint64_t eight = 0;
            std::memcpy(&eight, states, 8);
            const std::uint64_t pending = eight >> 4 & ones;
            const std::uint64_t on_infected = eight >> 7 & ones;
            std::uint64_t infective = eight >> 5 & ones;
            const std::uint64_t exposed = on_infected & ~(pending | infective);
            std::uint64_t incubating = pending & ~infective;

            eight -= incubating;
            const std::uint64_t days_left = ((eight & 15 * ones) + 15 * ones) >> 4;
            const std::uint64_t ready = incubating & ~days_left;
            infective |= ready;
            incubating ^= ready | (exposed & acquires);
            eight |= ready << 5 | exposed * sure.acquired;
            eight &= ~((infective & inoculates) << 4);
            std::memcpy(states, &eight, 8);

            all_incubating += incubating;
            all_infective += infective;
            std::uint64_t contact =
                (exposed & ~acquires) | (infective & ~on_infected & (pending | ~inoculates));
            if constexpr (std::endian::native == std::endian::big) {
                contact = __builtin_bswap64(contact);
            }
            in_contact |= contact * 0x0102040810204080 >> 56 << first;  // gathers the flags
        }
        census.aphids_incubating += sum(all_incubating);
        census.aphids_infective += sum(all_infective);
        bits[groups] = in_contact;
        busy |= std::uint64_t{in_contact != 0} << groups;
    }
    return list_bits(bits.data(), busy, contacts);
}

inline const CohortKernels* kernels() {
    static const CohortKernels table{
        {"", Philox::fill, pick, choose, follow_gaps}, nullptr, drop_each, bear, feed};
    return &table;
}

}  // namespace padi::detail::plain
