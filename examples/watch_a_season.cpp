// On which day is one plant in a hundred infected, and where are the aphids then?

#include <padi/runner/runner.hpp>

#include <algorithm>
#include <iostream>

int main() {
    padi::Scenario scenario;
    scenario.set("field.width", 200).set("field.height", 200).set("season.days", 60);
    scenario.set("dispersal.kernel", "gaussian").set("dispersal.scale", 0.2);
    scenario.set("draws", "per-event");

    padi::Runner runner{scenario};
    for (int day = 0; day < 7; ++day) {  // the first week, step by step
        runner.step();
        std::cout << runner.results().column("aphids").back() << " aphids\n";
    }
    runner.run([](const padi::Runner& running) {  // the rest, until this observer has seen enough
        return running.results().column("plants_infected").back() < 400;
    });

    const padi::AphidCounts counts = runner.field()->count_aphids(10);
    std::cout << "One plant in a hundred is infected on day "
              << runner.results().column("day").back() << ", when the worst patch has "
              << std::ranges::max(counts.carriers.values()) << " carriers.\n";
}
