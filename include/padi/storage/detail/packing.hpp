#pragma once

#include <padi/storage/concept.hpp>

#include <cstdint>

namespace padi::detail {

/// The 8-byte aphid of the original papers: a float for the age, and one word for the rest.
///
///     31      28 27   26 25   24 23                     0
///     incubation  virus   stage           plant
struct PackedAphid {
    static constexpr int stage_shift = 24;
    static constexpr int virus_shift = 26;
    static constexpr int incubation_shift = 28;
    static constexpr std::uint32_t plant_mask = (1U << stage_shift) - 1;
    static constexpr std::uint32_t stage_mask = 3U << stage_shift;
    static constexpr std::uint32_t virus_mask = 3U << virus_shift;

    static constexpr std::uint32_t bits(Stage stage) {
        return static_cast<std::uint32_t>(stage) << stage_shift;
    }
    static constexpr std::uint32_t bits(Virus virus) {
        return static_cast<std::uint32_t>(virus) << virus_shift;
    }

    float age;
    std::uint32_t word;
};

/// Converts between an AphidRecord and the 8 bytes that a packed layout stores.
struct Packed {
    using Stored = PackedAphid;

    static constexpr Stored store(const AphidRecord& aphid) {
        return {aphid.age, aphid.plant | Stored::bits(aphid.stage) | Stored::bits(aphid.virus) |
                               std::uint32_t{aphid.incubation} << Stored::incubation_shift};
    }
    static constexpr AphidRecord load(Stored packed) {
        return {packed.age, packed.word & Stored::plant_mask,
                static_cast<Stage>(packed.word >> Stored::stage_shift & 3U),
                static_cast<Virus>(packed.word >> Stored::virus_shift & 3U),
                static_cast<std::uint8_t>(packed.word >> Stored::incubation_shift)};
    }
};

/// The counterpart of `Packed` for layouts that store the AphidRecord as it is.
struct Unpacked {
    using Stored = AphidRecord;

    static constexpr Stored store(const AphidRecord& aphid) { return aphid; }
    static constexpr AphidRecord load(const Stored& aphid) { return aphid; }
};

}  // namespace padi::detail
