#pragma once

#include <padi/detail/key.hpp>

#include <string>

namespace padi {

/// Settings that say what a weather file leaves unclear, or that overrule what it says. Where a
/// text is empty, the reader works the answer out from the file.
struct WeatherOptions {
    /// The unit of the file's temperatures: "C", "F", "K" or "0.1C".
    std::string unit{};
    /// The number or name of the station to read, in a file of several.
    std::string station{};
    /// The name, or the number from 1, of the column of mean temperatures.
    std::string column{};
    /// The name, or the number from 1, of the column of daily minima.
    std::string min_column{};
    /// The name, or the number from 1, of the column of daily maxima.
    std::string max_column{};
    /// The name or number of the date's column, or a list of them for a date in several columns.
    std::string date_column{};
    /// How dates are written, such as "DD/MM/YYYY" or "19YYDDD".
    std::string date_format{};
    /// The longest gap that `Weather::period` fills by interpolation, from 0 to 366 days.
    int fill_gaps = 0;
};

namespace detail {

template <MaybeConst<WeatherOptions> Options, class Visit>
void for_each_key(Options& options, Visit&& visit) {
    visit(Key{"weather.unit", {}, "Unit of the file's temperatures: C, F, K or 0.1C."},
          options.unit);
    visit(Key{"weather.station", {}, "Number or name of the station, in a file of several."},
          options.station);
    visit(Key{"weather.column", {}, "Name or number of the column of mean temperatures."},
          options.column);
    visit(Key{"weather.min_column", {}, "Name or number of the column of daily minima."},
          options.min_column);
    visit(Key{"weather.max_column", {}, "Name or number of the column of daily maxima."},
          options.max_column);
    visit(Key{"weather.date_column", {}, "Name or number of the date's column, or a list of them."},
          options.date_column);
    visit(Key{"weather.date_format", {}, "How dates are written, such as DD/MM/YYYY or 19YYDDD."},
          options.date_format);
    visit(Key{"weather.fill_gaps", {0, 366}, "Longest gap to fill by interpolation, in days."},
          options.fill_gaps);
}

}  // namespace detail
}  // namespace padi
