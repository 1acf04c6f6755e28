#pragma once

#include <padi/experiment/model.hpp>
#include <padi/experiment/options.hpp>
#include <padi/runner/runner.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// The remedy for results that are too large, where the `options` set the number of runs.
inline std::string fewer_runs(std::string_view options) {
    return join("Ask for fewer runs (", options, ")");
}

/// An experiment numbers its own replicates, from 0.
inline Settings without_replicate(Settings scenario) {
    if (std::exchange(scenario.parameters.replicate, 0) == 0) return scenario;
    if (scenario.source_of("replicate") == Source::caller) {
        refuse("replicate does not apply to an experiment, whose replicates count from 0");
    }
    scenario.notices.emplace_back("the scenario's replicate is set aside: they count from 0");
    return scenario;
}

/// What the replicates of one set of values share.
struct PlannedSet {
    std::shared_ptr<const Plan> plan;
    Estimate estimate;
};

/// Runs an experiment's plans, side by side in the memory that they share.
class Replicates {
public:
    /// The memory of the `options` is for all runs on the machine's `cores`.
    Replicates(RunOptions options, int cores) : options_{std::move(options)}, cores_{cores} {
        options_.pictures = options_.resumable = false;
        if (!options_.memory) options_.memory = machine::usable_memory(options_.threads);
        options_.memory = std::min(*options_.memory, 1e18);
    }

    const RunOptions& run_options() const { return options_; }

    experiment::Options options(std::string fingerprint) const {
        return {.threads = options_.threads,
                .memory = static_cast<std::uint64_t>(*options_.memory),
                .fingerprint = std::move(fingerprint)};
    }

    /// Takes the results' memory from that of the runs. Throws InvalidInput if there is too little,
    /// and names the `remedy`: the options that ask for fewer runs.
    void set_aside(double bytes, std::string_view remedy) {
        if (bytes >= *options_.memory) {
            refuse("the results cannot fit in memory: they need ", detail::bytes_text(bytes),
                   " of the ", detail::bytes_text(*options_.memory), " available. ", remedy);
        }
        *options_.memory -= bytes;
    }

    /// Throws InvalidInput if a run cannot fit in the memory.
    PlannedSet planned(Plan plan) const {
        const auto shared = std::make_shared<const Plan>(std::move(plan));
        return {shared, estimate_for(unstarted(shared, 1, *options_.memory))};
    }

    std::uint64_t memory(const PlannedSet& set) const {
        return static_cast<std::uint64_t>(room_for(set.estimate));
    }

    /// The first so many `columns` of a run.
    experiment::Table table(const PlannedSet& set, const experiment::Run& run,
                            std::size_t columns) const {
        auto replicate = std::make_shared<Plan>(*set.plan);
        replicate->settings.parameters.replicate = replicate->settings.farm.replicate =
            run.key.replicate;
        // However small its estimate, a run may grow into one core's share of the memory.
        const double allowed = std::max(room_for(set.estimate), *options_.memory / cores_);
        Runner runner{unstarted(std::move(replicate), run.threads, allowed), set.estimate};
        try {
            runner.run([&](const Runner& running) {
                if (!running.done()) run.leave_if_unwanted();
                return running.results().rows() != run.rows;
            });
        } catch (const PopulationLimit& limit) {
            throw std::runtime_error{join(
                "it outgrew its ", detail::bytes_text(allowed),
                cores_ > 1
                    ? join(", and fewer runs at once (",
                           set.plan->settings.wording.option("threads"), ") would give it more")
                    : "",
                ": ", limit.what())};
        }
        std::vector<double> values;
        values.reserve(columns * runner.results().rows());
        for (std::size_t row = 0; row < runner.results().rows(); ++row) {
            const auto cells = runner.results().row(row).first(columns);
            values.insert(values.end(), cells.begin(), cells.end());
        }
        return {columns, std::move(values)};
    }

private:
    Results unstarted(std::shared_ptr<const Plan> plan, int threads, double memory) const {
        RunOptions options = options_;
        options.threads = std::min(threads, machine::most_threads);
        options.memory = memory;
        Results results;
        results.plan = std::move(plan);
        results.shows_all = true;
        return prepared(std::move(results), options);
    }

    /// With room for a lucky run. Erring high only makes fewer runs go side by side.
    double room_for(const Estimate& estimate) const {
        return std::min(1.25 * estimate.bytes + 4e6, *options_.memory);
    }

    RunOptions options_;
    int cores_;
};

}  // namespace padi::scenarios
