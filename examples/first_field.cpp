// How many aphids and infected plants does the papers' field hold after 31 days?

#include <padi/padi.hpp>

#include <iostream>

int main() {
    padi::Parameters parameters;  // the papers' scenario
    parameters.field.width = parameters.field.height = 2000;
    padi::Simulation<padi::PackedColumns, padi::NearestNeighbour> field{parameters};
    for (int day = 0; day < 31; ++day) {
        const padi::Census census = field.step(10.0);  // today's mean, °C
        std::cout << census.aphids << " aphids, " << census.plants_infected << " plants infected\n";
    }
}
