#pragma once

#include <padi/experiment/detail/batch.hpp>
#include <padi/experiment/detail/run_batch.hpp>
#include <padi/experiment/detail/statistics.hpp>
#include <padi/experiment/model.hpp>
#include <padi/experiment/options.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/experiment/results.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace padi::experiment {
namespace detail {

/// The values of each choice in each year.
inline std::vector<std::vector<double>> sets_of(const ContrastPlan& plan) {
    if (plan.years.empty()) return plan.choices;
    std::vector<std::vector<double>> sets;
    for (const std::vector<double>& choice : plan.choices) {
        for (const double year : plan.years) sets.emplace_back(choice).push_back(year);
    }
    return sets;
}

inline std::vector<double> less(std::vector<double> values, std::span<const double> others) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] -= others[i];
    return values;
}

/// Counts how often each choice was lowest and highest.
inline void count_extremes(std::vector<Choice>& choices) {
    const std::size_t units = choices.front().units.size();
    for (std::size_t unit = 0; unit < units; ++unit) {
        const auto value = [unit](const Choice& choice) { return choice.units[unit]; };
        const auto credit = [&](double extreme, double Choice::*share) {
            const auto ties = static_cast<double>(std::ranges::count(choices, extreme, value));
            for (Choice& choice : choices) {
                if (value(choice) == extreme)
                    choice.*share += 1 / ties / static_cast<double>(units);
            }
        };
        credit(value(*std::ranges::min_element(choices, {}, value)), &Choice::lowest);
        credit(value(*std::ranges::max_element(choices, {}, value)), &Choice::highest);
    }
}

/// All years have the same replicates, so an interval over years lacks the chance that they share.
/// This says whether that is the greater part for a mean or a difference.
inline bool shared_chance_prevails(const std::vector<Choice>& choices, std::size_t replicates) {
    const auto prevails = [&](const std::vector<double>& outputs,
                              const std::vector<double>& years) {
        std::vector<double> sums(replicates);
        for (std::size_t i = 0; i < outputs.size(); ++i) sums[i % replicates] += outputs[i];
        return variance_of(sums) / static_cast<double>(outputs.size()) > variance_of(years);
    };
    return std::ranges::any_of(choices, [&](const Choice& choice) {
        return prevails(choice.outputs, choice.units) ||
               prevails(less(choice.outputs, choices[0].outputs),
                        less(choice.units, choices[0].units));
    });
}

inline std::vector<std::string> notes_on(const std::vector<Choice>& choices,
                                         const ContrastPlan& plan) {
    std::vector<std::string> notes;
    if (choices[0].units.size() == 1) {
        notes.emplace_back(
            "One run of each choice says nothing of the spread, so the intervals have no width.");
    }
    if (plan.years.size() > 1 && shared_chance_prevails(choices, plan.replicates)) {
        notes.emplace_back(
            "Chance matters more than the year for some choices, and their intervals over years "
            "leave part of it out. More replicates make that part smaller.");
    }
    const auto is_first = [&](const Choice& choice) {
        return choice.outputs == choices[0].outputs;
    };
    if (choices.size() > 1 && std::ranges::all_of(choices, is_first))
        notes.emplace_back("All choices gave the same output in every run.");
    return notes;
}

inline Contrast compare_choices(const Outputs& outputs, const ContrastPlan& plan) {
    const std::vector<double> all = outputs.across_runs(0, 0);
    const std::size_t runs = all.size() / plan.choices.size();
    const std::size_t runs_per_unit = plan.years.size() > 1 ? plan.replicates : 1;
    Contrast result;
    for (std::size_t first = 0; first < all.size(); first += runs) {
        const auto own = std::span{all}.subspan(first, runs);
        Choice& choice = result.choices.emplace_back(Choice{{own.begin(), own.end()}});
        for (std::size_t run = 0; run < runs; run += runs_per_unit)
            choice.units.push_back(mean_of(own.subspan(run, runs_per_unit)));
        choice.mean = mean_with_interval(choice.units);
        choice.difference = mean_with_interval(less(choice.units, result.choices[0].units));
    }
    count_extremes(result.choices);
    result.notes = notes_on(result.choices, plan);
    return result;
}

}  // namespace detail

/// Runs replicates 0, 1, 2… of every choice in every year, and compares each choice with the first.
/// All choices get the same seed and replicates, so the comparison is in pairs. On a cluster every
/// rank must call it, and all but rank 0 get an empty result.
///
/// Throws InvalidInput, before any run, if the plan, a choice or the journal is refused. Throws
/// Stopped once `Options::stop` is set, and std::runtime_error if a run fails or the journal cannot
/// be written. An InvalidInput from a run keeps its type.
template <Model M>
Contrast contrast(const M& model, const ContrastPlan& plan, const Options& options = {}) {
    detail::require("the number of choices", plan.choices.size(), {1, 1e4});
    detail::require("the number of years", plan.years.size(), {0, 1e4});
    detail::require("replicates", plan.replicates, {1, detail::most_runs});
    const std::size_t years = std::max<std::size_t>(plan.years.size(), 1);
    detail::require(
        "the number of runs",
        static_cast<double>(plan.choices.size() * years) * static_cast<double>(plan.replicates),
        {1, detail::most_runs});
    const std::vector<std::vector<double>> sets = detail::sets_of(plan);

    std::string bytes;
    for (const std::vector<double>& set : sets) bytes += detail::table_bytes({1, set});
    detail::Batch batch;
    batch.identity =
        detail::join("contrast of seed ", plan.seed, ", column ", plan.column, ", ", sets.size(),
                     " sets of ", plan.replicates, ", checksum ", padi::detail::checksum(bytes));
    batch.sets = sets.size();
    batch.replicates = plan.replicates;
    batch.check = [&] {
        for (const std::vector<double>& set : sets) detail::check(model, set);
    };
    batch.memory = [&](std::size_t set) { return detail::memory(model, sets[set]); };
    batch.name = [&](std::size_t index) {
        const std::size_t set = index / plan.replicates;
        return detail::join("replicate ", index % plan.replicates, " of choice ", set / years + 1,
                            plan.years.empty() ? "" : detail::join(" in ", sets[set].back()));
    };
    batch.run = [&](std::size_t index, Run run) {
        run.values = sets[index / plan.replicates];
        run.key = detail::key_of(plan.seed, index % plan.replicates);
        return detail::last_of(detail::table_of(model, run), plan.column);
    };

    const Outputs outputs = detail::run_batch(batch, options);
    return outputs.size() == 0 ? Contrast{} : detail::compare_choices(outputs, plan);
}

}  // namespace padi::experiment
