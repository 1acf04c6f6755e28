// The dispersal kernels alone: the time to choose where one aphid lands.

#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/dispersal/radial.hpp>
#include <padi/dispersal/uniform_random.hpp>

#include <benchmark/benchmark.h>

namespace padi {
namespace {

template <DispersalKernel Kernel>
void jump(benchmark::State& state, const Kernel& kernel) {
    Field field;
    Position from{500, 500};
    Stream stream{StreamKey{}};
    benchmark::DoNotOptimize(field);
    benchmark::DoNotOptimize(from);
    for ([[maybe_unused]] auto iteration : state) {
        benchmark::DoNotOptimize(kernel.destination(from, field, stream));
    }
}

constexpr double jump_metres = 0.1;
constexpr Wind breeze{.concentration = 2};

BENCHMARK_CAPTURE(jump, neighbour, NearestNeighbour{});
BENCHMARK_CAPTURE(jump, uniform, UniformRandom{});
BENCHMARK_CAPTURE(jump, gaussian, Radial{Gaussian{jump_metres}});
BENCHMARK_CAPTURE(jump, gaussian_in_wind, Radial{Gaussian{jump_metres}, breeze});
BENCHMARK_CAPTURE(jump, exponential, Radial{Exponential{jump_metres}});
BENCHMARK_CAPTURE(jump, exponential_in_wind, Radial{Exponential{jump_metres}, breeze});
BENCHMARK_CAPTURE(jump, cauchy, Radial{Cauchy{jump_metres}});
BENCHMARK_CAPTURE(jump, cauchy_in_wind, Radial{Cauchy{jump_metres}, breeze});

}  // namespace
}  // namespace padi
