// Each policy here breaks one rule, and the check must name that rule.

#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/dispersal/radial.hpp>
#include <padi/plants/plant_records.hpp>
#include <padi/testing/contracts.hpp>

#include <doctest/doctest.h>

#include <memory>
#include <vector>

namespace padi::testing {
namespace {

enum class Fault { none, swaps, rounds, shares, forgets_changes, miscounts, loses_full_block };

template <Fault Kind>
struct FaultyLayout {
    FaultyLayout() = default;
    FaultyLayout(const FaultyLayout& other)
        : aphids{Kind == Fault::shares ? other.aphids : std::make_shared<Aphids>(*other.aphids)} {}
    FaultyLayout& operator=(FaultyLayout other) {
        aphids = other.aphids;
        return *this;
    }
    ~FaultyLayout() = default;

    std::size_t size() const {
        return Kind == Fault::miscounts ? aphids->capacity() : aphids->size();
    }
    void push_back(AphidRecord aphid) {
        if (Kind == Fault::rounds) aphid.plant &= 0xFFFF;
        aphids->push_back(aphid);
    }
    void for_each(auto look) const {
        for (const AphidRecord& aphid : *aphids) look(aphid);
    }
    void sweep(auto update) {
        Aphids kept;
        for (const AphidRecord& before : *aphids) {
            AphidRecord aphid = before;
            if (update(aphid)) kept.push_back(Kind == Fault::forgets_changes ? before : aphid);
        }
        if (Kind == Fault::swaps && !kept.empty()) std::swap(kept.front(), kept.back());
        if (Kind == Fault::loses_full_block && kept.size() == 4096) kept.clear();
        *aphids = kept;
    }

    using Aphids = std::vector<AphidRecord>;
    std::shared_ptr<Aphids> aphids = std::make_shared<Aphids>();
};

struct StrayBit : PlantRecords {
    using PlantRecords::PlantRecords;
    void copy_infected(std::span<std::uint32_t> bits) const {
        PlantRecords::copy_infected(bits);
        bits.back() |= 1U << 31;
    }
};

struct CountingKernel {
    Position destination(Position from, const Field&, Stream&) const {
        return {from.x + ++calls % 3, from.y};
    }
    mutable int calls = 0;
};

bool names(const std::optional<std::string>& rule, std::string_view words) {
    return rule && rule->find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("a check names the rule that a policy breaks") {
    CHECK_FALSE(check_layout<FaultyLayout<Fault::none>>());
    CHECK(names(check_layout<FaultyLayout<Fault::swaps>>(), "Order"));
    CHECK(names(check_layout<FaultyLayout<Fault::rounds>>(), "to the last bit"));
    CHECK(names(check_layout<FaultyLayout<Fault::shares>>(), "share nothing"));
    CHECK(names(check_layout<FaultyLayout<Fault::forgets_changes>>(), "the changed aphid"));
    CHECK(names(check_layout<FaultyLayout<Fault::miscounts>>(), "size()"));
    CHECK(names(check_layout<FaultyLayout<Fault::rounds>>(), "had another plant"));
    CHECK(names(check_layout<FaultyLayout<Fault::loses_full_block>>(),
                "showed 0 aphids, and should have shown 4096"));
    CHECK(names(check_plant_state<StrayBit>(), "copy_infected"));
    CHECK(names(check_kernel(CountingKernel{}), "change no state"));
    CHECK_FALSE(check_kernel(NearestNeighbour{}));
    CHECK_FALSE(check_kernel(Radial{Cauchy{0.5}, Wind{30, 2}}));
}

}  // namespace padi::testing
