// A libFuzzer target. Any bytes are either refused with InvalidInput, or give a plan whose run.toml
// reads back as the same plan.

#include <padi/scenario/plan.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string_view>

namespace {

std::optional<padi::scenarios::Plan> plan_from(std::string_view bytes) {
    const auto scenario = padi::Scenario::parse(bytes);
    if (scenario.settings().reads_weather())
        return std::nullopt;  // it must not choose a file to open
    return padi::scenarios::make_plan(scenario);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    std::optional<padi::scenarios::Plan> plan;
    try {
        plan = plan_from({reinterpret_cast<const char*>(data), size});
    } catch (const padi::InvalidInput&) {
        return 0;
    }
    if (!plan) return 0;
    const auto again = plan_from(run_toml(plan->standalone()));
    if (again->parameters() != plan->parameters() || again->settings.farm != plan->settings.farm ||
        again->season.temperatures != plan->season.temperatures) {
        std::abort();
    }
    return 0;
}
