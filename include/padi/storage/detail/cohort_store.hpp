#pragma once

#include <padi/detail/array.hpp>
#include <padi/storage/concept.hpp>
#include <padi/storage/detail/cohort_columns.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace padi::detail {

/// Consecutive aphids that have the same age and stage. Nymphs with and without wings can share a
/// cohort, and a cohort may be empty.
class Cohort {
public:
    static constexpr std::size_t largest = (std::size_t{1} << 30) - 1;

    Cohort(float age, Stage stage, std::size_t size)
        : age_{age},
          word_{static_cast<std::uint32_t>(size << 2 | static_cast<std::size_t>(stage))} {}

    float age() const { return age_; }
    Stage stage() const { return static_cast<Stage>(word_ & 3U); }
    std::size_t size() const { return word_ >> 2; }

    /// Returns the record of one member, given the plant and state that the columns hold for it.
    AphidRecord member(std::uint32_t plant, unsigned state) const {
        return {age_, plant, (state & State::wings) != 0 ? winged_nymph : stage(),
                State::virus(state), static_cast<std::uint8_t>(state & State::incubation)};
    }

    /// Takes in the aphids of `next` if they have the same age and stage and the total is at most
    /// `largest`. Returns whether it did.
    bool absorb(Cohort next) {
        const bool joins = likeness() == next.likeness() && size() + next.size() <= largest;
        if (joins) word_ += next.word_ & ~3U;
        return joins;
    }

    /// Reduces the size by `aphids`, which must not exceed it.
    void lose(std::size_t aphids) { word_ -= static_cast<std::uint32_t>(aphids << 2); }

private:
    std::uint64_t likeness() const {
        return std::uint64_t{std::bit_cast<std::uint32_t>(age_)} << 2 | (word_ & 3U);
    }

    float age_;
    std::uint32_t word_;  // the size, and in the lowest two bits the stage
};

/// The contents of a Cohorts, on which the cohort day works. The cohorts' sizes add up to the
/// length of the columns.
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
    /// The first `informed` aphids have `State::on_infected` as it was on the previous day. The
    /// aphids after them were added since, and have the bit clear.
    std::size_t informed = 0;
};

/// Finds the cohorts of aphids at rising indices.
class CohortCursor {
public:
    /// The store must hold an aphid.
    explicit CohortCursor(CohortStore& store)
        : cohort_{store.cohorts.data()}, end_{cohort_->size()} {}

    /// The cohort of the aphid at `index`. The caller may shrink that cohort, but must go on using
    /// the indices that the aphids had when the cursor was made.
    Cohort& of(std::size_t index) {
        while (index >= end_) end_ += (++cohort_)->size();
        return *cohort_;
    }

    /// Reduces the size of each listed aphid's cohort by one. The indices are relative to `first`.
    void lose(std::size_t first, std::span<const std::uint32_t> aphids) {
        for (auto next = aphids.begin(); next != aphids.end();) {
            Cohort& cohort = of(first + *next);
            const auto from = next;
            if (first + aphids.back() < end_) next = aphids.end();
            while (next != aphids.end() && first + *next < end_) ++next;
            cohort.lose(static_cast<std::size_t>(next - from));
        }
    }

private:
    Cohort* cohort_;
    std::size_t end_;
};

}  // namespace padi::detail
