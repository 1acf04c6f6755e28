#pragma once

#include <padi/census.hpp>
#include <padi/engine/vector/columns.hpp>
#include <padi/engine/vector/draw_kernels.hpp>

#include <cstddef>
#include <cstdint>

namespace padi::detail {

struct Aged {
    std::size_t survivors;
    std::size_t adults;
    std::size_t flown;
};

/// The kernels of one instruction set for PackedColumns. passes.inl.hpp has their code.
struct VectorKernels : DrawKernels {
    /// Whether any aphid might give birth today. It is false only if all are nymphs without wings
    /// that do not moult today.
    bool (*any_parent)(Columns aphids, std::size_t count, float nymph_ageing);

    /// Marks as gone the aphids whose fates are at most `last_hit`.
    void (*strike)(std::uint32_t* aphids, std::size_t count, Words fates, std::uint32_t last_hit);

    /// Does `Ageing::advance`, and drops the aphids marked as gone. Copies the survivors to `to`,
    /// which is `from` or lies before it, and lists the adults' plants in `parents`. `wings` may be
    /// false only if no nymph has wings.
    Aged (*age)(Columns from, std::size_t count, Columns to, float nymph_ageing, float adult_ageing,
                bool wings, std::uint32_t* parents);

    /// Writes each parent's plant once for each of its young. A plant's number alone is the packed
    /// word of a healthy nymph.
    void (*bear)(Words parents, Words litters, std::size_t count, std::uint32_t* newborns);

    /// Drops the aphids marked as gone, and returns how many are left. The aphids past `count` are
    /// not changed.
    std::size_t (*close_up)(Columns aphids, std::size_t count);

    /// For each aphid, copies the word of `infected` that holds its plant's bit into `bits`. Those
    /// words are already in the cache, so the pass also prefetches the aphids at `next`.
    void (*look_up)(Words aphids, std::size_t count, Words infected, std::uint32_t* bits,
                    Columns next);

    /// Does `Feeding::feed` up to the transmission, for fewer than 2¹⁶ aphids, and counts them in
    /// the census. Lists the aphids that need `Feeding::transmit`, and returns their number. A
    /// healthy aphid on an infected plant first gets the bits `acquired`, so it is not listed if
    /// acquisition is certain. A nymph with wings is counted as both kinds of adult and as -1
    /// nymph, which the caller must correct.
    std::size_t (*feed)(std::uint32_t* aphids, std::size_t count, Words bits,
                        std::uint32_t acquired, std::uint32_t days_passing, Census& census,
                        std::uint32_t* contacts);
};

}  // namespace padi::detail
