#pragma once

#include <padi/detail/array.hpp>
#include <padi/storage/concept.hpp>
#include <padi/storage/detail/cohort_columns.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace padi::detail {

/// Aphids that lie side by side and have one age and stage. It may be empty.
class Cohort {
public:
    static constexpr std::size_t largest = (std::size_t{1} << 30) - 1;

    Cohort(float age, Stage stage, std::size_t size)
        : age_{age},
          word_{static_cast<std::uint32_t>(size << 2 | static_cast<std::size_t>(stage))} {}

    float age() const { return age_; }
    Stage stage() const { return static_cast<Stage>(word_ & 3U); }
    std::size_t size() const { return word_ >> 2; }

    /// One of its aphids, from what the columns hold for it.
    AphidRecord member(std::uint32_t plant, unsigned state) const {
        return {age_, plant, stage(), State::virus(state),
                static_cast<std::uint8_t>(state & State::incubation)};
    }

    /// Takes in the aphids of `next` if they are alike and fit. Returns whether it did.
    bool absorb(Cohort next) {
        const bool joins = likeness() == next.likeness() && size() + next.size() <= largest;
        if (joins) word_ += next.word_ & ~3U;
        return joins;
    }

    void lose_one() { word_ -= 4; }

private:
    std::uint64_t likeness() const {
        return std::uint64_t{std::bit_cast<std::uint32_t>(age_)} << 2 | (word_ & 3U);
    }

    float age_;
    std::uint32_t word_;  // the size, and in the lowest two bits the stage
};

/// The inside of Cohorts, on which the cohort day works. The cohorts' sizes add up to the columns'.
struct CohortStore {
    CohortStore() = default;
    explicit CohortStore(const SharedArena& arena)
        : columns{arena}, cohorts{array_in<Cohort>(arena)} {}

    /// Accounts for aphids that were added to the end of the columns.
    void append(float age, Stage stage, std::size_t count) {
        while (count > 0) {
            const Cohort next{age, stage, std::min(count, Cohort::largest)};
            if (cohorts.empty() || !cohorts.back().absorb(next)) cohorts.push_back(next);
            count -= next.size();
        }
    }

    CohortColumns columns;
    Array<Cohort> cohorts;
    /// So many aphids, from the first, have `State::on_infected` as it was on the last day. The
    /// others have it clear.
    std::size_t informed = 0;
};

/// Finds the cohorts of aphids at rising indices.
class CohortCursor {
public:
    /// The store must hold an aphid.
    explicit CohortCursor(CohortStore& store)
        : cohort_{store.cohorts.data()}, end_{cohort_->size()} {}

    /// The caller may shrink the cohort. The indices stay those from before.
    Cohort& of(std::size_t index) {
        while (index >= end_) end_ += (++cohort_)->size();
        return *cohort_;
    }

private:
    Cohort* cohort_;
    std::size_t end_;
};

/// Removes single aphids from a store, at rising indices. An aphid stays at its index until a later
/// one is removed, and the store is whole again after `finish`.
class AphidRemover {
public:
    /// The store must hold an aphid.
    explicit AphidRemover(CohortStore& store)
        : store_{store}, cursor_{store}, closer_{store.columns.view()} {}

    const Cohort& cohort_of(std::size_t index) { return cursor_.of(index); }

    void remove(std::size_t index) {
        cursor_.of(index).lose_one();
        closer_.drop(index);
    }

    void finish() { store_.columns.resize(closer_.finish(store_.columns.size())); }

private:
    CohortStore& store_;
    CohortCursor cursor_;
    ColumnCloser closer_;
};

}  // namespace padi::detail
