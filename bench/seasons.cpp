// Whole seasons on one thread, each in a process of its own, as `padi compare` runs them.

#include "layouts.hpp"

#include <padi/testing/compare.hpp>

#include <benchmark/benchmark.h>

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace padi::bench {
namespace {

using padi::detail::join;
using testing::detail::Measurement;

/// Scenario keys with their values, as --set takes them.
using Settings = scenarios::KeyValues;

struct Variant {
    std::string name;
    Settings settings;
};

enum class Path { scalar, vector };
enum class Arrays { reserved, growing };

void time_season(benchmark::State& state, const Settings& settings,
                 const std::optional<Layout>& layout, Path path, Arrays arrays) {
    Scenario scenario;
    for (const auto& [key, value] : settings) scenario.set(key, value);
    testing::detail::Trial trial{scenarios::make_plan(scenario),
                                 {.simd = path == Path::vector, .layout = layout}};
    if (arrays == Arrays::growing) trial.estimate.individuals = 0;
    for ([[maybe_unused]] auto iteration : state) {
        const Measurement run = measure(trial);
        state.SetIterationTime(run.seconds);
        state.counters["ns_per_aphid_day"] = run.nanoseconds_per_aphid_day();
        state.counters["aphids"] = run.aphids;
        state.counters["peak_bytes"] = run.peak_bytes;
    }
}

void add_season(const std::string& name, std::int64_t side, Settings settings,
                const std::optional<Layout>& layout = std::nullopt, Path path = Path::vector,
                Arrays arrays = Arrays::reserved) {
    settings.emplace_back("field.width", join(side));
    settings.emplace_back("field.height", join(side));
    benchmark::RegisterBenchmark(name.c_str(), time_season, settings, layout, path, arrays)
        ->UseManualTime()
        ->Iterations(1)
        ->Unit(benchmark::kMillisecond);
}

void add_layouts_by_size() {
    for (std::int64_t side = 100; side <= 3200; side *= 2) {
        for (const Variant& tiles : {Variant{"tiled", {}}, {"whole", {{"field.tile", "4096"}}}}) {
            const std::string name = join("sizes/", tiles.name, "/", side, "/");
            for (const Layout& layout : testing::all_layouts()) {
                add_season(join(name, layout.name), side, tiles.settings, layout, Path::scalar);
            }
            for (const Layout& layout : {layout_of<PackedColumns>(), layout_of<Cohorts>()}) {
                add_season(join(name, layout.name, "+simd"), side, tiles.settings, layout);
            }
        }
    }
}

void add_reserved_against_growing() {
    for (const Variant& tiles : {Variant{"tiled", {}}, {"whole", {{"field.tile", "4096"}}}}) {
        for (const Arrays arrays : {Arrays::reserved, Arrays::growing}) {
            const std::string name =
                join("growth/", tiles.name, arrays == Arrays::growing ? "/growing/" : "/reserved/");
            add_season(name + "array-of-records", 2000, tiles.settings, layout_of<ArrayOfRecords>(),
                       Path::scalar, arrays);
            add_season(name + "packed-columns+simd", 2000, tiles.settings,
                       layout_of<PackedColumns>(), Path::vector, arrays);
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
    const auto add = [](const std::string& name, Settings settings) {
        add_season("features/" + name + "/per-aphid", 2000, settings);
        settings.emplace_back("draws", "per-event");
        add_season("features/" + name + "/per-event", 2000, settings);
    };
    add("everything off", {});
    Settings everything;
    for (const Variant& feature : features) {
        add(feature.name, feature.settings);
        everything.insert(everything.end(), feature.settings.begin(), feature.settings.end());
    }
    add("everything on", everything);
}

void add_kernels() {
    for (const std::string kernel : {"neighbour", "uniform"}) {
        add_season("kernels/" + kernel, 2000, {{"dispersal.kernel", kernel}});
    }
    for (const std::string kernel : {"gaussian", "exponential", "cauchy"}) {
        Settings settings{{"dispersal.kernel", kernel}, {"dispersal.scale", "0.1"}};
        add_season("kernels/" + kernel, 2000, settings);
        settings.emplace_back("dispersal.wind_concentration", "2");
        add_season("kernels/" + kernel + "_in_wind", 2000, settings);
    }
}

}  // namespace
}  // namespace padi::bench

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    padi::bench::add_layouts_by_size();
    padi::bench::add_reserved_against_growing();
    padi::bench::add_sparse_fields();
    padi::bench::add_features();
    padi::bench::add_kernels();
    benchmark::RunSpecifiedBenchmarks();
}
