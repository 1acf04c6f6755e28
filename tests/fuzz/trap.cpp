// A libFuzzer target. Any bytes are either refused with InvalidInput, or give catches that the
// engine accepts.

#include <padi/engine/validate.hpp>
#include <padi/io/trap.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string_view>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes{reinterpret_cast<const char*>(data), size};
    for (const padi::TrapOptions& options : {padi::TrapOptions{}, {.site = "A", .column = "2"}}) {
        std::optional<padi::Trap> trap;
        try {
            trap = padi::Trap::parse(bytes, options);
        } catch (const padi::InvalidInput&) {
            continue;
        }
        padi::Parameters parameters;
        parameters.immigration.trap = trap->period(trap->samples().front().date, 400).samples;
        padi::detail::validate(parameters);
        for (int day = 0; day < 40; ++day) {
            if (padi::detail::immigrants_on(day, parameters, 1000) < 0) std::abort();
        }
    }
    return 0;
}
