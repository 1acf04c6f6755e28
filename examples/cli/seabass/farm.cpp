#include "farm.hpp"

#include "console.hpp"

#include <padi/seabass/deterministic.hpp>
#include <padi/seabass/stochastic.hpp>

#include <algorithm>
#include <cstddef>

namespace padi::cli {
namespace {

constexpr int most_burden_bins = 80;
constexpr int most_farm_threads = 1024;

std::vector<double> summed_in_bins(const std::vector<double>& hosts, std::size_t bin) {
    std::vector<double> sums((hosts.size() + bin - 1) / bin);
    for (std::size_t burden = 0; burden < hosts.size(); ++burden) {
        sums[burden / bin] += hosts[burden];
    }
    return sums;
}

template <class Simulator>
FarmHistory follow_farm(Simulator farm, const Plan& plan, const FarmOptions& options) {
    FarmHistory history;
    history.bin = (plan.farm.lethal + most_burden_bins - 1) / most_burden_bins;
    for (const double temperature : plan.season.temperatures) {
        history.steps.push_back(farm.step(temperature));
        if (options.burdens) {
            history.burdens.push_back(
                summed_in_bins(farm.burdens(), static_cast<std::size_t>(history.bin)));
        }
        if (options.go_on && !options.go_on(history.steps.back())) break;
    }
    return history;
}

}  // namespace

std::string farm_header() {
    std::string line = "day,temperature";
    for (const FarmColumn& column : farm_columns) line.append(",").append(column.name);
    return line + '\n';
}

std::string farm_row(const seabass::Census& census) {
    std::string line = real_text(census.day) + "," + real_text(census.temperature);
    for (const FarmColumn& column : farm_columns) line += "," + real_text(census.*column.value);
    return line + '\n';
}

void refuse_aphid_flags(const Invocation& invocation) {
    for (const char* flag : {"--layout", "--simd", "--checkpoint-every", "--checkpoint",
                             "--raster-block", "--raster-format", "--rasters", "--aphids"}) {
        if (invocation.flags.contains(flag)) {
            throw InvalidInput{detail::join(flag, " does not apply with model = \"seabass\"")};
        }
    }
}

double farm_bytes(const Plan& plan, double memory) {
    // A host has two bytes a class and a few more; a burden, two tables of a double a class.
    const seabass::Parameters& farm = plan.farm;
    const double stock = is_deterministic(plan) ? 16.0 * farm.lethal * (farm.classes + 2)
                                                : 2.0 * farm.hosts * (farm.classes + 4);
    const double bytes = stock + 1e6;
    if (bytes > memory) {
        throw InvalidInput{detail::join("this run cannot fit in memory: it needs ",
                                        bytes_text(bytes), " of the ", bytes_text(memory),
                                        " available. Use fewer seabass.hosts or seabass.classes")};
    }
    return bytes;
}

Plan limit_of(Plan plan) {
    plan.scenario.method.text = "deterministic";
    return plan;
}

FarmHistory run_farm(const Plan& plan, const FarmOptions& options) {
    if (is_deterministic(plan)) {
        return follow_farm(seabass::Deterministic{plan.farm}, plan, options);
    }
    const int threads = std::min(options.threads, most_farm_threads);
    return follow_farm(seabass::Stochastic{plan.farm, threads}, plan, options);
}

}  // namespace padi::cli
