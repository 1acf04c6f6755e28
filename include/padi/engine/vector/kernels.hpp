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
    /// Whether any aphid is not a plain nymph, or moults today.
    bool (*any_parent)(Columns aphids, std::size_t count, float nymph_ageing);

    /// Marks as gone the aphids whose fates are at most `last_hit`.
    void (*strike)(std::uint32_t* aphids, std::size_t count, Words fates, std::uint32_t last_hit);

    /// `Ageing::advance`. Copies the survivors to `to`, which is `from` or lies before it, and
    /// lists the adults' plants. Drops those marked as gone. Without `wings`, no nymph has them.
    Aged (*age)(Columns from, std::size_t count, Columns to, float nymph_ageing, float adult_ageing,
                bool wings, std::uint32_t* parents);

    /// Writes each parent's plant once for each of its litter: the packed words of the newborns.
    void (*bear)(Words parents, Words litters, std::size_t count, std::uint32_t* newborns);

    /// Drops the aphids marked as gone, and returns how many are left. What follows stays as it is.
    std::size_t (*close_up)(Columns aphids, std::size_t count);

    /// For each aphid, copies out the word of `infected` bits that holds its plant's. This waits on
    /// no memory, so it also starts to fetch the aphids that come `next`.
    void (*look_up)(Words aphids, std::size_t count, Words infected, std::uint32_t* bits,
                    Columns next);

    /// `Feeding::feed` up to the transmission, and the count, for fewer than 2¹⁶ aphids. Lists
    /// those that `Feeding::transmit` must see, and returns their number. A healthy aphid on an
    /// infected plant gets the bits `acquired` first, which may spare it that. A nymph with
    /// wings is counted as both kinds of adult, and as -1 nymph.
    std::size_t (*feed)(std::uint32_t* aphids, std::size_t count, Words bits,
                        std::uint32_t acquired, std::uint32_t days_passing, Census& census,
                        std::uint32_t* contacts);
};

}  // namespace padi::detail
