#include <padi/dispersal/uniform_random.hpp>
#include <padi/experiment/ensemble.hpp>
#include <padi/forecast.hpp>
#include <padi/simulation.hpp>
#include <padi/storage/arrays.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <vector>

TEST_CASE("an ensemble's interval covers the aphids' cohort expectation 95 % of the time") {
    // No aphid leaves the field under the uniform kernel, so the forecast is exact. At 20 °C the
    // immigrants' young breed within the ten days.
    padi::Parameters parameters;
    parameters.field.width = parameters.field.height = 20;
    parameters.immigration.counts = {3, 2};
    parameters.aphid.survival = 0.95;
    const std::vector<double> temperatures(10, 20);
    const double expected = padi::forecast(parameters, temperatures).back();

    const auto aphids = [&](const padi::experiment::Run& run) {
        padi::Parameters own = parameters;
        own.seed = run.key.seed;
        own.replicate = run.key.replicate;
        padi::Simulation<padi::PackedArray, padi::UniformRandom> field{own};
        for (const double temperature : temperatures) field.step(temperature);
        return static_cast<double>(field.census().aphids);
    };

    // With five replicates, a normal interval in place of Student's would cover only 88 %.
    constexpr int ensembles = 1000;
    double covered = 0;
    for (std::uint64_t seed = 0; seed < ensembles; ++seed) {
        const auto ensemble = padi::experiment::ensemble(aphids, {.seed = seed, .replicates = 5});
        const padi::experiment::Summary& summary = ensemble.summary[0][0];
        covered += summary.ci_low <= expected && expected <= summary.ci_high;
    }
    const double standard_error = std::sqrt(0.95 * 0.05 / ensembles);
    INFO("covered ", covered, " of ", ensembles);
    CHECK(std::abs(covered / ensembles - 0.95) < 3 * standard_error);
}
