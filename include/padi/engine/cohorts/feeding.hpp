#pragma once

#include <padi/engine/cohorts/feeding_table.hpp>
#include <padi/engine/cohorts/pass.hpp>
#include <padi/engine/day/feeding.hpp>
#include <padi/engine/vector/word_batches.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// Every aphid feeds, and the carriers are counted.
template <class Plants>
void feed(CohortPass& pass, Feeding<Plants>& feeding) {
    pass.store.informed = pass.size();
    if (pass.size() == 0) return;
    const FeedingTable table{feeding.acquisition(), feeding.inoculation(), feeding.acquired(),
                             feeding.days_passing()};
    WordBatches stream{pass.today.key(Purpose::feeding, pass.shape.index()), pass.today.fill};
    CohortCursor cohorts{pass.store};
    const std::size_t rest_of_group = (0 - pass.size()) % CohortColumns::group;
    std::fill_n(pass.aphids().states + pass.size(), rest_of_group, StateByte{});
    for_each_block(pass.size(), [&](std::size_t first, std::size_t count) {
        const CohortView aphids = pass.aphids() + first;
        Contacts contacts;
        const std::size_t draws =
            pass.kernels.feed(aphids.states, count, table, contacts, pass.census);
        if (draws > 0) {
            pass.census.aphids_incubating += pass.kernels.transmit(
                aphids.states, table, {stream.take(draws, pass.words), draws}, contacts);
        }
        const std::size_t bites = pass.kernels.list(contacts.bites, pass.listed.data());
        for (const std::uint32_t i : std::span{pass.listed.data(), bites}) {
            feeding.bite(aphids.plant(i), cohorts.of(first + i).stage());
        }
    });
}

}  // namespace padi::detail
