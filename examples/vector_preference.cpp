// Does the virus spread faster if aphids prefer some plants to others? (McElhany et al. 1995)

#include <padi/padi.hpp>

#include <cstdint>
#include <iostream>

/// The mean number of plants infected by aphids born in the field.
double secondary_infections(const padi::Leaving& leaving) {
    constexpr std::uint32_t replicates = 8;
    padi::Parameters parameters;
    parameters.field.width = parameters.field.height = 300;
    parameters.dispersal.leaving = leaving;
    const padi::NearestNeighbour kernel{{.along = 0.45, .across = 0.05, .diagonal = 0}};

    double sum = 0;
    for (; parameters.replicate < replicates; ++parameters.replicate) {
        padi::Simulation<> field{parameters, kernel};
        while (field.day() < 35) field.step(10.0);
        sum += static_cast<double>(field.census().plants_secondary);
    }
    return sum / replicates;
}

int main() {
    const double none = secondary_infections({});
    std::cout << "Secondary infections, against " << none << " without preference:\n";
    const auto show = [&](const char* who, const padi::Leaving& leaving) {
        const double ratio = secondary_infections(leaving) / none;
        std::cout << who << ": " << (ratio > 1 ? "faster" : "slower") << ", × " << ratio << '\n';
    };
    show("all stay on infected plants", {.healthy_on_infected = 0.25, .carrier_on_infected = 0.25});
    show("all leave infected plants", {.healthy_on_infected = 4, .carrier_on_infected = 4});
    show("only carriers leave them", {.healthy_on_infected = 0.25, .carrier_on_infected = 4});
}
