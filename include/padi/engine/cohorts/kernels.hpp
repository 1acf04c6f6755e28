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

/// The most aphids that one call of a cohort kernel takes, chosen so that their random words fit
/// the first-level cache.
inline constexpr std::size_t cohort_block = 4096;

/// A bit for each aphid of a block, and a spare word.
using AphidBits = std::array<std::uint64_t, cohort_block / 64 + 1>;

/// The aphids of a block that may give the virus to their plant or take it up.
struct Contacts {
    AphidBits draws{};  ///< aphids for which a random word decides whether the virus passes
    AphidBits bites{};  ///< aphids that pass the virus to their plant
};

/// The kernels of one instruction set for Cohorts. The plain versions are in plain_kernels.hpp, and
/// the vector versions in vector/cohort*.inl.hpp. They work on whole groups of
/// `CohortColumns::group` aphids.
struct CohortKernels : DrawKernels {
    /// Lists the aphids whose plants pass the filter, in any order, and returns their number. The
    /// pointer may be null, and the day then uses `note_by_table` instead.
    std::size_t (*find_on)(const PlantFilter& filter, CohortView aphids, std::size_t count,
                           std::uint32_t* found);

    /// Does `ColumnCloser::drop_each`, with this instruction set's copies.
    void (*drop_each)(ColumnCloser& closer, CohortView aphids, std::size_t first,
                      std::span<const std::uint32_t> indices);

    /// Writes a healthy newborn for each member of each parent's litter, with the low 16 bits of
    /// the parent's plant. Returns the number of newborns.
    std::size_t (*bear)(CohortView parents, std::span<const std::uint32_t> litters,
                        CohortView newborns);

    /// Does the part of feeding that needs no draw, and counts the carriers. The states past
    /// `count` in the last group must be 0, and `contacts` must be empty. Fills `contacts`, and
    /// returns the number of aphids that need a draw.
    std::size_t (*feed)(StateByte* states, std::size_t count, const FeedingTable& table,
                        Contacts& contacts, Census& census);

    /// Gives the next of the `words` to each aphid in `contacts.draws`. Adds the aphids that infect
    /// their plants to `contacts.bites`, and returns how many take up the virus.
    std::int64_t (*transmit)(StateByte* states, const FeedingTable& table,
                             std::span<const std::uint32_t> words, Contacts& contacts);

    /// Lists the set bits in rising order, and returns their number. It may write up to four
    /// entries past the end of the list.
    std::size_t (*list)(const AphidBits& bits, std::uint32_t* indices);
};

/// Writes the litters end to end, from `parent` on and after the `born` newborns already written,
/// and returns the new total. `write_eight(parent, at)` always writes eight newborns, which avoids
/// a branch on the litter's size. The next litter overwrites the excess.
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

/// Implements `CohortKernels::list`. `busy` has a bit set for each of the `words` that is not 0.
[[gnu::always_inline]] inline std::size_t list_bits(const AphidBits& words, std::uint64_t busy,
                                                    std::uint32_t* list) {
    std::uint32_t* end = list;
    for (; busy != 0; busy &= busy - 1) {
        const auto at = static_cast<std::uint32_t>(std::countr_zero(busy));
        std::uint64_t word = words[at];
        std::uint32_t* next = end;
        end += std::popcount(word);
        do {
            // Writing four entries at a time avoids a branch on each bit. Any excess is
            // overwritten.
#pragma GCC unroll 4
            for (int i = 0; i < 4; ++i, word &= word - 1) {
                *next++ = 64 * at + static_cast<std::uint32_t>(std::countr_zero(word));
            }
        } while (word != 0);
    }
    return static_cast<std::size_t>(end - list);
}

}  // namespace padi::detail
