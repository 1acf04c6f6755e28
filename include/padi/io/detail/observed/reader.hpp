#pragma once

#include <padi/detail/format.hpp>
#include <padi/io/detail/observed/sums.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace padi::detail::weather {

/// One observed value of one of a model's columns.
struct Reading {
    std::variant<int, Date> time;
    std::uint32_t line = 0;
    std::size_t column = 0;  ///< of the model
    double value = 0;
    std::optional<double> standard_error{};
    std::optional<double> sample_size{};
};

/// Reads the values in a table of observations. What is refused throws InvalidInput.
class ObservedReader {
public:
    /// Each of `columns` is NAME=SUM, and `option` is what the user calls that list.
    ObservedReader(std::span<const std::string_view> names, const std::vector<std::string>& columns,
                   std::string option)
        : names_{names}, option_{std::move(option)} {
        for (const std::string_view entry : columns) {
            const std::size_t equals = entry.find('=');
            const std::string name{trim(entry.substr(0, equals))};
            if (equals == npos || trim(entry.substr(equals + 1)).empty())
                refuse(option_, " ", entry, " is not of the form NAME=COLUMN");
            require_known(name);
            if (!sums_.emplace(name, trim(entry.substr(equals + 1))).second)
                refuse(option_, " names ", name, " twice");
        }
    }

    /// What the user gave for a name, such as "date", or nothing.
    std::string mapped(const std::string& name) const {
        return sums_.contains(name) ? sums_.at(name) : "";
    }

    /// By the model's column, and then by line.
    std::vector<Reading> read(TimedTable table, std::vector<std::string>& notices) {
        gather_percent_signs(table);
        used_ = {table.time_columns.begin(), table.time_columns.end()};
        for (const auto& [name, text] : sums_) {
            if (name == "date" || name == "day" || name == "site") continue;
            for (const Term& term : sum_for(name, table.header)) mapped_.insert(term.column);
        }
        std::vector<Reading> readings;
        for (std::size_t column = 0; column < names_.size(); ++column)
            read_column(table, column, readings, notices);
        if (readings.empty()) {
            refuse("no column with values is named like one of padi's (", comma_list(names_),
                   "): give ", option_, " NAME=COLUMN for one of ", table.header.listing());
        }
        std::vector<std::string> left;
        for (std::size_t i = 0; i < table.header.names.size() && left.size() < 20; ++i) {
            const Name& name = table.header.names[i];
            if (!used_.contains(i) && !is_calendar(name.meaning.role) && !name.text.empty() &&
                name.meaning.role != Role::station)
                left.push_back(table.header.label(i));
        }
        if (!left.empty()) notices.push_back("did not use " + comma_list(left));
        return readings;
    }

private:
    void require_known(const std::string& name) const {
        const auto is_of = [&](std::string_view column) {
            return name == column || name == join(column, "_se") || name == join(column, "_n");
        };
        if (name == "date" || name == "day" || name == "site" || std::ranges::any_of(names_, is_of))
            return;
        refuse(option_, " ", name, " is unknown: allowed date, day, site, and ", comma_list(names_),
               ", each also with _se or _n");
    }

    /// What the user gave for the name, or else a column of that name that no sum uses. A column
    /// "plants" tells of the sample, and not of the field.
    Sum sum_for(const std::string& name, const Header& header) const {
        if (mapped(name) == "none") return {};
        if (sums_.contains(name)) return sum_of(header, mapped(name), join(option_, " ", name));
        const std::size_t column = name == "plants" ? npos : column_named(header, name);
        return column == npos || mapped_.contains(column) ? Sum{} : Sum{{column}};
    }

    /// Standard errors are in the units of their values, and so share their factors.
    Sum errors_of(const std::string& name, const Sum& values, const Header& header) const {
        Sum errors;
        for (const Term& term : sums_.contains(name + "_se") ? Sum{} : values) {
            const std::size_t column = column_named(header, header.names[term.column].text + "se");
            if (column != npos) errors.push_back({column, term.factor, is_percent(term, header)});
        }
        if (errors.size() == values.size()) return errors;
        if (!errors.empty()) {
            refuse("only some of the columns of ", name, " have standard errors: give ", option_,
                   " ", name, "_se=COLUMN, or none");
        }
        errors = sum_for(name + "_se", header);
        for (std::size_t i = 0; i < errors.size(); ++i) {
            const Term& value = values[errors.size() == values.size() ? i : 0];
            if (!errors[i].factor)
                errors[i] = {errors[i].column, value.factor, is_percent(value, header)};
        }
        return errors;
    }

    Sum sizes_of(const std::string& name, const Sum& values, const Header& header) const {
        Sum sizes = sum_for(name + "_n", header);
        if (!sizes.empty() || sums_.contains(name + "_n")) return sizes;
        const std::size_t column = column_named(header, header.names[values[0].column].text + "n");
        if (column == npos) return {};
        // Counts on tillers were sampled by the tiller, of which it takes several to make a plant.
        return {{column, name == "aphids_per_plant" ? 1 / values[0].factor.value_or(1) : 1}};
    }

    void read_column(const TimedTable& table, std::size_t column, std::vector<Reading>& readings,
                     std::vector<std::string>& notices) {
        const Header& header = table.header;
        const std::string name{names_[column]};
        const Sum values = sum_for(name, header);
        if (values.empty()) {
            if (sums_.contains(name + "_se") || sums_.contains(name + "_n"))
                refuse(option_, " gives the error of ", name, ", but no column has its values");
            return;
        }
        const auto unless_empty = [&](const Sum& sum) {
            const auto is_filled = [&](const TimedRow& row) {
                return value_in(row, sum, header).has_value();
            };
            return std::ranges::any_of(table.rows, is_filled) ? sum : Sum{};
        };
        const Sum errors = unless_empty(errors_of(name, values, header));
        const Sum sizes = unless_empty(sizes_of(name, values, header));
        for (const Sum* sum : {&values, &errors, &sizes}) {
            for (const Term& term : *sum) {
                require_clear_marks(table, term.column);
                used_.insert(term.column);
            }
        }
        const std::size_t before = readings.size();
        for (const TimedRow& row : table.rows) {
            const std::optional<double> value = value_in(row, values, header);
            if (!value) continue;
            const Reading& reading = readings.emplace_back(
                Reading{row.time, row.line, column, *value, value_in(row, errors, header, true),
                        value_in(row, sizes, header)});
            if (!reading.standard_error && !reading.sample_size && errors.size() + sizes.size() > 0)
                refuse(name, " in line ", row.line,
                       " lacks the standard error or sample size that its column has: give it one, "
                       "or do without all by ",
                       option_, " ", name, errors.empty() ? "_n" : "_se", "=none");
        }
        notices.push_back(
            join("took ", readings.size() - before,
                 readings.size() == before + 1 ? " value of " : " values of ", name, " from ",
                 sum_text(values, header),
                 errors.empty() ? "" : ", with standard errors from " + sum_text(errors, header),
                 sizes.empty() ? "" : ", with sample sizes from " + sum_text(sizes, header)));
    }

    std::span<const std::string_view> names_;
    std::string option_;
    std::map<std::string, std::string> sums_;
    std::set<std::size_t> mapped_;  // the table's columns that the user named
    std::set<std::size_t> used_;
};

}  // namespace padi::detail::weather
