#pragma once

#include <padi/rates.hpp>
#include <padi/storage/concept.hpp>

#include <cstdint>

namespace padi::detail {

struct Ageing {
    explicit Ageing(const Rates& rates)
        : nymph{static_cast<float>(rates.nymph_development)},
          adult{static_cast<float>(rates.adult_ageing)} {}

    /// Past age 1 a nymph moults and an adult dies. Returns whether the aphid lives.
    bool advance(AphidRecord& aphid) const {
        aphid.age += aphid.stage == Stage::nymph ? nymph : adult;
        if (aphid.age <= 1) return true;
        if (aphid.stage != Stage::nymph) return false;
        aphid.stage = Stage::wingless;
        aphid.age = 0;
        return true;
    }

    /// A nymph born today, which has had today's ageing. That is at most 1, so it cannot moult.
    AphidRecord newborn(std::uint32_t plant) const {
        return {nymph, plant, Stage::nymph, Virus::healthy, 0};
    }

    float nymph;
    float adult;
};

}  // namespace padi::detail
