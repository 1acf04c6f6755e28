#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/key.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/reader.hpp>
#include <padi/parameter_keys.hpp>

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/split.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi {

/// One sample of a suction trap, by its date.
struct TrapSample {
    /// The day on which the trap was emptied.
    Date date{};
    /// The number of aphids that were caught, from 0 to 10⁹. It is empty if the sample is missing.
    std::optional<double> count{};

    /// Two values are equal if all their members are equal.
    bool operator==(const TrapSample&) const = default;
};

/// Settings that say what a trap's table leaves unclear. Where a text is empty, the reader works
/// the answer out from the table.
struct TrapOptions {
    /// The name or number of the site to read, in a table of several.
    std::string site{};
    /// The name, or the number from 1, of the column of counts.
    std::string column{};
    /// The name or number of the date's column, or a list of them for a date in several columns.
    std::string date_column{};
    /// How dates are written, such as "DD/MM/YYYY".
    std::string date_format{};
};

namespace detail {

template <MaybeConst<TrapOptions> Options, class Visit>
void for_each_key(Options& options, Visit&& visit) {
    visit(Key{"immigration.site", {}, "Name or number of the trap's site, in a file of several."},
          options.site);
    visit(Key{"immigration.column", {}, "Name or number of the column of counts."}, options.column);
    visit(Key{"immigration.date_column", {}, "As weather.date_column, for the trap's file."},
          options.date_column);
    visit(Key{"immigration.date_format", {}, "As weather.date_format, for the trap's file."},
          options.date_format);
}

// A trap's table is found, split and dated by the weather's code. Only its values are read here.
namespace weather {

inline constexpr std::string_view count_keys =
    "count counts catch catches caught aphids aphidcount aphidscaught trapcatch "
    "trapcount padi rpadi rhopalosiphumpadi";
inline constexpr std::string_view site_keys = "trap trapid trapname trapsite sitename";

/// That code words its messages for the weather's keys. This puts others in their place.
inline std::string reworded(const std::string& message,
                            const std::vector<std::pair<std::string, std::string>>& replacements) {
    std::vector<std::string> parts;  // every other one is the user's, in quotes
    boost::split(parts, message, [](char c) { return c == '"'; });
    for (std::size_t i = 0; i < parts.size(); i += 2) {
        for (const auto& [old, fresh] : replacements) boost::replace_all(parts[i], old, fresh);
    }
    return boost::join(parts, "\"");
}

inline std::string in_trap_terms(const std::string& message) {
    return reworded(message, {{"weather.station", "immigration.site"},
                              {"weather.date_", "immigration.date_"},
                              {"station", "site"},
                              {"found no table with a date and",
                               "found no table with just one date (of two, take the day on which "
                               "the trap was emptied) and"}});
}

/// The one with a name for counts, or else the only one that is left beside the date and the site.
inline std::size_t column_of_counts(const Sheet& sheet, std::string_view setting) {
    const Header& header = sheet.header();
    if (!setting.empty()) {
        const std::size_t chosen = header.chosen("immigration.column", setting);
        if (sheet.dates.holds(chosen))
            refuse("immigration.column = ", excerpt(setting), " holds the dates");
        return chosen;
    }
    std::vector<std::size_t> named;
    std::vector<std::size_t> left;
    for (std::size_t i = 0; i < header.names.size(); ++i) {
        const Name& name = header.names[i];
        const bool is_value = name.meaning.role == Role::other || name.key == "value";
        if (sheet.dates.holds(i) || !is_value ||
            (name.text.empty() && header.has_role(is_calendar)))
            continue;
        left.push_back(i);
        if (is_among(name.key, count_keys)) named.push_back(i);
    }
    if (named.size() == 1) return named.front();
    if (left.size() == 1) return left.front();
    refuse("it is unclear which column has the counts: set immigration.column to one of ",
           header.listing());
}

/// Whether a number such as 1,250 or 1.250 may have a mark between its thousands.
inline bool may_be_thousands(std::string_view cell) {
    const std::size_t mark = cell.find_first_of(",.");
    return mark >= 1 && mark <= 3 && cell.size() == mark + 4 && cell.front() != '0' &&
           is_number(cell);
}

/// Looks at the cells of each row for what its one value does not show.
struct CountChecks {
    std::size_t column;
    std::set<std::uint32_t> beside_missing{};  ///< lines in which another value is missing
    std::map<char, std::string> doubts{};  ///< by its mark, the first count that may be thousands
    std::set<char> decimal_marks{};        ///< which settle those doubts

    void operator()(const Line& line, const Cells& cells) {
        const std::string_view cell = cell_at(cells, column);
        const std::size_t mark = cell.find_first_of(",.");
        if (may_be_thousands(cell)) {
            doubts.try_emplace(cell[mark],
                               join("the count ", excerpt(cell), " in line ", line.number));
        } else if (mark != npos && is_number(cell)) {
            decimal_marks.insert(cell[mark]);
        }
        if (std::ranges::any_of(cells, [](std::string_view other) {
                return is_among(fold(other), "na n/a #n/a nan null");
            }))
            beside_missing.insert(line.number);
    }
};

inline std::optional<double> count_in(const Row& row, const Source& source,
                                      const CountChecks& checks) {
    const std::string subject =
        join("the count of ", iso_text(row.date), " (line ", row.place.line, ")");
    if (row.flaw == Flaw::unreadable)
        refuse(subject, " is not a number but ", source.quotes[row.quote]);
    if (row.flaw != Flaw::none) throw InvalidInput{Sources{{source}}.describe(row)};
    if (!row.has(mean)) return std::nullopt;
    const double count = row.values[mean];
    if (count < 0 && (count == -9 || is_marker(count, Unit::celsius))) return std::nullopt;
    require(subject, count, catches);
    // Some publishers add up counts that are missing to a total of 0.
    if (count == 0 && checks.beside_missing.contains(row.place.line)) return std::nullopt;
    return count;
}

inline std::vector<TrapSample> samples_in(const std::string& text, const TrapOptions& options,
                                          std::vector<std::string>& notices) {
    const std::vector<Line> top = top_lines(text);
    Sheet sheet = find_sheet(top, {.column = options.column,
                                   .date_column = options.date_column,
                                   .date_format = options.date_format});
    if (sheet.convention->packed.unpack) refuse("this is a table of weather, and not of catches");
    sheet.convention = &conventions.back();
    for (Name& name : sheet.splitter.header().names) {
        if (is_among(name.key, site_keys)) name.meaning = {Role::station};
    }
    const Header& header = sheet.header();
    CountChecks checks{column_of_counts(sheet, options.column)};
    const Columns columns{.index = {checks.column, npos, npos}};
    Rows found = RowReader{sheet, columns, options.site}.read(text, std::ref(checks));
    for (const auto& [mark, doubt] : checks.doubts) {
        if (!checks.decimal_marks.contains(mark))
            refuse(doubt, " could be thousands or a fraction: write thousands without a mark");
    }

    std::ranges::stable_sort(found.rows, {}, &Row::date);
    std::vector<TrapSample> samples;
    for (const Row& row : found.rows) {
        if (!samples.empty() && samples.back().date == row.date) {
            refuse(iso_text(row.date), " has two rows (lines ", (&row - 1)->place.line, " and ",
                   row.place.line,
                   "): keep one species, add up a day's samples, or call the column of places "
                   "\"site\" and set immigration.site");
        }
        samples.push_back({row.date, count_in(row, found.source, checks)});
    }
    if (std::ranges::none_of(samples, [](const TrapSample& one) { return one.count.has_value(); }))
        refuse("no row has a count in ", header.label(checks.column));
    notices.push_back(join("took the trap's counts from ", header.label(checks.column), ", for ",
                           iso_text(samples.front().date), " to ", iso_text(samples.back().date)));
    if (const DateFormat& format = sheet.dates.format; format.year_digits == 2)
        notices.push_back(join("took the trap's years of two digits as ", format.first_year, " to ",
                               format.first_year + 99));
    for (const std::string& notice : found.source.notices)
        notices.push_back("in the trap's table, " + in_trap_terms(notice));
    return samples;
}

inline std::vector<TrapSample> read_trap_table(std::string_view bytes, const TrapOptions& options,
                                               std::vector<std::string>& notices) {
    try {
        require_text(bytes);
        return samples_in(decode(bytes), options, notices);
    } catch (const InvalidInput& refusal) {
        throw InvalidInput{in_trap_terms(refusal.what())};
    }
}

}  // namespace weather
}  // namespace detail
}  // namespace padi
