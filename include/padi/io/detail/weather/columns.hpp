#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/convention.hpp>
#include <padi/io/detail/weather/header.hpp>
#include <padi/io/detail/weather/labels.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/detail/weather/row.hpp>
#include <padi/io/detail/weather/sheet.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

inline constexpr Triple<std::string_view> plurals{"means", "minima", "maxima"};

inline Statistic statistic_of(Role role) {
    if (role == Role::minimum) return minimum;
    return role == Role::maximum ? maximum : mean;
}

/// The columns of temperatures.
struct Columns {
    Triple<std::size_t> index{npos, npos, npos};
    /// Set if the names alone do not show that the columns are the mean, minimum and maximum. The
    /// values must then confirm it.
    bool need_proof = false;
    /// The column that says which statistic each row holds, or npos. If there is such a column, all
    /// values are in the column of means.
    std::size_t label = npos;

    bool has(std::size_t statistic) const { return index[statistic] != npos; }

    std::size_t of(std::size_t statistic) const { return index[label == npos ? statistic : mean]; }

    /// `minimum` or `maximum` if the table has that statistic and no other, and otherwise npos.
    std::size_t lone_extreme() const {
        if (has(mean) || has(minimum) == has(maximum)) return npos;
        return has(minimum) ? minimum : maximum;
    }
};

/// The words of the note that explains a column: "TG = Daily mean ...", "24-28 TG : mean ...".
inline Words legend_of(const Sheet& sheet, std::size_t column) {
    const Words name = words_of(sheet.header().names[column].text);
    for (const Line& note : sheet.notes) {
        Words words = words_of(note.text);
        const auto start =
            std::ranges::find_if(words, [](const std::string& word) { return !is_digit(word[0]); });
        words.erase(words.begin(), start);
        if (name.empty() || words.size() <= name.size()) continue;
        if (!std::equal(name.begin(), name.end(), words.begin())) continue;
        // The whole name must match: a note on T2M_MAX does not explain T2M, nor one on T10N, T.
        const std::string folded = fold(note.text);
        const std::string own = fold(sheet.header().names[column].text);
        const std::size_t at = folded.find(own);
        if (at != npos && std::string_view{" \t:=,;\""}.find(folded[at + own.size()]) != npos) {
            return words;
        }
    }
    return {};
}

/// Whether the notes say that a column holds something other than air temperatures.
inline bool is_explained_away(const Sheet& sheet, std::size_t column) {
    const Words legend = legend_of(sheet, column);
    if (!legend.empty()) return any_among(legend, not_air) && !any_among(legend, "air level");
    const Name& name = sheet.header().names[column];
    if (name.meaning.role != Role::other && name.meaning.clarity == Clarity::clear) return false;
    const bool vague = name.text.empty() || name.meaning.clarity == Clarity::vague;
    bool other = false;
    for (const Line& note : sheet.notes) {
        const Words words = words_of(note.text);
        if (any_among(words, "air")) return false;
        const bool of_heat = any_among(words, "temp temperature temperatures");
        other =
            other || (any_among(words, "soil grass dew dewpoint") && (vague || of_heat)) ||
            (vague && !of_heat && any_among(words, "rain rainfall precipitation mm humidity wind"));
    }
    return other && (vague || sheet.splitter.width() <= sheet.dates.parts.size() + 1);
}

/// The most clearly named column with this role, or npos. If the quantity is given in two units,
/// the column in °C is taken.
inline std::size_t find_column(const Sheet& sheet, Role role, std::string_view setting) {
    const auto& names = sheet.header().names;
    auto found = sheet.header().with_role(role);
    std::erase_if(found, [&](std::size_t i) {
        return sheet.dates.holds(i) || i == sheet.dates.minute || is_explained_away(sheet, i);
    });
    if (found.empty()) return npos;
    std::size_t best = found.front();
    for (const std::size_t i : found) {
        if (i == found.front() || names[i].meaning.clarity != names[best].meaning.clarity) continue;
        if (names[i].unit == names[best].unit || names[i].unit == Unit::unstated ||
            names[best].unit == Unit::unstated) {
            throw InvalidInput{join("both ", sheet.header().label(best), " and ",
                                    sheet.header().label(i), " could be the temperature: set ",
                                    setting, " to \"", best + 1, "\" or \"", i + 1, "\"")};
        }
        if (names[i].unit == Unit::celsius) best = i;
    }
    return best;
}

inline InvalidInput no_temperature_column(const Sheet& sheet) {
    return InvalidInput{
        join("found no column of mean air temperatures, nor both a minimum and a maximum: set "
             "weather.column, or weather.min_column and weather.max_column. The columns are ",
             sheet.header().listing())};
}

inline std::string lacks_other_extreme(std::size_t extreme) {
    return join(" has only daily ", plurals[extreme], ", which are not means: add a file of ",
                plurals[extreme == minimum ? maximum : minimum], " to weather.file");
}

inline InvalidInput only_one_extreme(const Sheet& sheet, std::size_t extreme) {
    std::string text = "the file" + lacks_other_extreme(extreme);
    if (sheet.header().first(Role::other) != npos) {
        text += join(", or, if another column holds them, set ",
                     extreme == minimum ? "weather.max_column" : "weather.min_column",
                     " (weather.column is for one of true means). The columns are ",
                     sheet.header().listing());
    }
    return InvalidInput{text};
}

