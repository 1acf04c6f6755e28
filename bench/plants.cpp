// The three plant states: their time in a season, and their memory by the share incubating.

#include "papers.hpp"

#include <padi/plants/bitset_ring.hpp>
#include <padi/plants/plant_records.hpp>
#include <padi/simulation.hpp>

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <algorithm>
#include <cstdint>

namespace padi::bench {
namespace {

template <PlantState Plants>
void plants_season(benchmark::State& state) {
    const PapersSeason season{state.range(0)};
    std::int64_t most_incubating = 0;
    for ([[maybe_unused]] auto iteration : state) {
        Simulation<PackedColumns, NearestNeighbour, Plants> field{season.parameters};
        field.reserve(season.expected.back());
        for (const double temperature : season.temperatures) {
            most_incubating = std::max(most_incubating, field.step(temperature).plants_incubating);
        }
    }
    state.counters["incubating_share"] = static_cast<double>(most_incubating) /
                                         static_cast<double>(season.parameters.field.plants());
}

/// With the allocator's headers and rounding.
double heap_in_use() {
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
}

/// A million plants, of which the argument's number are incubating.
template <class Plants>
void plants_memory(benchmark::State& state) {
    constexpr std::uint32_t million = 1'000'000;
    constexpr int period = 4;
    const auto incubating = static_cast<std::uint32_t>(state.range(0));
    double bytes = 0;
    for ([[maybe_unused]] auto iteration : state) {
        const double before = heap_in_use();
        Plants plants{million, period};
        for (std::uint32_t bite = 0; bite < incubating; ++bite) {
            plants.incubate(bite * (million / incubating), 1 + static_cast<int>(bite % period));
        }
        benchmark::DoNotOptimize(plants);
        bytes = heap_in_use() - before;
    }
    state.counters["bytes"] = bytes;
}

void on_side_2000(benchmark::internal::Benchmark* season) {
    season->Arg(2000)->UseRealTime()->Unit(benchmark::kMillisecond);
}

void up_to_four_per_cent(benchmark::internal::Benchmark* memory) {
    memory->DenseRange(0, 40'000, 250)->Iterations(1)->Unit(benchmark::kMicrosecond);
}

BENCHMARK_TEMPLATE(plants_season, BitsetRing)->Apply(on_side_2000);
BENCHMARK_TEMPLATE(plants_season, TwoBitsetRing)->Apply(on_side_2000);
BENCHMARK_TEMPLATE(plants_season, PlantRecords)->Apply(on_side_2000);

using detail::InfectionRing;  // the papers' own store, which lets duplicates in
BENCHMARK_TEMPLATE(plants_memory, InfectionRing)->Apply(up_to_four_per_cent);
BENCHMARK_TEMPLATE(plants_memory, BitsetRing)->Apply(up_to_four_per_cent);
BENCHMARK_TEMPLATE(plants_memory, TwoBitsetRing)->Apply(up_to_four_per_cent);
BENCHMARK_TEMPLATE(plants_memory, PlantRecords)->Apply(up_to_four_per_cent);

}  // namespace
}  // namespace padi::bench
