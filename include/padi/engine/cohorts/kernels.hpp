#pragma once

#include <padi/census.hpp>
#include <padi/engine/cohorts/plant_filter.hpp>
#include <padi/engine/vector/draw_kernels.hpp>
#include <padi/storage/detail/cohort_columns.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// The most aphids that one call of a cohort kernel takes. Their words fit the first-level cache.
inline constexpr std::size_t cohort_block = 4096;

/// What feeding is sure to do today, by the upper four bits of an aphid's state. An aphid on the
/// last day of its incubation is looked up as the infective one that it becomes.
struct FeedingTable {
    static constexpr std::uint8_t carrier = 0x01;  ///< it carries the virus afterwards
    static constexpr std::uint8_t contact = 0x80;  ///< the virus may still pass, either way

    /// `sure_acquisition` has the bits that a healthy aphid on an infected plant gets, or is 0 if
    /// that takes a draw. Under `sure_inoculation` an aphid need bite each plant only once.
    constexpr FeedingTable(unsigned sure_acquisition, bool sure_inoculation)
        : acquired{sure_acquisition}, bites_once{sure_inoculation} {
        for (unsigned flags = 0; flags < 16; ++flags) {
            const unsigned before = flags << 4;
            const bool on_infected = (before & State::on_infected) != 0;
            unsigned after = before;
            bool in_contact = false;
            if ((before & State::infective) != 0) {
                in_contact = !on_infected && (!bites_once || (before & State::pending) != 0);
                if (bites_once) after &= ~State::pending;
            } else if ((before & State::pending) != 0) {
                after = before + 255;  // a day less, in a byte
            } else if (on_infected) {
                in_contact = acquired == 0;
                after |= acquired;
            }
            changes[flags] = static_cast<std::uint8_t>(after - before);
            outcomes[flags] =
                static_cast<std::uint8_t>((((before | after) & State::carrier) != 0 ? carrier : 0) |
                                          (in_contact ? contact : 0));
        }
    }

    unsigned acquired;
    bool bites_once;
    alignas(16) std::array<std::uint8_t, 16> changes{};  ///< what is added to the state
    alignas(16) std::array<std::uint8_t, 16> outcomes{};
};

/// The kernels of one instruction set for Cohorts. plain_kernels.hpp has them without vectors, and
/// vector/cohorts.inl.hpp with. They work on whole groups of `CohortColumns::group` aphids.
struct CohortKernels : DrawKernels {
    /// Lists the aphids whose plants pass the filter, in any order, and returns their number. If
    /// null, every aphid's plant is looked up.
    std::size_t (*find_on)(const PlantFilter& filter, CohortView aphids, std::size_t count,
                           std::uint32_t* found);

    /// `ColumnCloser::drop_each`.
    void (*drop_each)(ColumnCloser& closer, CohortView aphids, std::size_t first,
                      std::span<const std::uint32_t> indices);

    /// Writes the low bits of each parent's plant, and a healthy state, once for each of its
    /// litter. Returns the number of newborns.
    std::size_t (*bear)(CohortView parents, std::span<const std::uint32_t> litters,
                        CohortView newborns);

    /// `Feeding::feed` as far as it is sure, and the count of carriers. The rest of the last group
    /// must have the state 0. Lists, in order, the aphids with which the virus may still pass
    /// either way, and returns their number.
    std::size_t (*feed)(StateByte* states, std::size_t count, const FeedingTable& table,
                        Census& census, std::uint32_t* contacts);
};

/// Lays litters end to end, by calls of `write_eight(parent, at)`, and returns where they end. It
/// writes too many rather than branch on each litter, and the next litter writes over them.
template <class WriteEight>
[[gnu::always_inline]] inline std::size_t write_litters(std::span<const std::uint32_t> litters,
                                                        const WriteEight& write_eight,
                                                        std::size_t parent = 0,
                                                        std::size_t born = 0) {
    for (; parent < litters.size(); ++parent) {
        const std::size_t litter = litters[parent];
        write_eight(parent, born);
        if (litter > 8) [[unlikely]] {
            std::size_t done = 8;
            do write_eight(parent, born + done);
            while ((done += 8) < litter);
        }
        born += litter;
    }
    return born;
}

/// Lists the set bits of up to 64 words in rising order, and returns their number. `busy` has a bit
/// for each word that is not 0. It may write 4 more.
[[gnu::always_inline]] inline std::size_t list_bits(const std::uint64_t* words, std::uint64_t busy,
                                                    std::uint32_t* list) {
    std::uint32_t* end = list;
    for (; busy != 0; busy &= busy - 1) {
        const auto at = static_cast<std::uint32_t>(std::countr_zero(busy));
        std::uint64_t word = words[at];
        std::uint32_t* next = end;
        end += std::popcount(word);
        do {
            // Writes too many rather than branch on each bit.
#pragma GCC unroll 4
            for (int i = 0; i < 4; ++i, word &= word - 1) {
                *next++ = 64 * at + static_cast<std::uint32_t>(std::countr_zero(word));
            }
        } while (word != 0);
    }
    return static_cast<std::size_t>(end - list);
}

}  // namespace padi::detail
