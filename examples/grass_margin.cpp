// How far into the crop does a grass margin's virus reach, and what does a sprayed headland save?
// The rates are the papers', and the rest is made up.

#include <padi/padi.hpp>

#include <iomanip>
#include <iostream>
#include <string>

int main() {
    padi::Parameters parameters{.field = {.width = 1124, .height = 240}};  // 30 m square
    parameters.immigration.days = 0;  // so all of the virus comes from the margin
    parameters.aphid.plant_capacity = 30;
    parameters.aphid.survival = 0.95;
    parameters.virus.inoculation = 0.2;
    parameters.dispersal.move_probability = 0.1;
    parameters.draws = padi::Draws::per_event;
    parameters.crop = {.sown = 0, .damage = padi::Curve{{270, 0.9}, {1100, 0}}};

    // A later zone holds, so the widest comes first and each leaves a band of the one before.
    for (const int metres : {8, 4, 2, 1}) {
        parameters.zone.push_back(
            {.name = "up to " + std::to_string(metres) + " m", .margin = 1 + metres});
    }
    parameters.zone.push_back(
        {.name = "grass", .margin = 1, .crop = false, .infected = 0.3, .aphids = 0.5});

    const auto season = [&] {
        padi::Simulation<padi::Cohorts, padi::Radial<padi::Exponential>> field{
            parameters, padi::Radial{padi::Exponential{0.3}}};
        while (field.day() < 80) field.step(11.0);
        return field;
    };
    const auto unsprayed = season();
    std::cout << std::fixed << std::setprecision(2)
              << "Plants infected, by distance from the grass:\n";
    for (std::size_t band = 4; band-- > 0;) {
        const padi::ZoneCensus zone = unsprayed.zones()[band];
        std::cout << "  " << parameters.zone[band].name << ": "
                  << 100.0 * double(zone.plants_infected) / double(zone.plants) << " %\n";
    }

    for (const int day : {28, 49}) {
        for (const char* band : {"up to 1 m", "up to 2 m"})
            parameters.spray.push_back({.day = day, .kill = 0.9, .days = 7, .zone = band});
    }
    std::cout << "Spraying the first 2 m twice takes the field's loss from "
              << 100 * unsprayed.census().yield_loss << " % to "
              << 100 * season().census().yield_loss << " %.\n";
}
