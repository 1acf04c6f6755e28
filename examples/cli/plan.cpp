#include "plan.hpp"

#include "scenario/idle.hpp"

#include <padi/engine/calendar.hpp>
#include <padi/engine/validate.hpp>

#include <utility>

namespace padi::cli {
namespace {

ChosenKernel choose_kernel(const Scenario& scenario) {
    if (scenario.kernel == "neighbour") return {NearestNeighbour{scenario.weights}};
    if (scenario.kernel == "uniform") return {UniformRandom{}};
    if (!scenario.scale) {
        throw InvalidInput{detail::join("dispersal.kernel = \"", scenario.kernel.text,
                                        "\" needs dispersal.scale, in metres")};
    }
    if (scenario.kernel == "gaussian") return {Radial{Gaussian{*scenario.scale}, scenario.wind}};
    if (scenario.kernel == "cauchy") return {Radial{Cauchy{*scenario.scale}, scenario.wind}};
    return {Radial{Exponential{*scenario.scale}, scenario.wind}};
}

void schedule_sprays(Plan& plan) {
    for (const ScheduledSpray& scheduled : plan.scenario.sprays) {
        Spray& spray = plan.parameters.spray.emplace_back(scheduled.spray);
        spray.day = plan.season.index_of(scheduled.day, "spray.day");
        if (spray.day + spray.days <= 0 || spray.day >= plan.season.length()) {
            const int first = plan.season.first_day;
            plan.scenario.notices.push_back(detail::join(
                "the spray on day ", first + spray.day, " has no effect: the season is days ",
                first, " to ", first + plan.season.length() - 1));
        }
    }
}

/// Settings that are allowed, and may well not do what was meant.
void notice_idle_settings(Plan& plan) {
    Scenario& scenario = plan.scenario;
    notice_idle_keys(scenario);
    if (scenario.model != "bydv") return;
    const Immigration& immigration = plan.parameters.immigration;
    if (immigration.counts.empty() && immigration.days > 0 && immigration.per_plant_per_day > 0 &&
        detail::immigrants_on(0, plan.parameters) == 0) {
        scenario.notices.emplace_back(
            "no aphid arrives: on so small a field, immigration.per_plant_per_day rounds to none");
    }
    const auto* list = std::get_if<std::vector<double>>(&scenario.temperature);
    const bool season_varies =
        scenario.varied.contains("season.days") || scenario.varied.contains("season.start");
    if (list && std::ssize(*list) > scenario.days && !season_varies) {
        scenario.notices.push_back(detail::join("only the first ", scenario.days, " of the ",
                                                list->size(),
                                                " values of weather.temperature are used"));
    }
}

}  // namespace

Plan make_plan(Scenario scenario, std::span<const double> past) {
    detail::validate(scenario.parameters);
    validate(scenario.farm);
    validate(scenario.climate);
    take_in_weather(scenario, past);
    Plan plan{scenario, season_of(scenario), scenario.parameters, choose_kernel(scenario),
              scenario.farm};
    plan.farm.seed = plan.parameters.seed;
    plan.farm.replicate = plan.parameters.replicate;
    schedule_sprays(plan);
    notice_idle_settings(plan);
    detail::validate(plan.parameters);
    return plan;
}

}  // namespace padi::cli
