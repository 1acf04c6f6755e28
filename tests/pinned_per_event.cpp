// What stream version 1 gives with per-event draws and in a whole season. Like pinned.cpp, this
// program needs only Boost's headers, and a release that changes its digests must raise
// padi::stream_version.

#include "support/cases.hpp"

#include <padi/padi.hpp>

#include <array>
#include <cstdint>
#include <iostream>

namespace {

constexpr std::array<std::uint64_t, 7> pinned{
    0x776f2f0e99bd13fd, 0x625f5477ea60c47e, 0x895843cbd413b3c7, 0x7c0550640e5ad5f1,
    0xfbd74f70301f036b, 0xafba0b9891d87fa8, 0x30200acbfe482657};

template <class Layout>
bool matches(const padi::test::Case& run, std::uint64_t expected) {
    padi::Simulation<Layout> field{run.parameters, {}, {.threads = 3}};
    while (field.day() < padi::test::case_days) field.step(padi::test::swinging(field.day()));
    const std::uint64_t found = padi::digest(field);
    std::cout << (found == expected ? "same     0x" : "DIFFERS  0x") << std::hex << found << "  "
              << run.name << ' ' << field.vector_target() << '\n';
    return found == expected;
}

}  // namespace

int main() {
    static_assert(padi::stream_version == 1);
    auto cases = padi::test::per_event_cases();
    for (const padi::test::Case& run : padi::test::season_cases()) cases.push_back(run);
    bool same = true;
    for (std::size_t i = 0; i < cases.size(); ++i) {
        same &= matches<padi::Cohorts>(cases[i], pinned.at(i));
        same &= matches<padi::PackedColumns>(cases[i], pinned.at(i));
    }
    return same ? 0 : 1;
}
