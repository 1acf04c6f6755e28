// The papers' scenario from the library alone, as `padi::padi` builds it: no vector kernels, and
// one thread.  bench_boost_only SIDE

#include "papers.hpp"

#include <padi/padi.hpp>

#include <iostream>
#include <string>

int main(int argc, char** argv) {
    padi::bench::PapersSeason season{argc > 1 ? std::stoll(argv[1]) : 4000};
    season.parameters.draws = padi::Draws::per_event;
    padi::Simulation<padi::Cohorts, padi::NearestNeighbour> field{season.parameters};
    field.reserve(season.expected.back());
    std::cout << "aphids\n";
    for (const double temperature : season.temperatures)
        std::cout << field.step(temperature).aphids << '\n';
}
