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

/// Helpers for eight states held as the bytes of one integer. Each state's flag is the lowest bit
/// of its byte.
struct EightFlags {
    static constexpr std::uint64_t all = 0x0101010101010101;

    static std::uint64_t all_if(bool condition) { return condition ? all : 0; }

    /// The sum of the bytes, which must be below 256.
    static std::int64_t sum(std::uint64_t bytes) {
        return static_cast<std::int64_t>(bytes * all >> 56);
    }

    /// The flags as eight bits, with that of the first state lowest.
    static std::uint64_t gather(std::uint64_t flags) {
        constexpr bool little = std::endian::native == std::endian::little;
        return flags * (little ? 0x0102040810204080 : 0x8040201008040201) >> 56;
    }
};

/// Computes the outcomes of the FeedingTable by arithmetic instead of looking them up, because
/// arithmetic can handle eight aphids at a time.
inline std::size_t feed(StateByte* states, std::size_t count, const FeedingTable& table,
                        Contacts& contacts, Census& census) {
    constexpr std::uint64_t all = EightFlags::all;
    const std::uint64_t acquires = EightFlags::all_if(table.acquisition.always());
    const std::uint64_t may_acquire = EightFlags::all_if(!table.acquisition.never()) & ~acquires;
    const std::uint64_t inoculates = EightFlags::all_if(table.inoculation.always());
    const std::uint64_t may_inoculate =
        EightFlags::all_if(!table.inoculation.never()) & ~inoculates;
    const std::uint64_t acquired = table.acquired;
    const std::uint64_t days = table.days_passing;
    std::size_t draws = 0;
    for (std::size_t group = 0; 64 * group < count; ++group) {
        std::uint64_t all_incubating = 0;
        std::uint64_t all_infective = 0;
        for (int first = 0; first < 64; first += 8, states += 8) {
            std::uint64_t eight = 0;
            std::memcpy(&eight, states, 8);
            const std::uint64_t pending = eight >> 4 & all;
            const std::uint64_t on_infected = eight >> 7 & all;
            std::uint64_t infective = eight >> 5 & all;
            const std::uint64_t exposed = on_infected & ~(pending | infective);
            const std::uint64_t incubating = pending & ~infective;

            const std::uint64_t has_days_left = ((eight & 15 * all) + (15 - days) * all) >> 4;
            const std::uint64_t ready = incubating & ~has_days_left;
            eight = (eight & ~(15 * ready)) - (incubating & has_days_left) * days;
            infective |= ready;
            eight |= ready << 5 | (exposed & acquires) * acquired;
            eight &= ~((infective & inoculates) << 4);
            std::memcpy(states, &eight, 8);

            all_incubating += (incubating & has_days_left) | (exposed & acquires);
            all_infective += infective;
            const std::uint64_t biting = infective & ~on_infected;
            contacts.bites[group] |= EightFlags::gather(biting & pending & inoculates) << first;
            if ((may_acquire | may_inoculate) == 0) continue;
            const std::uint64_t drawing = (exposed & may_acquire) | (biting & may_inoculate);
            contacts.draws[group] |= EightFlags::gather(drawing) << first;
            draws += static_cast<std::size_t>(EightFlags::sum(drawing));
        }
        census.aphids_incubating += EightFlags::sum(all_incubating);
        census.aphids_infective += EightFlags::sum(all_infective);
    }
    return draws;
}

inline std::int64_t transmit(StateByte* states, const FeedingTable& table,
                             std::span<const std::uint32_t> words, Contacts& contacts) {
    const std::array chances{table.acquisition, table.inoculation};
    const unsigned acquired = table.acquired;
    std::int64_t gained = 0;
    auto word = words.begin();
    for (std::size_t group = 0; word != words.end(); ++group, states += 64) {
        std::uint64_t bites = 0;
        for (std::uint64_t left = contacts.draws[group]; left != 0; left &= left - 1) {
            // The outcome of a draw is unpredictable, so the code avoids branching on it.
            const int i = std::countr_zero(left);
            const auto state = static_cast<unsigned>(states[i]);
            const unsigned infective = state / State::infective % 2;
            const unsigned passes = chances[infective].hit_by(*word++);
            states[i] = static_cast<StateByte>(state | (passes & ~infective) * acquired);
            gained += passes & ~infective;
            bites |= std::uint64_t{passes & infective} << i;
        }
        contacts.bites[group] |= bites;
    }
    return gained;
}

inline std::size_t list(const AphidBits& bits, std::uint32_t* indices) {
    std::uint64_t busy = 0;
    for (std::size_t i = cohort_block / 64; i-- > 0;) busy = 2 * busy + (bits[i] != 0);
    return list_bits(bits, busy, indices);
}

inline const CohortKernels* kernels() {
    static const CohortKernels table{{"", Philox::fill, pick, choose, follow_gaps},
                                     nullptr,
                                     drop_each,
                                     bear,
                                     feed,
                                     transmit,
                                     list};
    return &table;
}

}  // namespace padi::detail::plain
