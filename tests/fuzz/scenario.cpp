// A libFuzzer target. Any bytes are either refused with InvalidInput, or give a plan whose run.toml
// reads back as the same plan.

#include "plan.hpp"
#include "scenario/read.hpp"
#include "scenario/write.hpp"

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string_view>

namespace {

std::optional<padi::cli::Plan> plan_from(std::string_view bytes) {
    padi::cli::Scenario scenario = padi::cli::parse_scenario(bytes, "fuzz.toml");
    padi::cli::apply_overrides(scenario, {});
    if (scenario.reads_weather()) return std::nullopt;  // the bytes must not choose a file to open
    return padi::cli::make_plan(scenario);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    std::optional<padi::cli::Plan> plan;
    try {
        plan = plan_from({reinterpret_cast<const char*>(data), size});
    } catch (const padi::InvalidInput&) {
        return 0;
    }
    if (!plan) return 0;
    const auto again = plan_from(padi::cli::run_toml(plan->scenario));
    if (again->parameters != plan->parameters || again->farm != plan->farm ||
        again->season.temperatures != plan->season.temperatures) {
        std::abort();
    }
    return 0;
}
