#pragma once

#include <padi/io/detail/weather/header.hpp>
#include <padi/io/detail/weather/names.hpp>
#include <padi/io/detail/weather/packed_forms.hpp>
#include <padi/io/detail/weather/units.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace padi::detail::weather {

/// A publisher's quality flags. In a cell with commas, such as ",G,7", the flag is the second part.
struct Flags {
    std::string_view column{};  // "$" stands for the value's key; "$" alone is the value's own cell
    std::string_view failed{};
    std::string_view suspect{};
    std::string_view missing{};
};

/// What a publisher's files mean but do not say. Items of a list are separated by spaces. A column
/// is given by its key, by the start of its key and a "*", or by its number.
struct Convention {
    // A file is recognised by `packed.begins`, or else by `keys` and `fits` together.
    PackedForm packed{};
    std::string_view keys{};  // the header needs a column from each comma-separated list
    bool (*fits)(const Header& header, const Cells& first_row) = nullptr;

    std::string_view names{};       // "out=tmean" gives a column the meaning of a known name
    bool names_need_proof = false;  // the means must lie between the extremes
    int first_year = 0;             // dates of the form YYDDD lie in the 100 years from this one

    Unit unit = Unit::unstated;
    std::string_view unit_doubt{};  // why values with no stated unit cannot be taken as °C
    bool doubt_only_if_whole = false;
    double tenths_above = std::numeric_limits<double>::infinity();  // a larger value implies tenths

    Flags flags{};
    std::string_view label_column{};    // says which statistic a row holds
    std::string_view hours_column{};    // says whether a row covers 12 hours or 24
    std::string_view version_column{};  // holds 0 in a row that has not been checked
    std::string_view end_column{};      // holds the time at which a value's period ended
    bool repeats_times = false;         // reports of several kinds may share a time

    std::string_view notice{};
};

inline Cells items_of(std::string_view list, char separator = ' ') {
    Cells items;
    if (!list.empty()) split(list, separator, items);
    return items;
}

/// The columns that an item of a convention's `list` names. The first item that matches any is
/// used.
inline std::vector<std::size_t> columns_in(const Header& header, std::string_view list) {
    for (const std::string_view item : items_of(list)) {
        const auto is_meant = [item](const Name& name) {
            return item.ends_with('*') ? name.key.starts_with(item.substr(0, item.size() - 1))
                                       : name.key == item;
        };
        auto found = is_digit(item.front()) ? header.called(item) : header.where(is_meant);
        if (!found.empty()) return found;
    }
    return {};
}

/// The first of the columns that `columns_in` finds, or npos.
inline std::size_t column_in(const Header& header, std::string_view list) {
    const auto found = columns_in(header, list);
    return found.empty() ? npos : found.front();
}

/// The column of a value's flags, or npos. If several columns have the flags' name, the first after
/// the value's column is taken.
inline std::size_t flag_column_of(const Header& header, const Flags& flags, std::size_t column) {
    if (flags.column == "$") return column;
    std::string list;
    for (const char c : flags.column) {
        list += c == '$' ? header.names[column].key : std::string{c};
    }
    const auto found = columns_in(header, list);
    const auto next = std::ranges::upper_bound(found, column);
    return next == found.end() ? column_in(header, list) : *next;
}

inline bool has_signature(const Convention& convention, const Header& header, const Cells& row) {
    const auto is_there = [&](std::string_view list) { return column_in(header, list) != npos; };
    return !convention.packed.begins &&
           std::ranges::all_of(items_of(convention.keys, ','), is_there) &&
           (!convention.fits || convention.fits(header, row));
}

}  // namespace padi::detail::weather
