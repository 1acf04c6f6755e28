#include "numbers.hpp"

#include "keys.hpp"
#include "season.hpp"

#include <cmath>
#include <string>
#include <type_traits>
#include <variant>

namespace padi::cli {
namespace {

template <class T, class... Types>
constexpr bool one_of = (std::is_same_v<T, Types> || ...);

template <class T>
constexpr bool holds_a_real =
    one_of<T, double, std::optional<double>, Curve, std::optional<Curve>, DailyTemperatures>;

template <class S, class Visit>
void visit_known_key(S& scenario, std::string_view name, const Visit& visit) {
    if (!visit_key(scenario, name, visit)) refuse_unknown_key(scenario, name);
}

[[noreturn]] void refuse_as_number(const Key& key, std::string_view what) {
    throw InvalidInput{detail::join(key.name, " cannot be varied: it is ", what)};
}

template <class T>
NumericKey number_in(const Key& key, const T& member) {
    if constexpr (std::is_arithmetic_v<T>) {
        return {key.range, std::is_integral_v<T>, static_cast<double>(member)};
    } else {
        refuse_as_number(key, "not a number");
    }
}

NumericKey number_in(const Key& key, const Curve& curve) {
    if (curve.points().size() > 1) refuse_as_number(key, "a curve here, not one number");
    return number_in(key, curve.points().front().value);
}

NumericKey number_in(const Key& key, const DailyTemperatures& temperatures) {
    const double* steady = std::get_if<double>(&temperatures);
    if (!steady) refuse_as_number(key, "a list here, not one number");
    return number_in(key, *steady);
}

template <class T>
NumericKey number_in(const Key& key, const std::optional<T>& member) {
    return member ? number_in(key, *member) : NumericKey{key.range, false, std::nullopt};
}

int day_number(const Scenario& scenario, const Key& key, const Day& day) {
    Season season;
    if (const Date* start = std::get_if<Date>(&scenario.start)) {
        season.first_date = *start;
        season.first_day = detail::day_of_year(*start);
    }
    return season.first_day + season.index_of(day, key.name);
}

}  // namespace

NumericKey numeric_key(const Scenario& scenario, std::string_view name) {
    NumericKey number;
    visit_known_key(scenario, name, [&]<class T>(const Key& key, const T& member) {
        if constexpr (std::is_same_v<T, Day>) {
            number = number_in(key, day_number(scenario, key, member));
        } else {
            number = number_in(key, member);
        }
    });
    return number;
}

void set_number(Scenario& scenario, std::string_view name, double value) {
    visit_known_key(scenario, name, [&]<class T>(const Key& key, T& member) {
        detail::require(key.name, value, key.range);
        if constexpr (std::is_same_v<T, Day>) {
            const auto day = static_cast<int>(std::lround(value));
            if (Date* date = std::get_if<Date>(&member)) {
                *date += std::chrono::days{day - day_number(scenario, key, member)};
            } else {
                member = day;
            }
        } else if constexpr (std::is_integral_v<T>) {
            member = static_cast<T>(std::round(value));
        } else if constexpr (holds_a_real<T>) {
            member = value;
        } else {
            refuse_as_number(key, "not a number");
        }
    });
}

void unset_number(Scenario& scenario, std::string_view name) {
    visit_known_key(scenario, name, []<class T>(const Key&, [[maybe_unused]] T& member) {
        if constexpr (one_of<T, std::optional<double>, std::optional<Curve>>) member.reset();
    });
}

}  // namespace padi::cli
