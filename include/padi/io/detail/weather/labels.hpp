#pragma once

// Tables that give each of a date's minimum, maximum and mean a row of its own.

#include <padi/io/detail/weather/names.hpp>
#include <padi/io/detail/weather/sheet.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// Only labels that contain "min" or "max" count, since "TX" may be a state and "High" a risk.
inline bool names_an_extreme(std::string_view cell) {
    if (cell.empty() || !is_letter(cell.front()) || cell.size() > 40) return false;
    const std::string folded = fold(cell);
    return (folded.find("min") != npos || folded.find("max") != npos) &&
           is_measurement(read_name(cell).meaning.role);
}

/// The column that labels each row with its statistic, or npos. Such a column either names an
/// extreme in every one of the `top` rows, or names one where two rows have the same time.
inline std::size_t find_label_column(const Sheet& sheet, const std::vector<Line>& top) {
    std::vector<std::size_t> extremes(sheet.splitter.width());
    std::size_t rows = 0;
    Cells cells;
    Cells above;
    int time_above = 0;
    for (const Line& line : top) {
        if (line.number <= sheet.start || !sheet.splitter.read(line.text, cells)) continue;
        const auto stamp = sheet.dates.read(cells);
        if (!stamp) continue;
        for (std::size_t i = 0; i < extremes.size(); ++i) {
            if (!names_an_extreme(cell_at(cells, i))) continue;
            const Role role = sheet.header().names[i].meaning.role;
            extremes[i] += role != Role::unit && role != Role::station;
            if (rows > 0 && cells[i] != cell_at(above, i) && stamp->clock.instant() == time_above &&
                sheet.dates.text(cells) == sheet.dates.text(above)) {
                return i;
            }
        }
        ++rows;
        time_above = stamp->clock.instant();
        std::swap(cells, above);
    }
    for (std::size_t i = 0; i < extremes.size(); ++i) {
        if (rows > 0 && extremes[i] == rows) return i;
    }
    return npos;
}

}  // namespace padi::detail::weather
