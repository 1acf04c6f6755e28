#pragma once

#include <padi/detail/text.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/row.hpp>

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace padi::detail::weather {

/// What messages need to know about a file.
struct Source {
    std::string name;
    std::string station;             // the station's number or name, normalised for comparison
    std::size_t only_column = npos;  // if the file has just one column of temperatures
    std::vector<std::uint32_t> undated_lines;
    std::vector<std::string> quotes;
    std::vector<std::string> notices;
};

/// The files from which the days were read. It writes the messages about a day, and names the file
/// in them if there are several.
struct Sources {
    std::vector<Source> files;

    bool are_several() const { return files.size() > 1; }

    std::string text(Place place) const {
        return join(are_several() ? files[place.file].name + ", " : "", "line ", place.line);
    }

    std::string describe(const Row& day) const {
        const std::string where = join(iso_text(day.date), " (", text(day.place), ")");
        const std::string subject = "the temperature of " + where;
        const auto& quotes = files[day.place.file].quotes;
        switch (day.flaw) {
            case Flaw::conflict:
                return join(iso_text(day.date), " has two different temperatures (",
                            text(day.place), " and ", text(day.other), ")");
            case Flaw::unreadable:
                return join(subject, " is not a number but ", quotes[day.quote]);
            case Flaw::failed_check:
                return join(subject, " failed its publisher's checks, as the flag ",
                            quotes[day.quote], " says");
            case Flaw::impossible:
                return subject + " is not a possible air temperature";
            case Flaw::inverted:
                return join("the minimum of ", where, " is above its maximum",
                            day.other.line == 0 ? "" : join(" (", text(day.other), ")"));
            case Flaw::misaligned:
                return join("the row of ", where, " does not line up with the header");
            case Flaw::cut_short:
            case Flaw::unended:
                return join(
                    "the file seems to be cut short in the row of ", where,
                    day.flaw == Flaw::unended ? "; if that row is whole, add a line end" : "");
            case Flaw::incomplete:
                return join("some of the hours of ", where, " are missing");
            default:
                return subject + " is missing";
        }
    }

    std::string describe_conflict(const Row& day) const {
        std::string cause = describe(day) + ": remove the wrong one";
        if (day.place.file == day.other.file) {
            return cause +
                   ". If they are of different hours, list the hour's column last in "
                   "weather.date_column. If they are of different places, call the places' column "
                   "\"station\" and set weather.station";
        }
        const std::size_t column = files[day.place.file].only_column;
        if (column == npos || column != files[day.other.file].only_column) return cause;
        return join(cause,
                    ". If each file of minima is followed by one of maxima, set both "
                    "weather.min_column and weather.max_column to \"",
                    column + 1, "\"");
    }

    std::string describe_remark(const Row& day) const {
        const std::string date = iso_text(day.date);
        if (day.remark == Remark::clocks_changed) {
            return join("took the hour that is skipped or repeated on ", date,
                        " as a change of the clocks");
        }
        if (day.remark == Remark::no_night) {
            return join("averaged three readings a day, first on ", date,
                        "; with none at night, such means tend to be too warm");
        }
        return join("took the mean of ", date, " (", text(day.place),
                    "), although its minimum is above its maximum");
    }

    /// A hint for a missing day. Its row may be just below `place`, the row of the day before, with
    /// a mistake in its date.
    std::string undated_below(Place place) const {
        const auto& lines = files[place.file].undated_lines;
        ++place.line;
        if (!std::ranges::binary_search(lines, place.line)) return "";
        return join(" (", text(place), " has no date that can be read)");
    }

    /// The notices of all files, starting with any about different stations. A notice that all
    /// files share is given once, and any other is given with its file's name.
    std::vector<std::string> notices() const {
        std::vector<std::string> all;
        const Source* first = nullptr;
        for (const Source& file : files) {
            if (file.station.empty()) continue;
            if (!first) first = &file;
            if (file.station == first->station) continue;
            all.push_back(
                join("joined files of different stations: ", first->name, " and ", file.name));
        }
        for (const Source& file : files) {
            for (const std::string& notice : file.notices) {
                const bool common = std::ranges::all_of(files, [&](const Source& one) {
                    return std::ranges::count(one.notices, notice) > 0;
                });
                if (!common) all.push_back(join(file.name, ": ", notice));
                if (common && &file == files.data()) all.push_back(notice);
            }
        }
        return all;
    }
};

}  // namespace padi::detail::weather
