// Whole seasons on one thread, each in a process of its own, as `padi compare` runs them.

#include "compare/trial.hpp"
#include "machine.hpp"
#include "scenario/read.hpp"

#include <benchmark/benchmark.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace padi::cli {
namespace {

using detail::join;

/// Scenario keys with their values, as --set takes them.
using Settings = std::vector<Override>;

struct Variant {
    std::string name;
    Settings settings;
};

enum class Path { scalar, vector };
enum class Arrays { reserved, growing };

void time_season(benchmark::State& state, const Settings& settings, const Layout* layout, Path path,
                 Arrays arrays) {
    Scenario scenario;
    apply_overrides(scenario, settings);
    const Plan plan = make_plan(std::move(scenario));
    Trial trial = plan_trial(plan, *layout, 1, path == Path::vector, free_memory());
    if (arrays == Arrays::growing) trial.reserve = 0;
    for ([[maybe_unused]] auto iteration : state) {
        const Measurement run = measure(plan, trial);
        state.SetIterationTime(run.seconds);
        state.counters["ns_per_aphid_day"] = run.nanoseconds_per_aphid_day();
        state.counters["aphids"] = static_cast<double>(run.aphids);
        state.counters["peak_bytes"] = static_cast<double>(run.peak_bytes);
    }
}

void add_season(const std::string& name, std::int64_t side, Settings settings,
                const Layout* layout = &packed_columns, Path path = Path::vector,
                Arrays arrays = Arrays::reserved) {
    settings.push_back({"field.width", join(side)});
    settings.push_back({"field.height", join(side)});
    benchmark::RegisterBenchmark(name.c_str(), time_season, settings, layout, path, arrays)
        ->UseManualTime()
        ->Iterations(1)
        ->Unit(benchmark::kMillisecond);
}

void add_layouts_by_size() {
    for (std::int64_t side = 100; side <= 3200; side *= 2) {
        for (const Variant& tiles : {Variant{"tiled", {}}, {"whole", {{"field.tile", "4096"}}}}) {
            const std::string name = join("sizes/", tiles.name, "/", side, "/");
            for (const Layout* layout : all_layouts) {
                add_season(join(name, layout->name), side, tiles.settings, layout, Path::scalar);
            }
            add_season(name + "packed-columns+simd", side, tiles.settings);
        }
    }
}

void add_reserved_against_growing() {
    for (const Variant& tiles : {Variant{"tiled", {}}, {"whole", {{"field.tile", "4096"}}}}) {
        for (const Arrays arrays : {Arrays::reserved, Arrays::growing}) {
            const std::string name =
                join("growth/", tiles.name, arrays == Arrays::growing ? "/growing/" : "/reserved/");
            add_season(name + "array-of-records", 2000, tiles.settings, &array_of_records,
                       Path::scalar, arrays);
            add_season(name + "packed-columns+simd", 2000, tiles.settings, &packed_columns,
                       Path::vector, arrays);
        }
    }
}

/// The immigrants of side 1000, on fields up to almost the largest allowed.
void add_sparse_fields() {
    for (const std::int64_t side : {1000, 10'000, 100'000, 300'000}) {
        add_season(join("sparse/", side), side,
                   {{"immigration.counts", "[2000, 2000, 2000, 2000]"}});
    }
}

void add_features() {
    const std::vector<Variant> features{
        {"survival", {{"aphid.survival", "[[0, 0.9], [10, 0.97], [30, 0.95]]"}}},
        {"sprays",
         {{"spray",
           "[{day = 85, kill = 0.5}, {day = 97, kill = 0.3, days = 3, area = [0, 0, 1000, 2000]}]"},
          {"spray_rule.kill", "0.3"}}},
        {"preference",
         {{"dispersal.leaving.healthy_on_healthy", "1.5"},
          {"dispersal.leaving.healthy_on_infected", "0.5"},
          {"dispersal.leaving.carrier_on_healthy", "0.5"},
          {"dispersal.leaving.carrier_on_infected", "2"}}},
        {"crowding", {{"aphid.plant_capacity", "100"}}},
        {"transmission chances", {{"virus.acquisition", "0.5"}, {"virus.inoculation", "0.5"}}},
        {"radial kernel with wind",
         {{"dispersal.kernel", "exponential"},
          {"dispersal.scale", "0.1"},
          {"dispersal.wind_towards", "45"},
          {"dispersal.wind_concentration", "2"}}},
        {"wrapping", {{"field.edges", "wrap"}}}};
    add_season("features/everything off", 2000, {});
    Settings everything;
    for (const Variant& feature : features) {
        add_season("features/" + feature.name, 2000, feature.settings);
        everything.insert(everything.end(), feature.settings.begin(), feature.settings.end());
    }
    add_season("features/everything on", 2000, everything);
}

void add_kernels() {
    for (const std::string kernel : {"neighbour", "uniform"}) {
        add_season("kernels/" + kernel, 2000, {{"dispersal.kernel", kernel}});
    }
    for (const std::string kernel : {"gaussian", "exponential", "cauchy"}) {
        Settings settings{{"dispersal.kernel", kernel}, {"dispersal.scale", "0.1"}};
        add_season("kernels/" + kernel, 2000, settings);
        settings.push_back({"dispersal.wind_concentration", "2"});
        add_season("kernels/" + kernel + "_in_wind", 2000, settings);
    }
}

}  // namespace
}  // namespace padi::cli

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    padi::cli::add_layouts_by_size();
    padi::cli::add_reserved_against_growing();
    padi::cli::add_sparse_fields();
    padi::cli::add_features();
    padi::cli::add_kernels();
    benchmark::RunSpecifiedBenchmarks();
}
