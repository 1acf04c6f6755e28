#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/columns.hpp>
#include <padi/io/detail/weather/readings.hpp>
#include <padi/io/detail/weather/rows.hpp>
#include <padi/io/detail/weather/sheet.hpp>
#include <padi/io/detail/weather/units.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

namespace padi::detail::weather {

struct UnitChoice {
    Triple<Unit> units{};
    std::string_view reason;

    static UnitChoice all(Unit unit, std::string_view reason) {
        return {{unit, unit, unit}, reason};
    }
};

/// The error for a file whose unit is unclear. It suggests only units in which the rows' values are
/// possible temperatures.
inline InvalidInput unclear_unit(std::string_view cause, const std::vector<Row>& rows) {
    std::string possible;
    for (const std::string_view name : {"C", "F", "K", "0.1C"}) {
        const Unit unit = bare_unit(name);
        if (!objection_to({unit, unit, unit}, rows).empty()) continue;
        possible += join(possible.empty() ? "" : " or ", name);
    }
    if (!possible.empty()) return InvalidInput{join(cause, ": set weather.unit to ", possible)};
    return InvalidInput{join(cause,
                             ", and no unit fits the values: correct them, or set "
                             "weather.column to a column of air temperatures")};
}

inline Unit read_unit_setting(std::string_view setting) {
    const Unit unit = bare_unit(setting);
    if (!setting.empty() && (unit == Unit::unstated || unit == Unit::unclear)) {
        throw InvalidInput{
            join("weather.unit = ", excerpt(setting), " is not a unit: allowed C, F, K or 0.1C")};
    }
    return unit;
}

/// A sentence such as "converted from °F" names a unit without saying that the values have it.
inline Unit unit_in_sentence(const Words& words) {
    const Unit unit = unit_in(words, true);
    if (!any_among(words, "from converted accuracy precision resolution")) return unit;
    return unit == Unit::unstated || unit == Unit::celsius ? Unit::unstated : Unit::unclear;
}

/// The unit that a file states for a column: in the column's name, in the row of units, in the rows
/// themselves, or failing those in the note that explains the column.
inline Unit stated_unit(const Sheet& sheet, std::size_t column, Unit in_rows) {
    Unit unit = combine(sheet.header().names[column].unit, in_rows);
    if (sheet.units_row) {
        const Cells cells = split_heading(sheet.units_row->text, sheet.splitter.separator());
        if (cells.size() == sheet.splitter.width() || sheet.splitter.separator() != ' ') {
            unit = combine(unit, bare_unit(cell_at(cells, column)));
        }
    }
    return unit == Unit::unstated ? unit_in_sentence(legend_of(sheet, column)) : unit;
}

/// The unit in a title such as "Temperatures in °F". If a note mentions a unit other than °C
/// without speaking of temperatures or units, the result is `Unit::unclear`.
inline Unit unit_in_notes(const Sheet& sheet) {
    Unit found = Unit::unstated;
    for (const Line& note : sheet.notes) {
        const Words words = words_of(note.text);
        const Unit unit = unit_in_sentence(words);
        const bool copyright = unit == Unit::celsius && note.text.find("(c)") != npos;
        if (unit == Unit::unstated || copyright) continue;
        if (any_among(words, "temp temps temperature temperatures unit units")) {
            found = combine(found, unit);
        } else if (unit != Unit::celsius) {
            return Unit::unclear;
        }
    }
    return found;
}

inline bool are_whole(const Rows& rows) {
    return std::ranges::all_of(rows.rows, [](const Row& row) {
        return std::ranges::all_of(row.values, [](double value) {
            return std::isnan(value) || value == std::floor(value) ||
                   is_marker(value, Unit::tenths);
        });
    });
}

/// Checks values that have no stated unit. The bounds are tighter than the world's records, so as
/// to catch a cool month in °F.
inline void require_plausible_as_celsius(const Rows& rows) {
    constexpr Triple<Range> usual{{{-70, 45}, {-80, 40}, {-70, 55}}};
    for (const Row& row : rows.rows) {
        for (std::size_t i = 0; i < usual.size(); ++i) {
            const double value = row.values[i];
            // The minimum and maximum may be swapped, which does not change their mean.
            const bool fits =
                usual[i].holds(value) ||
                (i == minimum && value >= row.values[maximum] && usual[maximum].holds(value) &&
                 usual[minimum].holds(row.values[maximum]));
            if (fits || std::isnan(value) || is_marker(value, Unit::celsius)) continue;
            throw unclear_unit(join("the file states no unit, and ", value, " in line ",
                                    row.place.line, " is not plausible as °C"),
                               rows.rows);
        }
    }
}

inline UnitChoice choose_unstated_unit(const Convention& convention, const Rows& rows) {
    if (!convention.unit_doubt.empty() && (!convention.doubt_only_if_whole || are_whole(rows))) {
        const auto settles = [&](double value) { return value > convention.tenths_above; };
        for (const Row& row : rows.rows) {
            if (std::ranges::none_of(row.values, settles)) continue;
            return UnitChoice::all(Unit::tenths, "as is usual in this form of table");
        }
        throw unclear_unit(join("the file states no unit, and ", convention.unit_doubt), rows.rows);
    }
    require_plausible_as_celsius(rows);
    return UnitChoice::all(Unit::celsius,
                           "as the file states no unit and all values are plausible "
                           "as °C (weather.unit overrides this)");
}

inline UnitChoice choose_unit(const Sheet& sheet, const Columns& columns, const Rows& rows,
                              Unit setting) {
    if (setting != Unit::unstated) return UnitChoice::all(setting, "as weather.unit says");
    UnitChoice choice{{}, "as the file states"};
    Unit common = Unit::unstated;
    for (std::size_t i = 0; i < choice.units.size(); ++i) {
        const std::size_t column = columns.of(i);
        if (column != npos) choice.units[i] = stated_unit(sheet, column, rows.units[i]);
        common = combine(common, choice.units[i]);
    }
    if (common == Unit::unstated && sheet.convention->unit != Unit::unstated) {
        return UnitChoice::all(sheet.convention->unit, "as is the rule in this form of file");
    }
    if (common == Unit::unstated) common = unit_in_notes(sheet);
    if (common == Unit::unstated) return choose_unstated_unit(*sheet.convention, rows);

    for (std::size_t i = 0; i < choice.units.size(); ++i) {
        if (columns.of(i) == npos) continue;
        Unit& unit = choice.units[i];
        if (unit == Unit::unstated) unit = common;
        if (unit == Unit::unclear)
            throw unclear_unit("what the file says of its unit is unclear", rows.rows);
        if (unit == Unit::tenths && !are_whole(rows)) {
            throw unclear_unit("the file speaks of tenths of °C, but its values have decimals",
                               rows.rows);
        }
    }
    return choice;
}

}  // namespace padi::detail::weather
