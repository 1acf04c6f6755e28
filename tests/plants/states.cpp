#include <padi/plants/bitset_ring.hpp>
#include <padi/plants/concept.hpp>
#include <padi/plants/plant_records.hpp>
#include <padi/plants/two_bitset_ring.hpp>
#include <padi/random/stream.hpp>

#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace padi::test {

TEST_CASE_TEMPLATE("a plant state agrees with a diary of due days", State, BitsetRing,
                   TwoBitsetRing, PlantRecords) {
    static_assert(PlantState<State>);
    constexpr std::uint32_t plants = 333;
    for (const std::uint32_t period : {1U, 4U, 365U}) {
        Stream stream{{.seed = period}};
        State state{plants, static_cast<int>(period)};
        std::map<std::uint32_t, int> due;
        for (int day = 0; day < 400; ++day) {
            std::vector<std::uint32_t> ripe;
            std::vector<std::pair<std::uint32_t, int>> bitten;
            std::vector<std::uint32_t> bits(11);
            for (const auto& [plant, when] : due) {
                if (when == day) ripe.push_back(plant);
                if (when <= day) bits[plant / 32] |= 1U << plant % 32;
                bitten.emplace_back(plant, std::max(0, when - day));
            }
            REQUIRE(state.ripen() == ripe);

            std::vector<std::pair<std::uint32_t, int>> shown;
            state.for_each_bitten(
                [&](std::uint32_t plant, int left) { shown.emplace_back(plant, left); });
            REQUIRE(shown == bitten);
            std::vector<std::uint32_t> copied(11, 0xFFFFFFFF);
            state.copy_infected(copied);
            REQUIRE(copied == bits);

            for (int bite = 0; bite < 3; ++bite) {
                const std::uint32_t plant = stream.below(plants);
                REQUIRE(state.bitten(plant) == due.contains(plant));
                REQUIRE(state.infected(plant) == (due.contains(plant) && due[plant] <= day));
                if (due.contains(plant)) continue;
                const auto days = static_cast<int>(1 + stream.below(period));
                state.incubate(plant, days);
                due[plant] = day + days;
            }
        }
    }
}

}  // namespace padi::test
