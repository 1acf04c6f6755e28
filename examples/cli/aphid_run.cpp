#include "aphid_run.hpp"

#include "budget.hpp"
#include "layouts/layouts.hpp"
#include "resume_checks.hpp"
#include "scenario/read.hpp"
#include "scenario/write.hpp"

#include <padi/io/checkpoint.hpp>

#include <utility>

namespace padi::cli {
namespace {

using detail::join;

int days_to_run(const Invocation& invocation, const Season& season) {
    return invocation.until.empty() ? season.length()
                                    : season.index_within(invocation.until, "--until") + 1;
}

}  // namespace

AphidRun start_run(const Invocation& invocation, Plan plan) {
    const Layout& layout = layout_named(invocation.layout);
    const int last = days_to_run(invocation, plan.season);
    const Budget budget =
        budget_for(plan, last, layout, invocation.threads, memory_for(invocation));
    auto engine = layout.start(plan.parameters, plan.kernel,
                               {invocation.threads, invocation.simd, budget.max_aphids});
    engine->reserve(budget.aphids);
    std::vector<Override> reading;
    if (!plan.scenario.weather_file.empty()) reading = reader_settings(plan.scenario.weather);
    return {std::move(plan), last, {}, std::move(engine), std::move(reading)};
}

AphidRun restore_run(const Invocation& invocation, std::istream& checkpoint) {
    Checkpoint saved{checkpoint};
    History history = decode_history(saved.notes());
    Scenario scenario = parse_scenario(history.run_toml, "its scenario");
    const int done = saved.day();
    if (scenario.reads_weather() || scenario.model != "bydv" || done > scenario.days ||
        history.days.size() != static_cast<std::size_t>(done)) {
        detail::damaged("its scenario does not match its state");
    }
    const Plan was = make_plan(scenario);
    refuse_other_model(invocation.overrides);
    apply_overrides(scenario, invocation.overrides);
    if (scenario.reads_weather()) {
        require_reader_settings(history.reader_settings, scenario);
        history.reader_settings = reader_settings(scenario.weather);
    }
    std::vector<double> past;
    for (const DayRecord& day : history.days) past.push_back(day.temperature);
    Plan plan = make_plan(std::move(scenario), past);
    check_against_past(was, plan, done);

    const int last = days_to_run(invocation, plan.season);
    if (last < done) {
        throw InvalidInput{join("--until = ", invocation.until, " has passed: the run is at day ",
                                plan.season.first_day + done - 1)};
    }
    const Layout& layout = layout_named(invocation.layout);
    const Budget budget =
        budget_for(plan, last, layout, invocation.threads, memory_for(invocation), history.days);
    auto engine = layout.restore(saved, plan.kernel,
                                 {invocation.threads, invocation.simd, budget.max_aphids});
    if (checkpoint.peek() != std::istream::traits_type::eof())
        detail::damaged("bytes follow its end");
    engine->set_parameters(plan.parameters);
    engine->reserve(budget.aphids);
    const bool changed = history.changed_on_resume || differ(was, plan, done);
    return {std::move(plan),
            last,
            std::move(history.days),
            std::move(engine),
            std::move(history.reader_settings),
            changed};
}

}  // namespace padi::cli
