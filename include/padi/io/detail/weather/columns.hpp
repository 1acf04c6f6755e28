#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/header.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/detail/weather/table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace padi::detail::weather {

/// Something for each of a row's three temperatures.
template <class T>
using Triple = std::array<T, 3>;
enum Statistic : std::size_t { mean, minimum, maximum };

/// The columns of temperatures.
struct Columns {
    Triple<std::size_t> index{npos, npos, npos};
    /// The names alone do not show that these are the mean, minimum and maximum: the values must.
    bool need_proof = false;

    bool has(std::size_t statistic) const { return index[statistic] != npos; }
};

/// The words of the note that explains a column: "TG = Daily mean ...", "24-28 TG : mean ...".
inline Words legend_of(const Table& table, std::size_t column) {
    const Words name = words_of(table.header().names[column].text);
    for (const Line& note : table.notes) {
        Words words = words_of(note.text);
        const auto start = std::find_if(words.begin(), words.end(),
                                        [](const std::string& word) { return !is_digit(word[0]); });
        words.erase(words.begin(), start);
        if (name.empty() || words.size() <= name.size()) continue;
        if (!std::equal(name.begin(), name.end(), words.begin())) continue;
        // T2M_MAX does not explain T2M, nor T10N explain T.
        const std::string folded = fold(note.text);
        const std::string own = fold(table.header().names[column].text);
        const std::size_t at = folded.find(own);
        if (at != npos && std::string_view{" \t:=,;\""}.find(folded[at + own.size()]) != npos) {
            return words;
        }
    }
    return {};
}

/// Whether the notes say that a column holds something other than air temperatures.
inline bool is_explained_away(const Table& table, std::size_t column) {
    constexpr std::string_view not_air = "soil grass dew dewpoint sea water";
    const Words legend = legend_of(table, column);
    if (!legend.empty()) return any_among(legend, not_air) && !any_among(legend, "air level");
    const Name& name = table.header().names[column];
    if (!name.text.empty() && name.meaning.clarity == Clarity::clear) return false;
    const bool vague = name.text.empty() || name.meaning.clarity == Clarity::vague;
    bool other = false;
    for (const Line& note : table.notes) {
        const Words words = words_of(note.text);
        if (any_among(words, "air")) return false;
        const bool of_heat = any_among(words, "temp temperature temperatures");
        other =
            other || (any_among(words, "soil grass dew dewpoint") && (vague || of_heat)) ||
            (vague && !of_heat && any_among(words, "rain rainfall precipitation mm humidity wind"));
    }
    return other && (vague || table.layout.width() <= table.dates.parts.size() + 1);
}

/// The most clearly named column with a role, or npos. Of one quantity in two units, °C is taken.
inline std::size_t find_column(const Table& table, Role role, std::string_view setting) {
    const auto& names = table.header().names;
    auto found = table.header().with_role(role);
    std::erase_if(found, [&](std::size_t i) {
        return table.dates.holds(i) || i == table.dates.minute || is_explained_away(table, i);
    });
    if (found.empty()) return npos;
    std::size_t best = found.front();
    for (const std::size_t i : found) {
        if (i == found.front() || names[i].meaning.clarity != names[best].meaning.clarity) continue;
        if (names[i].unit == names[best].unit || names[i].unit == Unit::unstated ||
            names[best].unit == Unit::unstated) {
            throw InvalidInput{join("both ", table.header().label(best), " and ",
                                    table.header().label(i), " could be the temperature: set ",
                                    setting, " to the name or the number of one")};
        }
        if (names[i].unit == Unit::celsius) best = i;
    }
    return best;
}

inline InvalidInput no_temperature_column(const Table& table) {
    return InvalidInput{
        join("found no column of mean air temperatures, nor both a minimum and a maximum: set "
             "weather.column, or weather.min_column and weather.max_column. The columns are ",
             table.header().listing())};
}

inline Columns columns_from_settings(const Table& table, const WeatherOptions& options) {
    const Header& header = table.header();
    Columns columns;
    if (!options.column.empty())
        columns.index[mean] = header.chosen("weather.column", options.column);
    if (!options.min_column.empty() || !options.max_column.empty()) {
        const auto extreme = [&](Role role, std::string_view setting, const std::string& word) {
            const std::size_t index =
                word.empty() ? find_column(table, role, setting) : header.chosen(setting, word);
            if (index == npos) {
                throw InvalidInput{
                    join("set ", setting, " too. The columns are ", header.listing())};
            }
            return index;
        };
        columns.index[minimum] = extreme(Role::minimum, "weather.min_column", options.min_column);
        columns.index[maximum] = extreme(Role::maximum, "weather.max_column", options.max_column);
        if (columns.index[minimum] == columns.index[maximum]) {
            throw InvalidInput{"weather.min_column and weather.max_column are the same column"};
        }
    }
    for (const std::size_t index : columns.index) {
        if (index != npos && table.dates.holds(index)) {
            throw InvalidInput{join(header.label(index),
                                    " holds the date, not a temperature: see "
                                    "weather.column and weather.date_column")};
        }
    }
    return columns;
}

/// Two forms without a header are known: a date and a value, and Meteostat's eleven columns.
inline Columns columns_without_names(const Table& table) {
    const bool date_first = table.dates.parts == std::vector<std::size_t>{0};
    if (date_first && table.layout.width() == 2 && !is_explained_away(table, 1)) {
        return {{1, npos, npos}};
    }
    if (date_first && table.layout.width() == 11) return {{1, 2, 3}, true};
    throw no_temperature_column(table);
}

inline Columns choose_columns(const Table& table, const WeatherOptions& options) {
    if (!(options.column.empty() && options.min_column.empty() && options.max_column.empty())) {
        return columns_from_settings(table, options);
    }
    if (table.by_month) return {{2, npos, npos}};
    if (!table.layout.has_header()) return columns_without_names(table);

    Columns columns{{find_column(table, Role::mean, "weather.column"),
                     find_column(table, Role::minimum, "weather.min_column"),
                     find_column(table, Role::maximum, "weather.max_column")}};
    if (!columns.has(minimum) || !columns.has(maximum)) {
        columns.index[minimum] = columns.index[maximum] = npos;
    }
    if (columns.has(mean)) {
        const Name& name = table.header().names[columns.index[mean]];
        const bool vague = name.meaning.clarity == Clarity::vague;
        const auto others = table.header().where([](const Name& other) {
            return other.meaning.role == Role::other && !other.text.empty();
        });
        columns.need_proof = vague && columns.has(minimum);
        if (vague && !columns.need_proof && name.unit == Unit::unstated && name.key != "t" &&
            !others.empty()) {
            throw no_temperature_column(table);
        }
    } else if (!columns.has(minimum)) {
        throw no_temperature_column(table);
    }
    return columns;
}

}  // namespace padi::detail::weather
