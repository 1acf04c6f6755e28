#pragma once

#include <padi/detail/array.hpp>
#include <padi/storage/concept.hpp>
#include <padi/storage/detail/cohort_store.hpp>

#include <cstddef>

namespace padi {
namespace detail {
struct CohortAccess;
}

/// An `AphidStorage` that keeps age and stage once for each cohort. A cohort is a run of aphids
/// that lie side by side and share both, as those born on one day do. An aphid then takes 3 bytes,
/// or 4 in a tile of over 2¹⁶ plants, and a cohort takes 8. The simulation ages a whole cohort in
/// one step. `forecast_layout` says whether this layout suits a season.
class Cohorts {
public:
    /// Makes a layout without aphids.
    Cohorts() = default;

    /// \cond
    explicit Cohorts(const detail::SharedArena& arena) : store_{arena} {}
    /// \endcond

    /// Returns the number of aphids.
    std::size_t size() const { return store_.columns.size(); }

    /// Makes room for `count` aphids, but not for their cohorts. If it throws, nothing has changed.
    void reserve(std::size_t count) { store_.columns.reserve(count); }

    /// Adds an aphid at the end. It starts a new cohort unless it has the age and stage of the
    /// aphid before it.
    void push_back(const AphidRecord& aphid) {
        store_.columns.resize(size() + 1);
        put(size() - 1, aphid);
    }

    /// Calls `look(const AphidRecord&)` for each aphid, in order. The reference is valid for that
    /// call only.
    template <class Look>
    void for_each(Look look) const {
        const detail::CohortView aphids = store_.columns.view();
        std::size_t i = 0;
        for (const detail::Cohort cohort : store_.cohorts) {
            for (const std::size_t end = i + cohort.size(); i < end; ++i) {
                const AphidRecord aphid = cohort.member(aphids.plant(i), aphids.state(i));
                look(aphid);
            }
        }
    }

    /// Calls `update(AphidRecord&)` for each aphid, in order. Keeps the changed aphid if that
    /// returns true, and removes it otherwise. The cohorts are formed anew. If `update` throws, the
    /// layout may only be destroyed.
    template <class Update>
    void sweep(Update update) {
        if (size() == 0) return;
        const auto before = store_.cohorts;
        store_.cohorts.clear();
        store_.informed = 0;
        std::size_t i = 0;
        std::size_t kept = 0;
        for (const detail::Cohort cohort : before) {
            for (const std::size_t end = i + cohort.size(); i < end; ++i) {
                const detail::CohortView aphids = store_.columns.view();
                AphidRecord aphid = cohort.member(aphids.plant(i), aphids.state(i));
                if (update(aphid)) put(kept++, aphid);
            }
        }
        store_.columns.resize(kept);
    }

private:
    friend struct detail::CohortAccess;

    /// Writes the aphid that follows those in the cohorts so far.
    void put(std::size_t index, const AphidRecord& aphid) {
        store_.columns.allow_plant(aphid.plant);
        const detail::CohortView aphids = store_.columns.view();
        aphids.set_plant(index, aphid.plant);
        aphids.set_state(index, detail::State::of(aphid));
        store_.append(aphid.age, aphid.stage == detail::winged_nymph ? Stage::nymph : aphid.stage,
                      1);
    }

    detail::CohortStore store_;
};

namespace detail {

struct CohortAccess {
    static CohortStore& store(Cohorts& aphids) { return aphids.store_; }
};

}  // namespace detail
}  // namespace padi
