// What stream version 1 gives. This program needs only Boost's headers, and is built in every way
// that must not matter: bare, with vector kernels and threads, by other compilers, for other
// processors. A release that changes these digests must raise padi::stream_version.

#include "support/cases.hpp"

#include <padi/padi.hpp>

#include <array>
#include <cstdint>
#include <iostream>

namespace {

constexpr std::array<std::uint64_t, 9> pinned{
    0x3adab5e34c00c63,  0x3f31b7b426e0f0e6, 0x6e3104f3815b144b,
    0xed64664854f320e2, 0x89cca7f8d1461bf9, 0xfb2553cf4b3a02ce,
    0x5afdc5abd5c8819c, 0x22dae80ea6d2512a, 0x8f20338187ccb8ff};

template <class Kernel>
bool matches(const padi::test::Case& run, const Kernel& kernel, std::uint64_t expected) {
    padi::Simulation<padi::PackedColumns, Kernel> field{run.parameters, kernel, {.threads = 3}};
    while (field.day() < padi::test::case_days) field.step(padi::test::swinging(field.day()));
    const std::uint64_t found = padi::digest(field);
    std::cout << (found == expected ? "same     0x" : "DIFFERS  0x") << std::hex << found << "  "
              << run.name << ' ' << field.vector_target() << '\n';
    return found == expected;
}

}  // namespace

int main() {
    static_assert(padi::stream_version == 1);
    const auto cases = padi::test::cases();
    bool same = true;
    for (std::size_t i = 0; i < cases.size(); ++i) {
        same &= matches(cases[i], padi::NearestNeighbour{}, pinned.at(i));
    }
    const padi::Radial windy{padi::Exponential{0.4}, {.towards = 70, .concentration = 1.5}};
    same &= matches(cases.back(), windy, pinned.back());
    return same ? 0 : 1;
}
