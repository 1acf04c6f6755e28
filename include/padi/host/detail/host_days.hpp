#pragma once

#include <padi/host/detail/arguments.hpp>
#include <padi/rates.hpp>
#include <padi/runner/results.hpp>

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

// The weather of a day that a host steps, which may lie beyond the scenario's season.
namespace padi::host {

/// What the scenario says of the day with this index, if anything.
inline std::optional<double> planned_temperature(const scenarios::Plan& plan, std::size_t day) {
    if (day < plan.season.temperatures.size()) return plan.season.temperatures[day];
    if (plan.settings.has_typical_weather()) {
        const std::chrono::days since_start{day};
        return scenarios::typical_temperatures(*plan.season.first_date + since_start, 1).front();
    }
    const double* constant = std::get_if<double>(&plan.settings.temperature);
    if (!constant || plan.settings.reads_weather()) return std::nullopt;
    return *constant;
}

/// The plan's notices, where that of made-up weather holds only for the days that had such weather.
inline std::vector<std::string> notices_of_days_done(const Results& results) {
    std::vector<std::string> notices;
    for (const std::string& notice : results.notices()) {
        const auto days = static_cast<int>(results.rows());
        if (!notice.starts_with(scenarios::made_up_weather)) {
            notices.push_back(notice);
            continue;
        }
        const std::vector<double> typical =
            scenarios::typical_temperatures(*results.first_date(), days);
        const int made_up =
            std::inner_product(typical.begin(), typical.end(), results.temperatures.begin(), 0,
                               std::plus{}, std::equal_to{});
        if (made_up == days) {
            notices.push_back(notice);
        } else if (made_up > 0) {
            notices.push_back(detail::join("on ", made_up, " of the ", days, " days, ", notice));
        }
    }
    return notices;
}

/// Gives the season one more day, so that its scenario still covers the run in a checkpoint.
/// Returns whether its parameters may have changed.
inline bool lengthen(scenarios::Plan& plan, double temperature) {
    scenarios::Season& season = plan.season;
    season.temperatures.push_back(temperature);
    if (!season.daily.empty()) season.daily.push_back(temperature);
    scenarios::Settings& settings = plan.settings;
    if (plan.unmultiplied) settings = *plan.unmultiplied;
    if (auto* list = std::get_if<std::vector<double>>(&settings.temperature))
        *list = season.temperatures;
    plan.end_after(season.temperatures.size(), settings);
    const bool flies_each_year = std::holds_alternative<scenarios::Typical>(settings.trap);
    if (std::vector<std::string> known; flies_each_year) schedule_trap(settings, season, known);
    plan.unmultiplied = apply_multipliers(settings);
    return flies_each_year;
}

/// The `given` rates. The others follow from the `temperature`, or without one are those of
/// `Rates`.
inline Rates rates_of(const Value& given, std::optional<double> temperature,
                      const AphidBiology& biology) {
    constexpr std::array<std::pair<std::string_view, double Rates::*>, 4> members{
        {{"nymph_development", &Rates::nymph_development},
         {"adult_ageing", &Rates::adult_ageing},
         {"fecundity", &Rates::fecundity},
         {"survival", &Rates::survival}}};
    constexpr std::string_view names = "nymph_development, adult_ageing, fecundity and survival";
    if (given.kind != Value::Kind::none && given.kind != Value::Kind::table)
        refuse_value("rates", given, join("values for ", names));
    Rates rates = temperature ? rates_at(*temperature, biology) : Rates{};
    for (const Value& item : given.items) {
        const auto* member =
            std::ranges::find(members, item.name, [](auto any) { return any.first; });
        if (member == members.end()) refuse("unknown rate ", item.name, ": the rates are ", names);
        const bool births = member->second == &Rates::fecundity;
        rates.*member->second =
            number_in(item, "rates." + item.name, births ? detail::fecundities : detail::chances);
    }
    return rates;
}

}  // namespace padi::host
