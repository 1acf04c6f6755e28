#pragma once

#include <padi/storage/concept.hpp>

#include <cstddef>
#include <deque>

/// Aphids in a std::deque: it grows without copying, and without a node for each.
class DequeOfRecords {
public:
    std::size_t size() const { return aphids_.size(); }
    void push_back(const padi::AphidRecord& aphid) { aphids_.push_back(aphid); }

    template <class Look>
    void for_each(Look look) const {
        for (const padi::AphidRecord& aphid : aphids_) look(aphid);
    }

    template <class Update>
    void sweep(Update update) {
        auto kept = aphids_.begin();
        for (padi::AphidRecord& aphid : aphids_) {
            if (update(aphid)) *kept++ = aphid;
        }
        aphids_.erase(kept, aphids_.end());
    }

private:
    std::deque<padi::AphidRecord> aphids_;
};

static_assert(padi::AphidStorage<DequeOfRecords>);
