// Does a layout of my own reach the same state as padi's, and how fast?

#include "own_layout.hpp"

#include <padi/padi.hpp>

#include <chrono>
#include <cstdint>
#include <iostream>

template <class Layout>
std::uint64_t run(const char* name) {
    padi::Parameters parameters;
    parameters.field.width = parameters.field.height = 500;
    const auto start = std::chrono::steady_clock::now();
    padi::Simulation<Layout> field{parameters};
    while (field.day() < 31) field.step(10.0);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    std::cout << name << ": " << took.count() << " s\n";
    return padi::digest(field);
}

int main() {
    const std::uint64_t theirs = run<padi::ArrayOfRecords>("ArrayOfRecords");
    const bool same = run<DequeOfRecords>("DequeOfRecords") == theirs;
    std::cout << (same ? "They reach the same state.\n" : "Their states differ.\n");
    return same ? 0 : 1;
}
