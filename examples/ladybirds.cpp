// How many ladybirds hold the aphids back? A predator model that owns the clock, with padi inside.
// Its numbers are made up for the example.

#include <padi/padi.hpp>

#include <algorithm>
#include <cstdint>
#include <iostream>

constexpr std::int64_t patch = 20;      // the side of the square that a ladybird searches in a day
constexpr std::uint32_t appetite = 15;  // aphids a day

/// Each ladybird flies to the patch with the most aphids left. Returns the meals in each patch.
padi::Grid hunt(const padi::Simulation<>& field, int ladybirds) {
    auto [prey, carriers] = field.count_aphids(patch);
    for (std::int64_t row = 0; row < prey.rows(); ++row) {
        for (std::int64_t column = 0; column < prey.columns(); ++column) {
            prey(column, row) += carriers(column, row);
        }
    }
    padi::Grid meals{field.parameters().field, patch};
    for (int ladybird = 0; ladybird < ladybirds; ++ladybird) {
        const auto& left = prey.values();
        const auto richest = std::max_element(left.begin(), left.end()) - left.begin();
        const std::int64_t column = richest % prey.columns();
        const std::int64_t row = richest / prey.columns();
        const std::uint32_t meal = std::min(appetite, prey(column, row));
        prey(column, row) -= meal;
        meals(column, row) += meal;
    }
    return meals;
}

int main() {
    padi::Parameters parameters;
    parameters.field.width = parameters.field.height = 200;
    for (const int ladybirds : {0, 4, 8, 16}) {
        padi::Simulation<> field{parameters};
        std::int64_t eaten = 0;
        for (int day = 0; day < 31; ++day) {
            field.step(10.0);
            if (day < 7) continue;  // the ladybirds come a week after the aphids
            padi::Grid meals = hunt(field, ladybirds);
            eaten += field.remove_aphids_if([&](const padi::Aphid& aphid) {
                std::uint32_t& left = meals(aphid.position.x / patch, aphid.position.y / patch);
                return left > 0 && left-- > 0;
            });
        }
        std::cout << ladybirds << " ladybirds eat " << eaten << " and leave "
                  << field.census().aphids << " aphids, with " << field.census().plants_infected
                  << " plants infected\n";
    }
}
