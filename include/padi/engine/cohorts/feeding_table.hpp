#pragma once

#include <padi/random/chance.hpp>
#include <padi/storage/detail/cohort_columns.hpp>

#include <array>
#include <cstdint>

namespace padi::detail {

/// `Feeding::feed` as a table over the upper four bits of an aphid's state. An aphid whose
/// incubation ends today is looked up as the infective one that it becomes.
struct FeedingTable {
    // The bits of an outcome.
    static constexpr std::uint8_t carrier = 0x01;  ///< the aphid is sure to be a carrier afterwards
    static constexpr std::uint8_t bites = 0x40;    ///< the aphid is sure to infect its plant
    static constexpr std::uint8_t draws = 0x80;    ///< a word decides whether the virus passes

    constexpr FeedingTable(Chance acquiring, Chance inoculating, const AphidRecord& new_carrier,
                           unsigned days)
        : acquisition{acquiring},
          inoculation{inoculating},
          acquired{State::of(new_carrier)},
          days_passing{days} {
        for (unsigned flags = 0; flags < 16; ++flags) {
            const unsigned state = flags << 4;
            if ((state & State::infective) != 0) {
                fill_infective(flags, state);
            } else if ((state & State::pending) != 0) {
                changes[flags] = static_cast<std::uint8_t>(256 - days_passing);
                outcomes[flags] = carrier;
            } else if ((state & State::on_infected) != 0 && acquisition.always()) {
                changes[flags] = static_cast<std::uint8_t>(acquired);
                outcomes[flags] = carrier;
            } else if ((state & State::on_infected) != 0 && !acquisition.never()) {
                outcomes[flags] = draws;
            }
        }
    }

    Chance acquisition;
    Chance inoculation;
    unsigned acquired;      ///< the bits that an aphid gets when it takes up the virus
    unsigned days_passing;  ///< the days of incubation that pass today, up to 15
    alignas(16) std::array<std::uint8_t, 16> changes{};  ///< what is added to the state, modulo 256
    alignas(16) std::array<std::uint8_t, 16> outcomes{};

private:
    /// If inoculation is certain, an aphid need bite each plant only once, and `State::pending`
    /// marks that the bite is still due. Otherwise the aphid draws a word every day until its plant
    /// is infected.
    constexpr void fill_infective(unsigned flags, unsigned state) {
        const bool on_infected = (state & State::on_infected) != 0;
        outcomes[flags] = carrier;
        if (inoculation.always() && (state & State::pending) != 0) {
            changes[flags] = 256 - State::pending;
            if (!on_infected) outcomes[flags] |= bites;
        } else if (!inoculation.always() && !inoculation.never() && !on_infected) {
            outcomes[flags] |= draws;
        }
    }
};

}  // namespace padi::detail
