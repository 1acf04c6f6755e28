#pragma once

#include <padi/census.hpp>
#include <padi/rates.hpp>
#include <padi/storage/concept.hpp>

#include <cstdint>

namespace padi::detail {

struct Ageing {
    explicit Ageing(const Rates& rates)
        : nymph{static_cast<float>(rates.nymph_development)},
          adult{static_cast<float>(rates.adult_ageing)} {}

    /// Past age 1 a nymph moults, or flies off if it has wings, and an adult dies. Returns whether
    /// the aphid is still there.
    bool advance(AphidRecord& aphid) const {
        aphid.age += is_adult(aphid.stage) ? adult : nymph;
        if (aphid.age <= 1) return true;
        if (aphid.stage != Stage::nymph) return false;
        aphid.stage = Stage::wingless;
        aphid.age = 0;
        return true;
    }

    /// Returns a nymph born today, with today's ageing already applied. A day adds at most 1 to the
    /// age, so a newborn cannot moult.
    AphidRecord newborn(std::uint32_t plant) const {
        return {nymph, plant, Stage::nymph, Virus::healthy, 0};
    }

    float nymph;
    float adult;
};

/// Counts nymphs with wings that have grown up and left.
inline void count_flown(Census& census, std::int64_t nymphs) {
    census.flown += nymphs;
    census.emigrants += nymphs;
}

}  // namespace padi::detail
