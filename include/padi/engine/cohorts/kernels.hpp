#pragma once

#include <padi/census.hpp>
#include <padi/engine/cohorts/feeding_table.hpp>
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

/// A bit for each aphid of a block, and a spare word.
using AphidBits = std::array<std::uint64_t, cohort_block / 64 + 1>;

/// The aphids of a block with which the virus passes, or may pass.
struct Contacts {
    AphidBits draws{};  ///< a word decides whether it does
    AphidBits bites{};  ///< it passes to the plant
};

/// The kernels of one instruction set for Cohorts. plain_kernels.hpp has them without vectors, and
/// vector/cohort*.inl.hpp with. They work on whole groups of `CohortColumns::group` aphids.
struct CohortKernels : DrawKernels {
    /// Lists the aphids whose plants pass the filter, in any order, and returns their number. If
    /// null, a table of all the plants takes its place.
    std::size_t (*find_on)(const PlantFilter& filter, CohortView aphids, std::size_t count,
                           std::uint32_t* found);

    /// `ColumnCloser::drop_each`.
    void (*drop_each)(ColumnCloser& closer, CohortView aphids, std::size_t first,
                      std::span<const std::uint32_t> indices);

    /// Writes the low bits of each parent's plant, and a healthy state, once for each of its
    /// litter. Returns the number of newborns.
    std::size_t (*bear)(CohortView parents, std::span<const std::uint32_t> litters,
                        CohortView newborns);

    /// Feeding as far as it is sure, and the count of carriers. The rest of the last group must
    /// have the state 0. Fills the empty `contacts`, and returns the number that draw.
    std::size_t (*feed)(StateByte* states, std::size_t count, const FeedingTable& table,
                        Contacts& contacts, Census& census);

    /// Gives each aphid that draws the next of the `words`. Adds those that bite to the `contacts`,
    /// and returns how many take up the virus.
    std::int64_t (*transmit)(StateByte* states, const FeedingTable& table,
                             std::span<const std::uint32_t> words, Contacts& contacts);

    /// Lists the set bits in rising order, and returns their number. It may write 4 more.
    std::size_t (*list)(const AphidBits& bits, std::uint32_t* indices);
};

/// Lays the litters from `parent` on end to end, after those `born` so far, and returns where they
/// end. `write_eight(parent, at)` writes too many rather than branch on each litter, and the next
/// litter writes over them.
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

/// `CohortKernels::list`, where `busy` has a bit for each word that is not 0.
[[gnu::always_inline]] inline std::size_t list_bits(const AphidBits& words, std::uint64_t busy,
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
