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
    0xa37f5a2aa217bdfb, 0x4ca1479280fdb3df, 0x8529f2c248d9341e,
    0x7a1d1aa0d41da64a, 0x883221fcb45a6707, 0x7aa04b3b39131668,
    0xf6f8cc709a104366, 0x116f5419b0963ab7, 0x3345f32f3cbc1efd};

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
