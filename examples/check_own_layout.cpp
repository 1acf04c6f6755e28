// Does a layout of my own keep its contract, and how does it stand beside padi's?

#include "own_layout.hpp"

#include <padi/testing/compare.hpp>
#include <padi/testing/contracts.hpp>

#include <exception>
#include <iostream>

int main() try {
    if (const auto rule = padi::testing::check_layout<DequeOfRecords>()) {
        std::cout << "The layout breaks this rule. " << *rule << '\n';
        return 1;
    }
    std::cout << "The layout keeps its contract.\n\n";

    padi::Scenario scenario;
    scenario.set("field.tile", 256);
    padi::testing::compare_layout<DequeOfRecords>(std::cout, "deque", scenario,
                                                  {.sides = {1000}, .repeats = 3});
} catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}
