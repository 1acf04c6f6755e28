#include "resume_checks.hpp"

#include "scenario/read.hpp"
#include "scenario/write.hpp"

#include <padi/engine/calendar.hpp>
#include <padi/engine/validate.hpp>

#include <algorithm>

namespace padi::cli {
namespace {

using detail::join;

void notice_late_sprays(const Plan& was, Plan& plan, int done) {
    const std::vector<Spray>& before = was.parameters.spray;
    const std::vector<Spray>& now = plan.parameters.spray;
    const auto notice = [&](const Spray& spray, const char* what) {
        plan.scenario.notices.push_back(
            join("the spray on day ", plan.season.first_day + spray.day, what));
    };
    for (const Spray& spray : now) {
        if (spray.day < done && std::find(before.begin(), before.end(), spray) == before.end()) {
            notice(spray, " cannot act on the days already done");
        }
    }
    for (const Spray& spray : before) {
        const auto same_time_and_place = [&](const Spray& other) {
            return other.day == spray.day && other.area == spray.area;
        };
        if (spray.day + spray.days > done &&
            std::none_of(now.begin(), now.end(), same_time_and_place)) {
            notice(spray, " is cancelled: the sprays now have none on that day with its area");
        }
    }
}

/// For the settings that count from the season's start.
void notice_late_counts(const Plan& was, Plan& plan, int done) {
    for (int day = 0; day < done; ++day) {
        if (detail::immigrants_on(day, was.parameters) !=
            detail::immigrants_on(day, plan.parameters)) {
            plan.scenario.notices.push_back(
                join("immigration counts from the season's start, so what it says of the first ",
                     done, " days has no effect: they are done"));
            break;
        }
    }
    const SprayRule& rule = plan.parameters.spray_rule;
    if (rule.kill > 0 && rule.base != was.parameters.spray_rule.base) {
        plan.scenario.notices.push_back(
            join("the T-sum goes on from what the days done added above ",
                 was.parameters.spray_rule.base,
                 " °C; the new spray_rule.base holds from the next day"));
    }
}

}  // namespace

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

void require_reader_settings(const std::vector<Override>& was, const Scenario& scenario) {
    for (const Override& setting : was) {
        if (scenario.given(setting.key) || setting.key == "weather.fill_gaps") continue;
        throw InvalidInput{join("its weather was read with ", setting.key, " = ", setting.value,
                                ": give that again with --set, or take it back with --set ",
                                setting.key, "=none")};
    }
}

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
    notice_late_sprays(was, plan, done);
    notice_late_counts(was, plan, done);
}

bool differ(const Plan& was, const Plan& plan, int done) {
    Scenario same_length = plan.scenario;
    same_length.days = was.scenario.days;
    same_length.temperature = was.scenario.temperature;
    same_length.weather_file.clear();
    const auto past = was.season.temperatures.begin();
    return run_toml(same_length) != run_toml(was.scenario) ||
           !std::equal(past, past + done, plan.season.temperatures.begin());
}

}  // namespace padi::cli
