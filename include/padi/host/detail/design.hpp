#pragma once

#include <padi/host/detail/settings.hpp>
#include <padi/report/experiment.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// From a host's arguments to an experiment's design.
namespace padi::host {

using scenarios::Design;

/// The items of a list, or else the value alone.
inline std::span<const Value> items_of(const Value& value) {
    if (value.kind == Value::Kind::none) return {};
    return value.kind == Value::Kind::list ? std::span{value.items} : std::span{&value, 1};
}

/// A key's name, or a named range: its two ends, and perhaps the word "log".
inline std::string varied_key(const Value& item, const Wording& wording) {
    if (item.name.empty() && is_text(item)) return item.text;
    if (!item.name.empty() && item.kind == Value::Kind::none) return item.name;
    const std::vector<Value>& parts = item.items;
    const bool is_range = item.kind == Value::Kind::list &&
                          (parts.size() == 2 || (parts.size() == 3 && parts[2].text == "log"));
    if (item.name.empty() || !is_range) {
        refuse("vary has ", shown(item), item.name.empty() ? "" : " for " + item.name,
               ": give keys, or keys with ranges as ",
               wording.range(item.name.empty() ? "KEY" : item.name, "LOW", "HIGH"));
    }
    return join(item.name, "=", parts[0].text, ":", parts[1].text, parts.size() == 3 ? ":log" : "");
}

inline std::vector<std::string> varied_keys(const Arguments& arguments) {
    const Value& vary = arguments["vary"];
    std::vector<std::string> keys;
    if (vary.kind == Value::Kind::text) return {vary.text};
    if (arguments.has("vary") && vary.kind != Value::Kind::table && vary.kind != Value::Kind::list)
        refuse_value("vary", vary, "keys, or keys with ranges");
    keys.reserve(vary.items.size());
    for (const Value& item : vary.items) keys.push_back(varied_key(item, arguments.wording));
    return keys;
}

/// The scenario holds any data frames among the values.
inline std::vector<scenarios::Across> compared_keys(const Value& across, Scenario& scenario) {
    if (across.kind != Value::Kind::table)
        refuse_value("across", across, "keys, each with a list of the values to compare");
    std::vector<scenarios::Across> keys;
    for (const Value& key : across.items) {
        scenarios::Across& values = keys.emplace_back(scenarios::Across{key.name, {}});
        for (const Value& value : items_of(key))
            values.values.push_back(setting_text(scenario, key.name, value));
    }
    return keys;
}

/// Two years far apart might mean those or all between them, so each year must be there.
inline std::string years_text(const Value& years) {
    if (years.kind == Value::Kind::none || years.kind == Value::Kind::text) return years.text;
    std::vector<double> all;
    for (const Value& year : items_of(years)) all.push_back(number_in(year, "years", {1000, 9980}));
    if (all.empty() || std::ranges::adjacent_find(all, [](double year, double next) {
                           return next != year + 1;
                       }) != all.end())
        refuse_value("years", years, "a range of years, with none left out");
    return join(all.front(), ":", all.back());
}

inline scenarios::ObservedTable observed_table(const Arguments& arguments, std::string_view name) {
    const Value& table = arguments[name];
    if (table.kind == Value::Kind::frame) return {join("the data frame ", name), table.text};
    if (!is_text(table)) refuse_value(name, table, "a file's name or a data frame");
    return {arguments.path(name)};
}

inline scenarios::FitDesign fit_design(const Arguments& arguments) {
    scenarios::FitDesign fit{.observed = observed_table(arguments, "observed"),
                             .fit_until = arguments.day("fit_until"),
                             .particles = arguments.whole("particles", {10, 1e5}),
                             .runs = arguments.whole("runs", {40, 1e8})};
    if (arguments.has("check")) fit.check = observed_table(arguments, "check");
    fit.reading.date_format = arguments.text("date_format");
    fit.reading.site = arguments["site"].kind == Value::Kind::number ? arguments["site"].text
                                                                     : arguments.text("site");
    const Value& columns = arguments["columns"];
    if (arguments.has("columns") &&
        (columns.kind != Value::Kind::table || !std::ranges::all_of(columns.items, is_text)))
        refuse_value("columns", columns,
                     "padi's columns by name, each with a column or a sum as text");
    for (const Value& item : columns.items)
        fit.reading.columns.push_back(join(item.name, "=", item.text));
    return fit;
}

inline Design design_of(Design::Kind kind, const Arguments& arguments, Scenario& scenario) {
    Design design{.kind = kind,
                  .replicates = arguments.whole("replicates", {1, 1e9}),
                  .precision = arguments.number("precision", {1e-9, 1}),
                  .output = arguments.text("output"),
                  .method = arguments.text("method"),
                  .vary = varied_keys(arguments),
                  .samples = arguments.whole("samples", {1, 1e9}),
                  .years = years_text(arguments["years"])};
    if (kind == Design::Kind::ensemble && arguments.has("precision") != arguments.has("output"))
        refuse("an ensemble takes precision and output together, or neither");
    if (kind == Design::Kind::sensitivity && design.vary.empty())
        refuse("a sensitivity analysis needs keys to vary: give vary");
    if (kind == Design::Kind::contrast)
        design.across = compared_keys(arguments["across"], scenario);
    if (kind == Design::Kind::fit) design.fit = fit_design(arguments);
    return design;
}

}  // namespace padi::host
