// Where the time of a season on the vector path goes, and the floor that memory sets under it.
//
// A pass over a block of aphids is too short to time with a clock. So each kernel is wrapped to
// note that it is running, and a timer samples that note during a real season.

#include "papers.hpp"

#include <padi/simulation.hpp>

#include <benchmark/benchmark.h>
#include <sys/time.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>

namespace padi::bench {
namespace {

using detail::VectorKernels;

enum class Pass { draws, ageing, births, picking, moving, closing, look_up, feeding, rest };
constexpr std::array pass_names{"draws",   "ageing",  "births",  "picking", "moving",
                                "closing", "look_up", "feeding", "rest"};

std::atomic<Pass> running_pass = Pass::rest;
std::array<std::atomic<int>, pass_names.size()> pass_samples;

void sample_every(int microseconds) {
    std::signal(SIGALRM,
                [](int) { ++pass_samples[static_cast<std::size_t>(running_pass.load())]; });
    const itimerval timer{{0, microseconds}, {0, microseconds}};
    setitimer(ITIMER_REAL, &timer, nullptr);
}

/// Notes one pass for as long as it lives, and then the one that follows.
class PassNote {
public:
    PassNote(Pass during, Pass after) : after_{after} {
        running_pass.store(during, std::memory_order_relaxed);
    }
    ~PassNote() { running_pass.store(after_, std::memory_order_relaxed); }

private:
    Pass after_;
};

/// Wraps one of the kernels. The scalar code from its end to the next kernel counts as `After`.
template <auto Kernel, Pass During, Pass After = Pass::rest>
void watch(VectorKernels& kernels) {
    static const auto original = kernels.*Kernel;
    kernels.*Kernel = [](auto... arguments) {
        // Every pass draws, and goes on afterwards.
        const PassNote note{During, During == Pass::draws ? running_pass.load() : After};
        return original(arguments...);
    };
}

VectorKernels watched(VectorKernels kernels) {
    watch<&VectorKernels::fill, Pass::draws>(kernels);
    watch<&VectorKernels::age, Pass::ageing>(kernels);
    watch<&VectorKernels::choose, Pass::births, Pass::births>(kernels);
    watch<&VectorKernels::bear, Pass::births, Pass::births>(kernels);
    watch<&VectorKernels::pick, Pass::picking, Pass::moving>(kernels);
    watch<&VectorKernels::close_up, Pass::closing>(kernels);
    watch<&VectorKernels::look_up, Pass::look_up>(kernels);
    watch<&VectorKernels::feed, Pass::feeding>(kernels);
    return kernels;
}

/// Its counters are each pass's share of the time.
void passes(benchmark::State& state) {
    if (!detail::best_kernels()) return state.SkipWithError("no vector kernels on this processor");
    const VectorKernels kernels = watched(*detail::best_kernels());
    const PapersSeason season{state.range(0)};
    const auto plants = static_cast<double>(season.parameters.field.plants());
    detail::DayResources<PackedColumns> resources{Execution{}.max_aphids, &kernels, {}};
    resources.scratch.resize(1);
    std::int64_t aphid_days = 0;

    for (std::atomic<int>& samples : pass_samples) samples = 0;
    sample_every(500);
    for ([[maybe_unused]] auto iteration : state) {
        detail::World<PackedColumns, TwoBitsetRing> world{season.parameters};
        world.tiles.reserve(1.125 * season.expected.back() / plants);
        aphid_days = 0;
        for (const double temperature : season.temperatures) {
            detail::run_day(world, NearestNeighbour{},
                            rates_at(temperature, season.parameters.aphid), resources);
            aphid_days += world.totals.census.aphids;
        }
    }
    sample_every(0);

    const double all = std::accumulate(pass_samples.begin(), pass_samples.end(), 0);
    for (std::size_t pass = 0; pass < pass_names.size(); ++pass) {
        state.counters[pass_names[pass]] = pass_samples[pass] / all;
    }
    state.counters["aphid_days"] = static_cast<double>(aphid_days);
    state.SetLabel(kernels.target);
}

/// Reads and writes 8 bytes for each aphid and day, on the engine's kind of memory.
void streaming_floor(benchmark::State& state) {
    const PapersSeason season{state.range(0)};
    for ([[maybe_unused]] auto iteration : state) {
        auto aphids = detail::array_in<std::uint64_t>(std::make_shared<detail::Arena>());
        aphids.reserve(static_cast<std::size_t>(season.expected.back()));
        for (const double count : season.expected) {
            aphids.resize(static_cast<std::size_t>(count));
            for (std::uint64_t& aphid : aphids) ++aphid;
            benchmark::DoNotOptimize(aphids.data());
            benchmark::ClobberMemory();
        }
    }
    state.counters["aphid_days"] =
        std::accumulate(season.expected.begin(), season.expected.end(), 0.0);
}

BENCHMARK(passes)->Arg(4000)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(streaming_floor)->Arg(4000)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace padi::bench
