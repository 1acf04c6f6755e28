#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/choose_unit.hpp>
#include <padi/io/detail/weather/columns.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/detail/weather/readings.hpp>
#include <padi/io/detail/weather/rows.hpp>
#include <padi/io/detail/weather/sheet.hpp>
#include <padi/io/detail/weather/timing.hpp>

#include <algorithm>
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

inline std::string describe_columns(const Sheet& sheet, const Columns& columns, int step) {
    const Header& header = sheet.header();
    const auto label = [&](std::size_t i) { return header.label(columns.index[i]); };
    std::string text = "took dates from ";
    for (const std::size_t part : sheet.dates.parts) {
        text += join(part == sheet.dates.parts.front() ? "" : ", ", header.label(part));
    }
    if (const std::size_t lone = columns.lone_extreme(); lone != npos) {
        return join(text, " and ", plurals[lone], " from ", label(lone));
    }
    text += " and temperatures from ";
    if (columns.has(mean)) text += label(mean);
    if (columns.label != npos) text += ", as labelled in " + header.label(columns.label);
    if (columns.has(mean) && columns.has(minimum)) text += ", or where that is empty from ";
    if (columns.has(minimum) && columns.has(maximum))
        text += join("the midpoint of ", label(minimum), " and ", label(maximum));
    if (step >= seconds_a_day / 2 && !columns.has(mean)) {
        text += ", with the lowest and the highest where a date has two half days";
    } else if (step > 0) {
        text += join(", averaging each date's readings, which are ",
                     step < 60 ? join(step, " s") : join(step / 60, " min"), " apart");
    }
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

/// Gives each row its date and its period, and leaves the rows sorted. Returns the longest step
/// between readings, in seconds, or 0 for daily rows.
inline int settle_times(Rows& found, const Convention& convention) {
    auto& rows = found.rows;
    sort_rows(rows);
    const int step = usual_step(rows);
    // A daily period that ends before noon lies mostly in the day before, and is moved there unless
    // the publisher dates such periods by their end.
    const int latest = step == 0 && convention.hours_column.empty() ? seconds_a_day / 2 - 1 : 0;
    if (found.bear_ends && move_to_their_dates(rows, latest)) {
        found.source.notices.emplace_back(
            "took each row's time as the end of a period that may lie in the day before");
    }
    int longest = step;
    for (Row& row : rows) {
        if (row.step < 0) row.step = step;
        longest = std::max(longest, row.step);
    }
    drop_outranked(rows);
    if (convention.repeats_times) drop_later_reports(rows);
    if (step > 0) mark_thrice_daily(rows);
    return longest;
}

/// The reader's steps: find the table, its columns, its rows, their unit and their times. A file
/// that is not `alone` may hold just minima or just maxima.
inline Rows read_rows(std::string_view bytes, const WeatherOptions& options, bool alone) {
    const Unit unit_setting = read_unit_setting(options.unit);
    require_text(bytes);
    const std::string text = decode(bytes);
    const std::vector<Line> top = top_lines(text);
    const Sheet sheet = find_sheet(top, options);
    const Columns columns = choose_columns(sheet, top, options, alone);
    Rows found = RowReader{sheet, columns, options.station}.read(text);
    if (columns.need_proof && !means_lie_between(found.rows)) throw no_temperature_column(sheet);

    auto& notices = found.source.notices;
    const UnitChoice choice = choose_unit(sheet, columns, found, unit_setting);
    if (const std::string cause = objection_to(choice.units, found.rows); !cause.empty()) {
        throw unclear_unit(cause, found.rows);
    }
    if (convert(found.rows, choice.units)) {
        notices.emplace_back("took the columns of minima and maxima to be swapped in every row");
    }
    if (columns.has(mean) && !columns.has(minimum) && columns.label == npos) {
        found.source.only_column = columns.index[mean];
        const Role role = sheet.header().names[columns.index[mean]].meaning.role;
        if (role == Role::minimum || role == Role::maximum) {
            notices.emplace_back("took a column of extremes as the means, as weather.column says");
        }
    }
    const int step = settle_times(found, *sheet.convention);

    if (const DateFormat& format = sheet.dates.format; format.year_digits == 2) {
        notices.insert(
            notices.begin(),
            join("took years of two digits as ", format.first_year, " to ", format.first_year + 99,
                 " (a century in weather.date_format, as in 19YYDDD, overrides this)"));
    }
    notices.insert(notices.begin(),
                   {sheet.convention->notice.empty() ? describe_columns(sheet, columns, step)
                                                     : std::string{sheet.convention->notice},
                    describe_unit(columns, choice)});
    return found;
}

}  // namespace padi::detail::weather
