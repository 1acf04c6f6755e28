#pragma once

#include <padi/report/detail/aphid_report.hpp>
#include <padi/report/detail/farm_report.hpp>

#include <atomic>
#include <ostream>
#include <string>
#include <string_view>

namespace padi {
namespace scenarios {

/// `stopped` says why the run ended early, if it did. Once `stop` is set, the report does without
/// the figures that need another run.
inline Report run_report(const Results& results, std::string_view stopped = {},
                         const std::atomic<bool>* stop = nullptr) {
    if (results.plan->settings.model == ModelName::seabass)
        return farm_report(results, stopped, stop);
    return AphidReport{results, stopped}.take();
}

/// "1,234 of 10,000 plants infected (12.3 %), and 5,678 aphids", from the last row.
inline std::string outcome_text(const Results& results) {
    const auto last = [&](std::string_view column) {
        return std::round(results.column(column).back());
    };
    if (results.plan->settings.model == ModelName::seabass) {
        return join(readable(last("hosts")), " hosts, and ", readable(last("parasites")),
                    " parasites");
    }
    const auto plants = last("plants");
    return join(readable(last("plants_infected")), " of ", readable(plants), " plants infected (",
                percent_text(last("plants_infected"), plants), "), and ", readable(last("aphids")),
                " aphids",
                results.plan->parameters().crop.sown
                    ? "; the yield loss is " + percent_text(results.column("yield_loss").back())
                    : "");
}

}  // namespace scenarios

/// Writes the report of the steps in `results` to `page`, as one HTML page that needs no network.
/// For the sea bass it also runs the deterministic simulator, if that fits in the run's memory.
/// Throws std::ios_base::failure if the stream fails.
inline void write_report(std::ostream& page, const Results& results) {
    scenarios::run_report(results).write(page);
}

}  // namespace padi
