#pragma once

#include <padi/io/checkpoint.hpp>
#include <padi/runner/detail/aphid_columns.hpp>
#include <padi/runner/results.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <sstream>
#include <string>

// A run's scenario and its days so far, as a checkpoint's notes. docs/formats.md has the layout.
namespace padi::scenarios {

/// The columns of a whole season that cannot be worked out from the others.
inline constexpr std::size_t stored_season_columns = 4;

inline std::string history_notes(const Results& results) {
    std::ostringstream notes;
    notes << detail::history_mark;
    detail::FrameWriter out{notes};
    out.put_text(run_toml(results.plan->standalone()));
    out.put(static_cast<std::uint8_t>(results.changed_on_resume));
    out.put_size(detail::census_columns.size() + (results.shows_all ? stored_season_columns : 0));
    out.put_size(results.rows());
    for (std::size_t day = 0; day < results.rows(); ++day) {
        out.put(results.temperatures[day]);
        const auto row = results.row(day);
        for (const double count : row.first(detail::census_columns.size()))
            out.put(static_cast<std::int64_t>(count));
        for (const double value : row.last(results.shows_all ? stored_season_columns : 0))
            out.put(value);
        out.put_text(results.infections.at(day));
    }
    out.put_size(results.reader_settings.size());
    for (const auto& [key, value] : results.reader_settings) {
        out.put_text(key);
        out.put_text(value);
    }
    out.finish();
    return notes.str();
}

inline Census read_census(detail::FrameReader& in, std::size_t columns) {
    Census census;
    for (std::size_t i = 0; i < std::min(columns, detail::census_columns.size()); ++i)
        detail::get_within(in, census.*detail::census_columns[i].count);
    if (columns <= detail::census_columns.size()) return census;
    for (std::int64_t* count : {&census.nymphs_winged, &census.flown}) {
        double value = 0;
        detail::get_within(in, value);
        *count = static_cast<std::int64_t>(value);
    }
    detail::get_within(in, census.crop_age);
    detail::get_within(in, census.yield_loss);
    return census;
}

/// The days of `notes`, which start with the history's mark, as results that have no plan yet.
/// Throws InvalidInput.
inline Results read_history(const std::string& notes, const Field& field) {
    std::istringstream bytes{notes.substr(detail::history_mark.size())};
    detail::FrameReader in{bytes};
    in.get_text();  // the scenario, which the checkpoint gives
    Results past;
    past.changed_on_resume = in.get<std::uint8_t>() != 0;
    const std::uint64_t columns = in.get_size();
    past.shows_all = columns == detail::census_columns.size() + stored_season_columns;
    if (columns > detail::census_columns.size() && !past.shows_all)
        detail::damaged("its table has too many columns");
    for (std::uint64_t days = in.get_size(); days > 0; --days) {
        past.temperatures.push_back(in.get<double>());
        if (!detail::temperatures.holds(past.temperatures.back()))
            detail::damaged("a temperature is wrong");
        append_row(read_census(in, static_cast<std::size_t>(columns)), field, past.values);
        past.infections.push_back(in.get_text());
        past.seconds.push_back(std::numeric_limits<double>::quiet_NaN());
    }
    for (std::uint64_t settings = in.get_size(); settings > 0; --settings) {
        std::string key = in.get_text();
        past.reader_settings.emplace_back(std::move(key), in.get_text());
    }
    in.finish();
    return past;
}

}  // namespace padi::scenarios
