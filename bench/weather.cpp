// The weather reader's time against the number of rows.

#include <padi/io/weather.hpp>

#include <benchmark/benchmark.h>

#include <cstdint>
#include <string>

namespace {

using padi::detail::join;

enum class Form { daily, shuffled, hourly };

/// `rows` is a power of ten, so that steps of a prime visit each row once.
std::string table(Form form, std::int64_t rows) {
    std::string text = "date,tmin (°C),tmax (°C),rain (mm)\n";
    for (std::int64_t i = 0; i < rows; ++i) {
        const auto row = static_cast<int>(form == Form::shuffled ? i * 618'031 % rows : i);
        const int day = form == Form::hourly ? row / 24 : row;
        text += padi::detail::iso_text(padi::detail::date_in_year(1900, day + 1));
        if (form == Form::hourly) text += join(" ", row % 24, ":00");
        text += join(",", row % 13 - 5, ".", row % 7, ",", row % 11 + 9, ".", row % 9, ",0.0\n");
    }
    return text;
}

void read_weather(benchmark::State& state, Form form) {
    const std::string text = table(form, state.range(0));
    for ([[maybe_unused]] auto iteration : state) {
        benchmark::DoNotOptimize(padi::Weather::parse(text).last_day());
    }
    state.SetComplexityN(state.range(0));
    state.SetItemsProcessed(state.iterations() * state.range(0));
    state.SetBytesProcessed(state.iterations() * std::ssize(text));
}

void by_rows(benchmark::internal::Benchmark* benchmark) {
    benchmark->RangeMultiplier(10)->Range(1'000, 1'000'000);
    benchmark->Unit(benchmark::kMillisecond)->Complexity(benchmark::oN);
}

}  // namespace

BENCHMARK_CAPTURE(read_weather, daily, Form::daily)->Apply(by_rows);
BENCHMARK_CAPTURE(read_weather, shuffled, Form::shuffled)->Apply(by_rows);
BENCHMARK_CAPTURE(read_weather, hourly, Form::hourly)->Apply(by_rows);
