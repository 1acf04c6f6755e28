// On which day does one spray save the most plants?
//
// One field is run without a spray. Each morning a copy of it is sprayed and run to the end, so all
// the futures share their past.

#include <padi/padi.hpp>

#include <cstdint>
#include <iostream>

constexpr int season = 45;
constexpr double temperature = 10;

std::int64_t infected_at_the_end(padi::Simulation<> field) {
    while (field.day() < season) field.step(temperature);
    return field.census().plants_infected;
}

int main() {
    padi::Parameters parameters;
    parameters.field.width = parameters.field.height = 400;
    padi::Simulation<> field{parameters};
    std::int64_t fewest = infected_at_the_end(field);
    std::cout << "no spray: " << fewest << " plants infected\n";

    int best_day = -1;
    for (; field.day() < 30; field.step(temperature)) {
        padi::Simulation<> sprayed = field;
        parameters.spray = {{.day = field.day(), .kill = 0.9}};
        sprayed.set_parameters(parameters);
        const std::int64_t infected = infected_at_the_end(sprayed);
        std::cout << "spray on day " << field.day() << ": " << infected << '\n';
        if (infected < fewest) {
            fewest = infected;
            best_day = field.day();
        }
    }
    std::cout << "In this replicate the best day is " << best_day << ".\n";
}
