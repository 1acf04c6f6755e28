#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/choose_unit.hpp>
#include <padi/io/detail/weather/columns.hpp>
#include <padi/io/detail/weather/days.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/detail/weather/readings.hpp>
#include <padi/io/detail/weather/rows.hpp>
#include <padi/io/detail/weather/series.hpp>
#include <padi/io/detail/weather/table.hpp>

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// Refuses the other formats that weather comes in, with what to do about each.
inline void require_text(std::string_view bytes) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 10> signatures{
        {{"PK\x03\x04", "a zip archive or a workbook: unpack it, or save it as CSV"},
         {"\xD0\xCF\x11\xE0", "an Excel workbook: save it as CSV"},
         {"\x1F\x8B", "compressed: unpack it with gunzip"},
         {"CDF\x01", "NetCDF: export one place as CSV"},
         {"CDF\x02", "NetCDF: export one place as CSV"},
         {"\x89HDF", "NetCDF or HDF: export one place as CSV"},
         {"%PDF", "a PDF document: download the data as CSV"},
         {"{\"", "JSON: download the data as CSV"},
         {"<!DOCTYPE", "a web page: download the data as CSV"},
         {"<html", "a web page: download the data as CSV"}}};
    for (const auto& [signature, kind] : signatures) {
        if (bytes.starts_with(signature)) throw InvalidInput{join("the file is ", kind)};
    }
}

inline std::string describe_columns(const Table& table, const Columns& columns, int step) {
    if (table.by_month) return "took each row as a year, a day of the month and twelve months";
    const auto label = [&](std::size_t i) { return table.header().label(columns.index[i]); };
    std::string text = "took dates from ";
    for (const std::size_t part : table.dates.parts) {
        text += join(part == table.dates.parts.front() ? "" : ", ", table.header().label(part));
    }
    text += " and temperatures from ";
    if (columns.has(mean)) text += label(mean);
    if (columns.has(mean) && columns.has(minimum)) text += ", or where that is empty from ";
    if (columns.has(minimum))
        text += join("the midpoint of ", label(minimum), " and ", label(maximum));
    if (step > 0)
        text += join(", averaging each date's readings, which are ",
                     step < 60 ? join(step, " s") : join(step / 60, " min"), " apart");
    return text;
}

inline std::string describe_unit(const Columns& columns, const UnitChoice& choice) {
    std::string text;
    Unit last = Unit::unstated;
    for (std::size_t i = 0; i < choice.units.size(); ++i) {
        if (!columns.has(i) || choice.units[i] == last) continue;
        last = choice.units[i];
        text += join(text.empty() ? "" : " and ", unit_text(last));
    }
    return join("took the unit to be ", text, ", ", choice.reason);
}

/// The reader's steps: find the table, its columns, its rows and its unit, and make days of them.
inline Series read_series(std::string_view bytes, const WeatherOptions& options) {
    const Unit unit_setting = read_unit_setting(options.unit);
    require_text(bytes);
    const std::string text = decode(bytes);
    const Table table = find_table(text, options);
    const Columns columns = choose_columns(table, options);
    Rows found = RowReader::read(text, table, columns, options.station);
    if (columns.need_proof && !means_lie_between(found.rows)) throw no_temperature_column(table);
    const UnitChoice choice = choose_unit(table, columns, found, unit_setting);
    convert(found.rows, choice);
    sort_rows(found.rows);
    const int step = usual_step(found.rows);

    std::vector<std::string> notices{describe_columns(table, columns, step),
                                     describe_unit(columns, choice)};
    if (const DateFormat& format = table.dates.format; format.year_digits == 2) {
        notices.push_back(
            join("took years of two digits as ", format.first_year, " to ", format.first_year + 99,
                 " (a century in weather.date_format, as in 19YYDDD, overrides this)"));
    }
    notices.insert(notices.end(), found.notices.begin(), found.notices.end());
    return {days_from(found.rows, step), std::move(found.undated_lines), std::move(notices)};
}

}  // namespace padi::detail::weather
