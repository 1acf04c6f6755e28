#include "aphid_run.hpp"

#include "budget.hpp"
#include "layouts/layouts.hpp"
#include "scenario/read.hpp"
#include "scenario/write.hpp"

#include <padi/io/checkpoint.hpp>

#include <algorithm>
#include <utility>

namespace padi::cli {
namespace {

using detail::join;

int days_to_run(const Invocation& invocation, const Season& season) {
    return invocation.until.empty() ? season.length()
                                    : season.index_within(invocation.until, "--until") + 1;
}

/// A scenario of another model contradicts this one's keys, which would hide the real cause.
void refuse_other_model(const std::vector<Override>& overrides) {
    for (const Override& setting : overrides) {
        if (setting.key != "model") continue;
        Scenario named;
        apply_overrides(named, {setting});
        if (named.model != "bydv") {
            throw InvalidInput{"model is fixed for a run: it cannot change from bydv to " +
                               named.model.text};
        }
    }
}

/// Refuses what a resume cannot change, and notes what comes too late to have an effect.
void check_against_past(const Plan& was, Plan& plan, int done) {
    detail::check_fixed(was.parameters, plan.parameters);
    // A weather file may give the same day a date.
    if (was.season.first_day != plan.season.first_day ||
        (was.season.first_date && was.season.first_date != plan.season.first_date)) {
        throw InvalidInput{join("season.start is fixed for a run: it cannot change from ",
                                value_text(was.scenario, "season.start"), " to ",
                                value_text(plan.scenario, "season.start"))};
    }
    if (plan.season.length() < done) {
        throw InvalidInput{join("season.days = ", plan.season.length(),
                                " is out of range: allowed ", done, ", the days already done, to ",
                                max_season_days)};
    }
    const auto notice = [&](const Spray& spray, const std::vector<Spray>& others,
                            const char* what) {
        if (std::find(others.begin(), others.end(), spray) != others.end()) return;
        plan.scenario.notices.push_back(
            join("the spray on day ", plan.season.first_day + spray.day, what));
    };
    for (const Spray& spray : plan.parameters.spray) {
        if (spray.day < done)
            notice(spray, was.parameters.spray, " cannot act on the days already done");
    }
    for (const Spray& spray : was.parameters.spray) {
        if (spray.day + spray.days <= done) continue;
        notice(spray, plan.parameters.spray,
               " is cancelled, since a new list of sprays replaces the old");
    }
}

/// Whether the two differ in more than how long they go on.
bool differ(const Plan& was, const Plan& plan, int done) {
    Scenario same_length = plan.scenario;
    same_length.days = was.scenario.days;
    same_length.temperature = was.scenario.temperature;
    same_length.weather_file.clear();
    const auto past = was.season.temperatures.begin();
    return run_toml(same_length) != run_toml(was.scenario) ||
           !std::equal(past, past + done, plan.season.temperatures.begin());
}

}  // namespace

AphidRun start_run(const Invocation& invocation, Plan plan) {
    const Layout& layout = layout_named(invocation.layout);
    const int last = days_to_run(invocation, plan.season);
    const Budget budget = budget_for(plan, last, layout, memory_for(invocation));
    auto engine = layout.start(plan.parameters, plan.kernel,
                               {invocation.threads, invocation.simd, budget.max_aphids});
    engine->reserve(budget.aphids);
    return {std::move(plan), last, {}, std::move(engine)};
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
    const Budget budget = budget_for(plan, last, layout, memory_for(invocation), history.days);
    auto engine = layout.restore(saved, plan.kernel,
                                 {invocation.threads, invocation.simd, budget.max_aphids});
    if (checkpoint.peek() != std::istream::traits_type::eof())
        detail::damaged("bytes follow its end");
    engine->set_parameters(plan.parameters);
    engine->reserve(budget.aphids);
    const bool changed = history.changed_on_resume || differ(was, plan, done);
    return {std::move(plan), last, std::move(history.days), std::move(engine), changed};
}

}  // namespace padi::cli
