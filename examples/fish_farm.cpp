// How many sea bass are left after a year with gill worms, and how much of that is chance?

#include <padi/seabass/seabass.hpp>

#include <iostream>

int main() {
    padi::seabass::Parameters parameters;
    parameters.hosts = 4000;
    const padi::seabass::Climate climate;

    padi::seabass::Stochastic farm{parameters};
    padi::seabass::Deterministic limit{parameters};

    std::cout.precision(9);
    std::cout << "day,hosts,expected_hosts,parasites,expected_parasites\n";
    for (int step = 0; step < 183; ++step) {
        const double temperature = climate.temperature(step);
        const padi::seabass::Census drawn = farm.step(temperature);
        const padi::seabass::Census expected = limit.step(temperature);
        std::cout << drawn.day << ',' << drawn.hosts << ',' << expected.hosts << ','
                  << drawn.parasites << ',' << expected.parasites << '\n';
    }
}
