#include "factors.hpp"

#include "scenario/idle.hpp"
#include "scenario/keys.hpp"
#include "scenario/numbers.hpp"

#include <padi/experiment/detail/design.hpp>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <string_view>
#include <utility>

namespace padi::cli {
namespace {

using detail::join;
using experiment::Factor;
using experiment::Interval;
using experiment::Method;

Interval parse_range(const std::string& name, const std::string& text) {
    char* colon = nullptr;
    char* end = nullptr;
    const double low = std::strtod(text.c_str(), &colon);
    if (colon != text.c_str() && *colon == ':') {
        const double high = std::strtod(colon + 1, &end);
        if (end != colon + 1 && *end == '\0') return {low, high};
    }
    throw InvalidInput{join("--vary ", name, "=", text, " is not of the form KEY=LOW:HIGH")};
}

[[noreturn]] void refuse_as_idle(std::string_view name, std::string_view circumstance) {
    throw InvalidInput{join(name, " cannot be varied: it has no effect ", circumstance)};
}

/// An index of 0 for a key that the run never reads would pass for a finding.
void require_effect(const Scenario& scenario, const std::string& name) {
    if (const std::optional<std::string_view> cause = overruled_by(scenario, name)) {
        const bool curve = cause->starts_with("weather.") && !scenario.given(*cause);
        refuse_as_idle(name, curve ? "with the seasonal curve of seabass.mean and seabass.amplitude"
                                   : with_setting(scenario, *cause));
    }
    if (const std::optional<std::string_view> cause = idled_by(scenario, name)) {
        refuse_as_idle(name, with_setting(scenario, *cause));
    }
    // These still shape a map or number the days, but change no count.
    if (name.ends_with("_spacing") && overruled_by(scenario, "dispersal.scale")) {
        refuse_as_idle(name, with_setting(scenario, "dispersal.kernel"));
    }
    if (name == "season.start" && !scenario.reads_weather() && scenario.sprays.empty()) {
        refuse_as_idle(name, with_setting(scenario, "weather.temperature") +
                                 (scenario.model == "bydv" ? " and no spray" : ""));
    }
}

void require_variable(const Scenario& scenario, const std::string& name) {
    const auto refuse = [&](std::string_view reason) {
        throw InvalidInput{join(name, " cannot be varied", reason)};
    };
    if (name == "seed" || name == "replicate") refuse(": --replicates takes care of chance");
    if (name == "weather.fill_gaps") refuse(": the weather file is read once for all runs");
    if (name != "season.start") return;
    if (!scenario.reads_weather() && !std::holds_alternative<double>(scenario.temperature)) {
        refuse(" with a list in weather.temperature, which has no dates: use a weather file");
    }
    if (scenario.reads_weather() && !std::holds_alternative<Date>(scenario.start)) {
        refuse(" in a weather file until its year is known: give --start as a date");
    }
}

void require_within(const Factor& factor, detail::Range allowed, Method method) {
    const auto [low, high] = reach_of(factor, factor.range ? Method::sobol : method);
    if (allowed.holds(low) && allowed.holds(high)) return;
    const std::string advice =
        factor.range ? ""
                     : join(". Keep it inside with --vary ", factor.name, "=",
                            std::max(low, allowed.low), ":", std::min(high, allowed.high));
    throw InvalidInput{join(factor.name, " would be varied from ", low, " to ", high,
                            ", which is out of range: allowed ", allowed.text(), advice)};
}

Factor factor_of(const std::string& text, Method method, const Scenario& scenario) {
    const std::size_t equals = text.find('=');
    Factor factor{text.substr(0, equals)};
    const NumericKey key = numeric_key(scenario, factor.name);
    require_variable(scenario, factor.name);
    if (equals != std::string::npos) {
        factor.range = parse_range(factor.name, text.substr(equals + 1));
    }
    if (!key.value && (method == Method::oat || !factor.range)) {
        throw InvalidInput{join(factor.name, " has no value to vary around: give it one with --set",
                                method == Method::oat ? "" : ", or give a range")};
    }
    factor.reference = key.value ? *key.value : factor.range->low;
    factor.whole = key.whole;
    experiment::detail::check_factor(factor);
    require_within(factor, key.range, method);
    return factor;
}

}  // namespace

Method method_of(const Invocation& invocation) {
    if (invocation.method == "oat") return Method::oat;
    if (invocation.method == "morris") return Method::morris;
    if (invocation.method == "sobol") return Method::sobol;
    throw InvalidInput{
        join("--method = ", invocation.method, " is unknown: allowed oat, morris, sobol")};
}

std::vector<Factor> factors_of(const Invocation& invocation, Scenario& scenario) {
    std::vector<Factor> factors;
    for (const std::string& text : invocation.vary) {
        Factor factor = factor_of(text, method_of(invocation), scenario);
        if (!scenario.varied.insert(factor.name).second) {
            throw InvalidInput{join("--vary names ", factor.name, " twice")};
        }
        set_number(scenario, factor.name, factor.reference);
        factors.push_back(std::move(factor));
    }
    for (const Factor& factor : factors) require_effect(scenario, factor.name);
    return factors;
}

Interval reach_of(const Factor& factor, Method method) {
    using experiment::detail::moved;
    const auto [less, more] = std::minmax({moved(factor, -10), moved(factor, 10)});
    if (!factor.range) return {less, more};
    const auto [low, high] = experiment::detail::given_range(factor);
    if (method != Method::oat) return {low, high};
    return {std::clamp(less, low, high), std::clamp(more, low, high)};
}

}  // namespace padi::cli