/// The columns that the user's settings name. A file that is one of several (not `alone`) may lack
/// one of the two extremes.
inline Columns columns_from_settings(const Sheet& sheet, const WeatherOptions& options,
                                     bool alone) {
    const Header& header = sheet.header();
    Columns columns;
    if (!options.column.empty())
        columns.index[mean] = header.chosen("weather.column", options.column);
    if (!options.min_column.empty() || !options.max_column.empty()) {
        const auto extreme = [&](Role role, std::string_view setting, const std::string& word) {
            const bool absent = word.empty() || (!alone && header.called(word).empty());
            const std::size_t index =
                absent ? find_column(sheet, role, setting) : header.chosen(setting, word);
            if (index == npos && alone) {
                throw InvalidInput{
                    join("set ", setting, " too. The columns are ", header.listing())};
            }
            return index;
        };
        columns.index[minimum] = extreme(Role::minimum, "weather.min_column", options.min_column);
        columns.index[maximum] = extreme(Role::maximum, "weather.max_column", options.max_column);
        if (columns.index[minimum] == columns.index[maximum]) {
            throw InvalidInput{columns.has(minimum)
                                   ? "weather.min_column and weather.max_column are the same column"
                                   : "neither weather.min_column nor weather.max_column is among "
                                     "the columns: " +
                                         header.listing()};
        }
    }
    for (const std::size_t index : columns.index) {
        if (index != npos && sheet.dates.holds(index)) {
            throw InvalidInput{join(header.label(index),
                                    " holds the date, not a temperature: see "
                                    "weather.column and weather.date_column")};
        }
    }
    return columns;
}

/// Returns the extreme that a title such as "Daily maximum temperature" names, provided that the
/// notes name no other statistic, and otherwise `mean`. A title without "daily" may be about an
/// alarm's limit, so it counts only if the column's own name is `vague`.
inline Statistic statistic_in_title(const Sheet& sheet, bool vague) {
    Statistic found = mean;
    for (const Line& note : sheet.notes) {
        Words words = words_of(note.text);
        const bool counts = vague || any_among(words, "daily");
        std::erase_if(words, [](const std::string& word) { return is_among(word, neutral_parts); });
        for (std::size_t i = 0; i < words.size(); ++i) {
            const Role role = role_of_part(words[i]);
            if (role == Role::other) continue;
            const Statistic named = statistic_of(role);
            if (named == mean || (found != mean && found != named)) return mean;
            if (counts && i + 1 < words.size() && is_among(words[i + 1], temperature_parts))
                found = named;
        }
    }
    return found;
}

inline Columns columns_from_names(const Sheet& sheet) {
    Columns columns{{find_column(sheet, Role::mean, "weather.column"),
                     find_column(sheet, Role::minimum, "weather.min_column"),
                     find_column(sheet, Role::maximum, "weather.max_column")}};
    const bool date_and_value = !sheet.splitter.has_header() && sheet.splitter.width() == 2 &&
                                sheet.dates.parts == std::vector<std::size_t>{0};
    if (date_and_value && !is_explained_away(sheet, 1)) columns.index[mean] = 1;
    if (columns.has(mean) && !(columns.has(minimum) && columns.has(maximum))) {
        columns.index[minimum] = columns.index[maximum] = npos;
    }
    if (columns.index == Columns{}.index) throw no_temperature_column(sheet);
    return columns;
}

inline Columns choose_columns(const Sheet& sheet, const std::vector<Line>& top,
                              const WeatherOptions& options, bool alone) {
    const Header& header = sheet.header();
    const bool set =
        !(options.column.empty() && options.min_column.empty() && options.max_column.empty());
    Columns columns =
        set ? columns_from_settings(sheet, options, alone) : columns_from_names(sheet);
    const bool one_column = columns.has(mean) && !columns.has(minimum) && !columns.has(maximum);
    if (one_column) columns.label = column_in(header, sheet.convention->label_column);
    if (one_column && columns.label == npos && !sheet.convention->packed.unpack) {
        columns.label = find_label_column(sheet, top);
    }
    if (!set && columns.has(mean) && columns.label == npos) {
        const Name& name = header.names[columns.index[mean]];
        const bool vague = name.meaning.clarity == Clarity::vague;
        const auto is_unknown = [](const Name& other) {
            return other.meaning.role == Role::other && !other.text.empty();
        };
        columns.need_proof = !one_column && (vague || sheet.convention->names_need_proof);
        if (vague && one_column && name.unit == Unit::unstated && name.key != "t" &&
            header.has(is_unknown)) {
            throw no_temperature_column(sheet);
        }
        if (one_column && (name.text.empty() || name.meaning.clarity != Clarity::clear)) {
            std::swap(columns.index[mean],
                      columns.index[statistic_in_title(sheet, vague || name.text.empty())]);
        }
    }
    if (alone && columns.lone_extreme() != npos)
        throw only_one_extreme(sheet, columns.lone_extreme());
    return columns;
}

}  // namespace padi::detail::weather
