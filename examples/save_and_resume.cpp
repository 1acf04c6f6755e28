// Does a simulation that is saved and restored have the same future?

#include <padi/io/checkpoint.hpp>
#include <padi/padi.hpp>

#include <iostream>
#include <sstream>

int main() {
    padi::Parameters parameters;
    parameters.field.width = parameters.field.height = 300;
    padi::Simulation<> field{parameters};
    while (field.day() < 20) field.step(10.0);

    std::stringstream file;  // or a file opened with std::ios::binary
    padi::save_checkpoint(file, field, "whatever the host wants to keep");
    padi::Checkpoint checkpoint{file};
    auto restored = checkpoint.restore<padi::PackedColumns>(padi::NearestNeighbour{});

    while (field.day() < 31) field.step(10.0);
    while (restored.day() < 31) restored.step(10.0);
    const bool same = padi::digest(field) == padi::digest(restored);
    std::cout << (same ? "The futures are the same.\n" : "The futures differ.\n");
    return same ? 0 : 1;
}
