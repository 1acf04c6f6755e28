#pragma once

#include <padi/engine/cohorts/kernels.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

// The kernels of the cohort day without vector instructions.
namespace padi::detail::plain {

inline std::size_t pick(const std::uint32_t* words, std::size_t count, std::uint32_t last_hit,
                        std::uint32_t* picked) {
    std::size_t found = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
        picked[found] = i;
        found += words[i] <= last_hit;
    }
    return found;
}

inline void choose(const Choice& choice, const std::uint32_t* words, std::size_t count,
                   std::uint32_t* outcomes) {
    for (std::size_t i = 0; i < count; ++i) outcomes[i] = choice.pick(words[i]);
}

/// Feeds eight aphids at a time, as the bytes of one integer. A flag is the lowest bit of a byte.
inline std::size_t feed(StateByte* states, std::size_t count, SureFeeding sure, Census& census,
                        std::uint32_t* contacts) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    const auto sum = [](std::uint64_t bytes) {
        return static_cast<std::int64_t>(bytes * ones >> 56);
    };
    const std::uint64_t acquires = sure.acquired != 0 ? ones : 0;
    const std::uint64_t inoculates = sure.inoculation ? ones : 0;

    std::array<std::uint64_t, cohort_block / 64> bits;
    std::size_t groups = 0;
    for (; 64 * groups < count; ++groups) {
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
    }
    return list_bits(bits.data(), groups, contacts);
}

inline const CohortKernels* kernels() {
    static const CohortKernels table{{"", Philox::fill, pick, choose}, nullptr, feed};
    return &table;
}

}  // namespace padi::detail::plain
