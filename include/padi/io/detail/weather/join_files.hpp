#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/combine.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/detail/weather/reader.hpp>
#include <padi/io/detail/weather/series.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// Reads the file at `index` in a list of several. If the settings name the same column for both
/// extremes, the files are taken to alternate: minima, then maxima.
inline Rows read_one_of_several(std::string_view bytes, WeatherOptions options, std::size_t index) {
    if (options.min_column == options.max_column) {
        (index % 2 == 0 ? options.max_column : options.min_column).clear();
    }
    Rows file = read_rows(bytes, options, false);
    for (Row& row : file.rows) row.place.file = static_cast<std::uint32_t>(index);
    return file;
}

/// Refuses a file that has only the extreme `one` if no file has the `other`. Its values could not
/// be used, although the user expects them to be.
inline void require_both_extremes(const std::vector<Rows>& files, Statistic one, Statistic other) {
    const auto has = [](const Rows& file, Statistic statistic) {
        return std::ranges::any_of(file.rows, [=](const Row& row) { return row.has(statistic); });
    };
    if (std::ranges::any_of(files, [&](const Rows& file) { return has(file, other); })) return;
    const auto has_one = [=](const Row& row) { return row.has(one) && row.flaw == Flaw::none; };
    for (const Rows& file : files) {
        if (has(file, mean) || std::ranges::none_of(file.rows, has_one)) continue;
        throw InvalidInput{
            join(files.size() == 1 ? "the file" : file.source.name, lacks_other_extreme(one))};
    }
}

/// Combines the rows of one or more files into a series with one row for each date.
inline Series join_files(std::vector<Rows> files) {
    require_both_extremes(files, minimum, maximum);
    require_both_extremes(files, maximum, minimum);
    std::vector<Row> rows;
    Sources sources;
    for (Rows& file : files) {
        if (rows.empty()) rows.swap(file.rows);
        rows.insert(rows.end(), file.rows.begin(), file.rows.end());
        sources.files.push_back(std::move(file.source));
    }
    sort_rows(rows);
    combine_into_days(rows);
    return {std::move(rows), std::move(sources)};
}

}  // namespace padi::detail::weather
