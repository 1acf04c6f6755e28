#include "study.hpp"

#include "factors.hpp"
#include "scenario/numbers.hpp"
#include "scenario/read.hpp"
#include "scenario/write.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace padi::cli {
namespace {

/// An experiment numbers its own replicates, from 0.
Scenario without_replicate(Scenario scenario) {
    if (std::exchange(scenario.parameters.replicate, 0) == 0) return scenario;
    if (scenario.source_of("replicate") == Source::command_line) {
        throw InvalidInput{
            "replicate does not apply to an experiment, whose replicates count from 0"};
    }
    scenario.notices.emplace_back("the scenario's replicate is set aside: they count from 0");
    return scenario;
}

/// Takes in the weather from the earliest start to the latest end that the factors reach. Returns
/// that start, if it is not the same for all runs.
std::optional<Date> take_in_all_weather(Scenario& scenario, const Invocation& invocation,
                                        const std::vector<experiment::Factor>& factors) {
    if (!scenario.reads_weather()) {
        take_in_weather(scenario);
        return std::nullopt;
    }
    Scenario widest = scenario;
    int starts_apart = 0;
    for (const experiment::Factor& factor : factors) {
        const experiment::Interval reach = reach_of(factor, method_of(invocation));
        const double low = std::min(reach.low, factor.reference);
        const double high = std::max(reach.high, factor.reference);
        if (factor.name == "season.start") {
            set_number(widest, factor.name, low);
            starts_apart = static_cast<int>(high - low);
        } else if (factor.name == "season.days" || factor.name == "seabass.steps") {
            set_number(widest, factor.name, high);
        }
    }
    widest.days += starts_apart;
    widest.steps += (starts_apart + 1) / seabass::days_per_step;
    take_in_weather(widest);

    const Date earliest = std::get<Date>(widest.start);
    if (starts_apart > 0) widest.start = scenario.start;
    widest.days = scenario.days;
    widest.steps = scenario.steps;
    scenario = std::move(widest);
    return starts_apart > 0 ? std::optional{earliest} : std::nullopt;
}

}  // namespace

Study::Study(const Invocation& invocation)
    : given_{without_replicate(load_scenario(invocation))},
      scenario_{given_},
      factors_{factors_of(invocation, scenario_)},
      earliest_{take_in_all_weather(scenario_, invocation, factors_)},
      reference_{plan_at({})},
      notices_{reference_.scenario.notices} {
    if (!factors_.empty()) notice_ends_of_ranges(method_of(invocation));
}

void Study::notice_ends_of_ranges(experiment::Method method) {
    const std::vector<std::string>& usual = reference_.scenario.notices;
    std::vector<double> values(factors_.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = factors_[i].reference;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const experiment::Interval reach = reach_of(factors_[i], method);
        for (const double end : {reach.low, reach.high}) {
            values[i] = end;
            try {
                const Plan plan = plan_at(values);
                for (const std::string& notice : plan.scenario.notices) {
                    if (std::find(usual.begin(), usual.end(), notice) != usual.end()) continue;
                    notices_.push_back(
                        detail::join("with ", factors_[i].name, " = ", end, ", ", notice));
                }
            } catch (const InvalidInput&) {
                // The analysis checks every set that it makes, and refuses with its values.
            }
        }
        values[i] = factors_[i].reference;
    }
}

Scenario Study::as_given() const {
    Scenario scenario = reference_.scenario;
    for (const experiment::Factor& factor : factors_) {
        if (!numeric_key(given_, factor.name).value) unset_number(scenario, factor.name);
    }
    return scenario;
}

Plan Study::plan_at(std::span<const double> values) const {
    Scenario scenario = scenario_;
    for (std::size_t i = 0; i < values.size(); ++i) {
        set_number(scenario, factors_[i].name, values[i]);
    }
    if (earliest_) {
        auto& temperatures = std::get<std::vector<double>>(scenario.temperature);
        const int before = detail::days_between(*earliest_, std::get<Date>(scenario.start));
        temperatures.erase(temperatures.begin(), temperatures.begin() + before);
    }
    return make_plan(std::move(scenario));
}

std::string Study::fingerprint() const {
    Scenario unnamed = scenario_;
    unnamed.title.clear();
    unnamed.weather_file.clear();
    return run_toml(unnamed);
}

}  // namespace padi::cli
