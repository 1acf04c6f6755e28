#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/columns.hpp>
#include <padi/io/detail/weather/rows.hpp>
#include <padi/io/detail/weather/table.hpp>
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

inline InvalidInput unclear_unit(std::string_view cause) {
    return InvalidInput{join(cause, ": set weather.unit to C, F, K or 0.1C")};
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

/// From a column's name, the units row, the rows, or else the note that explains the column.
inline Unit stated_unit(const Table& table, std::size_t column, Unit in_rows) {
    Unit unit = combine(table.header().names[column].unit, in_rows);
    if (table.units_row) {
        const Cells cells = split_heading(table.units_row->text, table.layout.separator());
        if (cells.size() == table.layout.width() || table.layout.separator() != ' ') {
            unit = combine(unit, bare_unit(cell_at(cells, column)));
        }
    }
    return unit == Unit::unstated ? unit_in_sentence(legend_of(table, column)) : unit;
}

/// From a title such as "Temperatures in °F". A unit that is merely mentioned raises a doubt.
inline Unit unit_in_notes(const Table& table) {
    Unit found = Unit::unstated;
    for (const Line& note : table.notes) {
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
    return std::all_of(rows.rows.begin(), rows.rows.end(), [](const Row& row) {
        return std::all_of(row.values.begin(), row.values.end(), [](double value) {
            return std::isnan(value) || value == std::floor(value) ||
                   is_marker(value, Unit::tenths);
        });
    });
}

/// NOAA serves °C, tenths of °C and °F under the same names.
inline bool is_from_noaa(const Table& table, bool whole) {
    const Header& header = table.header();
    const std::string_view id = cell_at(table.first_row, header.first(Role::station));
    const bool ghcn_id = id.starts_with("GHCND:") || (id.size() == 11 && is_letter(id[0]) &&
                                                      is_letter(id[1]) && is_number(id.substr(7)));
    const bool capitals = header.has_text("DATE") && header.has_text("TAVG TMAX TMIN");
    const bool station =
        ghcn_id || (header.has_key("station") && header.has_key("name stationname"));
    const bool whole_with_rain = whole && header.has_key("prcp") && !header.has_key("wspd yday");
    return header.has_key(
               "awnd tobs wt01 tavgattributes tmaxattributes tempattributes frshtt "
               "reporttype") ||
           ((station || whole_with_rain) && header.has_key("tavg tmax tmin")) ||
           (capitals && (header.has_text("STATION") || (whole && !header.has_key("srad"))));
}

/// With no unit stated, the bounds are tighter than the records, to catch a cool month in °F.
inline void require_plausible_as_celsius(const Rows& rows) {
    constexpr Triple<Range> usual{{{-70, 45}, {-80, 40}, {-70, 55}}};
    for (const Row& row : rows.rows) {
        for (std::size_t i = 0; i < usual.size(); ++i) {
            const double value = row.values[i];
            // Either extreme may be in either column: the mean is the same.
            const bool fits =
                usual[i].holds(value) ||
                (i == minimum && value >= row.values[maximum] && usual[maximum].holds(value) &&
                 usual[minimum].holds(row.values[maximum]));
            if (fits || std::isnan(value) || is_marker(value, Unit::celsius)) continue;
            throw unclear_unit(join("the file states no unit, and ", value, " in line ", row.line,
                                    " is not plausible as °C"));
        }
    }
}

inline UnitChoice choose_unstated_unit(const Table& table, const Rows& rows) {
    const bool whole = are_whole(rows);
    if (table.by_month && whole) {
        const bool warm = std::any_of(rows.rows.begin(), rows.rows.end(),
                                      [](const Row& row) { return row.values[mean] > 120; });
        if (!warm)
            throw unclear_unit(
                "the file states no unit, and could be in degrees or in tenths");  // no mean is 120
                                                                                   // °F

        return UnitChoice::all(Unit::tenths, "as is usual in HadCET's table of days by months");
    }
    if (is_from_noaa(table, whole)) {
        throw unclear_unit(
            "the file states no unit, and NOAA uses these names for °F (its "
            "\"standard\" units), °C (\"metric\") and tenths of °C (GHCN-Daily)");
    }
    if (whole && table.header().has_key("stn staid souid")) {
        throw unclear_unit(
            "the file states no unit, and whole numbers under these names are "
            "often tenths of °C");
    }
    require_plausible_as_celsius(rows);
    return UnitChoice::all(Unit::celsius,
                           "as the file states no unit and all values are plausible "
                           "as °C (weather.unit overrides this)");
}

inline UnitChoice choose_unit(const Table& table, const Columns& columns, const Rows& rows,
                              Unit setting) {
    if (setting != Unit::unstated) return UnitChoice::all(setting, "as weather.unit says");
    UnitChoice choice{{}, "as the file states"};
    Unit common = Unit::unstated;
    for (std::size_t i = 0; i < choice.units.size(); ++i) {
        if (columns.has(i)) choice.units[i] = stated_unit(table, columns.index[i], rows.units[i]);
        common = combine(common, choice.units[i]);
    }
    if (common == Unit::unstated) common = unit_in_notes(table);
    if (common == Unit::unstated) return choose_unstated_unit(table, rows);

    for (std::size_t i = 0; i < choice.units.size(); ++i) {
        if (!columns.has(i)) continue;
        Unit& unit = choice.units[i];
        if (unit == Unit::unstated) unit = common;
        if (unit == Unit::unclear) throw unclear_unit("what the file says of its unit is unclear");
        if (unit == Unit::tenths && !are_whole(rows)) {
            throw unclear_unit("the file speaks of tenths of °C, but its values have decimals");
        }
    }
    return choice;
}

}  // namespace padi::detail::weather
