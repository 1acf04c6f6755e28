#pragma once

#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/feeding.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// The draws of `Feeding::transmit` for many aphids. An outcome may be a coin toss, so small tables
/// take the place of branches.
class Transmissions {
public:
    /// A bite comes first, so that `DrawKernels::pick` can list them.
    enum Outcome : std::uint32_t { bites, fails_to_bite, acquires, fails_to_acquire };

    Transmissions(Chance acquisition, Chance inoculation, const AphidRecord& acquired)
        : kinds_{Kind{acquisition, acquires}, Kind{inoculation, bites}},
          gains_{0, 0, State::of(acquired), 0} {}

    /// Writes the outcome of each of the `contacts`, gives the virus to the aphids that take it up,
    /// and returns their number.
    [[gnu::noinline]] std::int64_t draw(CohortView aphids, std::span<const std::uint32_t> contacts,
                                        Stream& stream, std::uint32_t* outcomes) const {
        std::int64_t gained = 0;
        for (std::size_t k = 0; k < contacts.size();) {
            const auto words = StreamAccess::peek(stream, contacts.size() - k);
            std::size_t taken = 0;
            for (const std::size_t end = std::min(contacts.size(), k + words.size()); k < end;
                 ++k) {
                const unsigned state = aphids.state(contacts[k]);
                const Kind& kind = kinds_[state / State::infective % 2];
                const std::uint32_t outcome = kind.if_hit + !kind.chance.hit_by(words[taken]);
                taken += kind.words;
                aphids.set_state(contacts[k], state | gains_[outcome]);
                gained += gains_[outcome];
                outcomes[k] = outcome;
            }
            StreamAccess::skip(stream, taken);
        }
        return gained / gains_[acquires];
    }

private:
    struct alignas(32) Kind {
        Chance chance;
        Outcome if_hit;
        std::size_t words = chance.always() || chance.never() ? 0 : 1;
    };

    std::array<Kind, 2> kinds_;      // for a healthy aphid and an infective one
    std::array<unsigned, 4> gains_;  // the bits of the state that each outcome sets
};

/// Decides the `contacts` among `aphids`, and returns those that bite.
template <class Plants>
std::span<std::uint32_t> transmit(CohortPass& pass, CohortView aphids,
                                  std::span<std::uint32_t> contacts, Feeding<Plants>& feeding) {
    if (feeding.acquisition().always() && feeding.inoculation().always()) return contacts;
    const Transmissions transmissions{feeding.acquisition(), feeding.inoculation(),
                                      feeding.acquired()};
    std::uint32_t* const outcomes = pass.words.data();
    pass.census.aphids_incubating +=
        transmissions.draw(aphids, contacts, feeding.stream(), outcomes);
    const std::size_t bites =
        pass.kernels.pick(outcomes, contacts.size(), Transmissions::bites, outcomes);
    for (std::size_t k = 0; k < bites; ++k) contacts[k] = contacts[outcomes[k]];
    return contacts.first(bites);
}

/// Every aphid feeds, and the carriers are counted.
template <class Plants>
void feed(CohortPass& pass, Feeding<Plants>& feeding) {
    pass.store.informed = pass.size();
    if (pass.size() == 0) return;
    const FeedingTable sure{State::of(feeding.surely_acquired()), feeding.inoculation().always()};
    std::fill_n(pass.aphids().states + pass.size(), (0 - pass.size()) % CohortColumns::group,
                StateByte{});
    CohortCursor cohorts{pass.store};
    for_each_block(pass.size(), [&](std::size_t first, std::size_t count) {
        const CohortView aphids = pass.aphids() + first;
        const std::span contacts{
            pass.listed.data(),
            pass.kernels.feed(aphids.states, count, sure, pass.census, pass.listed.data())};
        for (const std::uint32_t i : transmit(pass, aphids, contacts, feeding)) {
            feeding.bite(aphids.plant(i), cohorts.of(first + i).stage());
        }
    });
}

}  // namespace padi::detail
