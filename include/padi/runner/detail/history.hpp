#pragma once

#include <padi/io/checkpoint.hpp>
#include <padi/runner/results.hpp>

#include <cstdint>
#include <limits>
#include <sstream>
#include <string>

// A run's scenario and its days so far, as a checkpoint's notes. docs/formats.md has the layout.
namespace padi::scenarios {

inline std::string history_notes(const Results& results) {
    std::ostringstream notes;
    notes << detail::history_mark;
    detail::FrameWriter out{notes};
    out.put_text(run_toml(results.plan->standalone()));
    out.put(static_cast<std::uint8_t>(results.changed_on_resume));
    out.put_size(results.columns().size());
    out.put_size(results.rows());
    for (std::size_t day = 0; day < results.rows(); ++day) {
        out.put(results.temperatures[day]);
        for (const double count : results.row(day)) out.put(static_cast<std::int64_t>(count));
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

/// The days of `notes`, which start with the history's mark, as results that have no plan yet.
/// Throws InvalidInput.
inline Results read_history(const std::string& notes) {
    std::istringstream bytes{notes.substr(detail::history_mark.size())};
    detail::FrameReader in{bytes};
    in.get_text();  // the scenario, which the checkpoint gives
    Results past;
    past.changed_on_resume = in.get<std::uint8_t>() != 0;
    const std::uint64_t columns = in.get_size();
    if (columns > detail::census_columns.size()) detail::damaged("its table has too many columns");
    for (std::uint64_t days = in.get_size(); days > 0; --days) {
        past.temperatures.push_back(in.get<double>());
        if (!detail::temperatures.holds(past.temperatures.back()))
            detail::damaged("a temperature is wrong");
        for (std::size_t i = 0; i < detail::census_columns.size(); ++i) {
            past.values.push_back(i < columns ? static_cast<double>(in.get<std::int64_t>()) : 0);
            if (!detail::Range{0, 0x1p53}.holds(past.values.back()))
                detail::damaged("a count is wrong");
        }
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
