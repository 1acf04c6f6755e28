#include "plan.hpp"

#include <padi/detail/validate.hpp>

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
    const SprayRule& rule = plan.parameters.spray_rule;
    if (rule.kill == 0 && rule != SprayRule{}) {
        plan.scenario.notices.emplace_back("spray_rule has no effect while spray_rule.kill = 0");
    }
}

}  // namespace

Position ChosenKernel::any_destination(Position from, const Field& field, Stream& stream) const {
    return std::visit([&](const auto& chosen) { return chosen.destination(from, field, stream); },
                      kernel);
}

Plan make_plan(Scenario scenario) {
    detail::validate(scenario.parameters);
    validate(scenario.farm);
    validate(scenario.climate);
    take_in_weather(scenario);
    Plan plan{scenario, season_of(scenario), scenario.parameters, choose_kernel(scenario),
              scenario.farm};
    plan.farm.seed = plan.parameters.seed;
    plan.farm.replicate = plan.parameters.replicate;
    schedule_sprays(plan);
    detail::validate(plan.parameters);
    return plan;
}

}  // namespace padi::cli
