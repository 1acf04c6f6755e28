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
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// Gathers the rows of one file or of several, so that a date is made of all that they hold for it.
class Joiner {
public:
    explicit Joiner(std::size_t files) : alone_{files == 1} {}

    void add(std::string_view bytes, std::string name, WeatherOptions options) {
        const auto file = static_cast<std::uint32_t>(sources_.files.size());
        // With one column set for both extremes, files of minima and of maxima take turns.
        if (!alone_ && options.min_column == options.max_column) {
            (file % 2 == 0 ? options.max_column : options.min_column).clear();
        }
        Rows found = read_rows(bytes, options, alone_);
        for (Row& row : found.rows) row.place.file = file;
        found.source.name = std::move(name);
        sources_.files.push_back(std::move(found.source));
        if (rows_.empty()) return rows_.swap(found.rows);
        rows_.insert(rows_.end(), found.rows.begin(), found.rows.end());
    }

    Series finish() && {
        require_both_extremes(minimum, maximum);
        require_both_extremes(maximum, minimum);
        sort_rows(rows_);
        return {days_from(rows_), std::move(sources_)};
    }

private:
    /// A file of just one extreme would be of no use, and the user expects it to count.
    void require_both_extremes(Statistic one, Statistic other) const {
        if (std::any_of(rows_.begin(), rows_.end(), [=](const Row& row) { return row.has(other); }))
            return;
        for (std::span<const Row> rest{rows_}; !rest.empty();) {
            const auto rows = consume_run(rest, [](const Row& row) { return row.place.file; });
            const auto has_mean = [](const Row& row) { return row.has(mean); };
            const auto has_one = [=](const Row& row) {
                return row.has(one) && row.flaw == Flaw::none;
            };
            if (std::ranges::any_of(rows, has_mean) || std::ranges::none_of(rows, has_one))
                continue;
            throw InvalidInput{join(alone_ ? "the file" : sources_.files[rows[0].place.file].name,
                                    lacks_other_extreme(one))};
        }
    }

    bool alone_;
    std::vector<Row> rows_;
    Sources sources_;
};

}  // namespace padi::detail::weather
