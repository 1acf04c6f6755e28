#pragma once

#include <padi/scenario/season.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// What someone who steers a run can do to it. What is refused throws InvalidInput.
namespace padi::scenarios {

/// An action is done before its day is run.
struct Action {
    int day;           ///< as the `day` column counts
    std::string name;  ///< one of `interventions` or of `steerable_keys`
    std::string value;
};

/// `spray` takes "x0,y0,x1,y1", and the other two take a plant's "x,y".
inline constexpr auto interventions =
    std::to_array<std::string_view>({"spray", "release", "inoculate"});

/// The kernel comes before the keys that depend on it.
inline constexpr auto steerable_keys = std::to_array<std::string_view>(
    {"weather.temperature", "dispersal.move_probability", "dispersal.kernel", "dispersal.scale",
     "dispersal.wind_concentration", "dispersal.wind_towards"});

inline bool is_intervention(const Action& action) {
    return std::ranges::count(interventions, action.name) > 0;
}

inline void require_known(const Action& action, const Season& season) {
    if (!is_intervention(action) && std::ranges::count(steerable_keys, action.name) == 0) {
        refuse(action.name, " cannot be changed during a run: allowed ",
               detail::comma_list(interventions), ", ", detail::comma_list(steerable_keys));
    }
    const int last = season.day_of(season.steps() - 1);
    if (action.day < season.first_day || action.day > last) {
        refuse(action.name, " on day ", action.day, " is outside the season, which is days ",
               season.first_day, " to ", last);
    }
}

/// The `count` whole numbers of an intervention's value.
inline std::vector<std::int64_t> numbers_of(const Action& action, std::size_t count) {
    const std::string_view text = action.value;
    std::vector<std::int64_t> numbers;
    bool whole = true;
    for (std::size_t from = 0; from <= text.size();) {
        const std::size_t to = std::min(text.find(',', from), text.size());
        const auto number = parse_number<std::uint32_t>(text.substr(from, to - from));
        whole = whole && number;
        numbers.push_back(number.value_or(0));
        from = to + 1;
    }
    if (!whole || numbers.size() != count) {
        refuse(action.name, " = ", text, " is not ", count == 2 ? "x,y" : "x0,y0,x1,y1",
               " in whole numbers of plants");
    }
    return numbers;
}

}  // namespace padi::scenarios
