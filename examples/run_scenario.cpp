// What does a scenario give?  run_scenario [SCENARIO.toml [REPORT.html]]

#include <padi/scenario.hpp>

#include <fstream>
#include <iostream>

int main(int argc, char** argv) try {
    auto scenario = argc > 1 ? padi::Scenario::read(argv[1]) : padi::Scenario{};
    scenario.set("seed", 2);
    const padi::Results results = padi::run(scenario);
    for (const std::string& notice : results.notices()) std::cerr << notice << '\n';
    padi::write_csv(std::cout, results);  // the bytes that `padi run` prints
    if (argc > 2) {
        std::ofstream page{argv[2], std::ios::binary};
        padi::write_report(page, results);
    }
} catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}
