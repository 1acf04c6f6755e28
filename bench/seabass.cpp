// The sea bass model: recruitment against the paper's one draw per larva, and whole years.

#include "../tests/support/per_larva.hpp"

#include <padi/seabass/detail/recruitment.hpp>
#include <padi/seabass/seabass.hpp>

#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace {

using namespace padi::seabass;
using namespace padi::detail::seabass;

constexpr Parameters defaults;
constexpr std::int64_t larvae = 1'000'000;

/// 4,000 hosts, spread evenly over the burdens that a host can live with.
std::vector<Burden> infested_hosts() {
    std::vector<Burden> burdens(4000);
    padi::Stream stream{padi::StreamKey{}};
    for (Burden& burden : burdens) burden = static_cast<Burden>(stream.below(800));
    return burdens;
}

void seabass_recruit_per_larva(benchmark::State& state) {
    const std::vector<Burden> burdens = infested_hosts();
    padi::StreamKey key;
    for ([[maybe_unused]] auto iteration : state) {
        ++key.seed;
        padi::Stream stream{key};
        benchmark::DoNotOptimize(recruit_per_larva(burdens, larvae, Attraction{defaults}, stream));
    }
    state.SetItemsProcessed(state.iterations() * larvae);
}

void seabass_recruit_by_binomials(benchmark::State& state) {
    const std::vector<HostBlock> blocks = make_blocks(infested_hosts(), defaults.classes);
    padi::StreamKey key;
    for ([[maybe_unused]] auto iteration : state) {
        ++key.seed;
        recruit(blocks, larvae, Attraction{defaults}, key, 1,
                [](std::size_t, std::span<const std::int64_t> gains) {
                    benchmark::DoNotOptimize(gains.data());
                    benchmark::ClobberMemory();
                });
    }
    state.SetItemsProcessed(state.iterations() * larvae);
}

/// Times a year from stocking the farm. The counters show that years carry the load they claim.
template <class Simulator, class... Threads>
void time_year(benchmark::State& state, const Parameters& farm, Threads... threads) {
    for ([[maybe_unused]] auto iteration : state) {
        Simulator simulator{farm, threads...};
        double recruited = 0;
        double host_steps = 0;
        double parasite_steps = 0;
        for (int step = 0; step < 183; ++step) {
            const Census census = simulator.step(Climate{}.temperature(step));
            recruited += census.recruited;
            host_steps += census.hosts;
            parasite_steps += census.parasites;
        }
        state.counters["larvae"] = recruited;
        state.counters["mean_burden"] = parasite_steps / host_steps;
    }
}

void seabass_stochastic_year(benchmark::State& state, const Parameters& farm) {
    time_year<Stochastic>(state, farm, static_cast<int>(state.range(0)));
}

void seabass_deterministic_year(benchmark::State& state, const Parameters& farm) {
    time_year<Deterministic>(state, farm);
}

/// Recruits 2 × 10⁸ larvae, as the paper's costliest years do.
constexpr Parameters heavy{
    .tolerated = 700, .death_at_20 = 0.9, .death_q10 = 1, .supply = 2'600'000, .aggregation = 0.1};

/// Scaling the supply and the half-saturation with the hosts keeps the burdens as they were.
constexpr Parameters tenfold{.hosts = 10 * defaults.hosts,
                             .supply = 10 * defaults.supply,
                             .half_saturation = 10 * defaults.half_saturation};

void on_one_and_two_threads(benchmark::internal::Benchmark* year) {
    year->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK(seabass_recruit_per_larva)->Unit(benchmark::kMillisecond);
BENCHMARK(seabass_recruit_by_binomials)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(seabass_stochastic_year, defaults, defaults)->Apply(on_one_and_two_threads);
BENCHMARK_CAPTURE(seabass_stochastic_year, heavy, heavy)->Apply(on_one_and_two_threads);
BENCHMARK_CAPTURE(seabass_stochastic_year, tenfold, tenfold)->Apply(on_one_and_two_threads);
BENCHMARK_CAPTURE(seabass_deterministic_year, defaults, defaults)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(seabass_deterministic_year, heavy, heavy)->Unit(benchmark::kMillisecond);

}  // namespace
