#pragma once

#include <padi/report/detail/json.hpp>
#include <padi/report/figures.hpp>
#include <padi/report/page_parts.hpp>  // made from the folder page/ by CMake
#include <padi/version.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <ios>
#include <ostream>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// Builds report.html, a single page that needs no network. Headlines, notes and figures each
/// appear in the order in which they were added. All text is treated as plain text, so it may be a
/// user's.
class Report {
public:
    /// `scenario` is the text of run.toml.
    Report(std::string_view title, std::string_view subtitle, std::string_view scenario) {
        page_["title"] = json_text(title);
        page_["subtitle"] = json_text(subtitle);
        page_["version"] = detail::join(version, ", stream version ", stream_version);
        page_["repeat"]["scenario"] = json_text(scenario);
        for (const char* list : {"headlines", "notes", "footnotes", "figures"})
            page_[list] = Json::array();
    }

    /// A large number at the top, with a few words under it.
    void headline(std::string_view label, std::string_view value, std::string_view remark = {}) {
        Json& headline = page_["headlines"].emplace_back();
        headline["label"] = json_text(label);
        headline["value"] = json_text(value);
        headline["remark"] = json_text(remark);
    }

    /// Something that the reader must know, shown before the figures.
    void note(std::string_view text) { page_["notes"].push_back(json_text(text)); }

    /// A routine remark, shown after the figures.
    void footnote(std::string_view text) { page_["footnotes"].push_back(json_text(text)); }

    void timeline(const Timeline& days) {
        Json& json = page_["timeline"];
        json["firstDay"] = days.first_day;
        json["firstDate"] = days.first_date;
        json["sprays"] = json_numbers(days.sprays);
        json["events"] = json_list(days.events, [](const Timeline::Event& event) {
            return Json{{"name", event.name}, {"day", event.day}};
        });
    }

    void add(const Curves& figure) {
        Json& json = add_figure("curves", figure);
        json["series"] = series_json(figure.series);
        json["logX"] = figure.log_x;
        json["logY"] = figure.log_y;
        json["byDay"] = figure.by_day;
        if (figure.by_year) json["byYear"] = true;
    }

    void add(const Histogram& figure) {
        const auto [edges, counts] = bins_of(figure.values);
        Json& json = add_figure("histogram", figure);
        json["edges"] = json_numbers(edges);
        json["counts"] = json_numbers(counts);
    }

    void add(const Bars& figure) {
        Json& json = add_figure("bars", figure);
        json["labels"] = json_list(figure.labels, json_text);
        json["groups"] = json_list(figure.groups, [](const Bars::Group& group) {
            Json bars = with_intervals(group);
            bars["values"] = json_numbers(group.values);
            return bars;
        });
    }

    void add(const HeatMap& figure) {
        Json& json = add_figure("heatMap", figure);
        json["valueLabel"] = json_text(figure.value_label);
        json["x"] = json_numbers(figure.x);
        json["yEdges"] = json_numbers(figure.y_edges);
        json["values"] = json_list(figure.values, json_numbers);
        json["logColours"] = figure.log_colours;
        json["series"] = series_json(figure.series);
    }

    /// The map and the day slider of an aphid run. The curves then follow the slider.
    void map(Json field) { page_["field"] = std::move(field); }

    /// Sets the `command` that repeats the work, in a front's own terms. `typed` is what the user
    /// actually typed, if that differs.
    void repeat(std::string_view command, std::string_view remark = {},
                std::string_view typed = {}) {
        page_["repeat"]["command"] = json_text(command);
        page_["repeat"]["remark"] = json_text(remark);
        if (!typed.empty()) page_["typed"] = json_text(typed);
    }

    /// Throws std::ios_base::failure if the stream fails.
    void write(std::ostream& out) const {
        for (const std::string_view part : page_before_data) out << part;
        write_json(out, page_);
        for (const std::string_view part : page_after_data) out << part;
        if (!out.flush()) throw std::ios_base::failure{"the stream failed while padi wrote to it"};
    }

private:
    template <class Figure>
    Json& add_figure(const char* kind, const Figure& figure) {
        Json& json = page_["figures"].emplace_back();
        json["kind"] = kind;
        json["title"] = json_text(figure.title);
        json["caption"] = json_text(figure.caption);
        json["xLabel"] = json_text(figure.x_label);
        if constexpr (requires { figure.y_label; }) json["yLabel"] = json_text(figure.y_label);
        if constexpr (requires { figure.wide; }) json["wide"] = figure.wide;
        return json;
    }

    static Json with_intervals(const auto& values) {
        Json json;
        json["name"] = json_text(values.name);
        json["low"] = json_numbers(values.low);
        json["high"] = json_numbers(values.high);
        return json;
    }

    static Json series_json(const std::vector<Series>& all) {
        constexpr std::array styles{"line", "dashed", "points", "linePoints", "columns"};
        return json_list(all, [&](const Series& series) {
            Json json = with_intervals(series);
            json["x"] = json_numbers(series.x);
            json["y"] = json_numbers(series.y);
            json["style"] = styles.at(static_cast<std::size_t>(series.style));
            json["colour"] = series.colour.value_or(static_cast<int>(&series - all.data()));
            return json;
        });
    }

    /// The smallest number that is at least `width` and is 1, 2 or 5 times a power of ten.
    static double round_width(double width) {
        const double power = std::pow(10, std::floor(std::log10(width)));
        for (const double factor : {1, 2, 5}) {
            if (factor * power >= width) return factor * power;
        }
        return 10 * power;
    }

    /// A histogram's edges and counts.
    static std::array<std::vector<double>, 2> bins_of(std::vector<double> values) {
        std::erase_if(values, [](double value) { return !std::isfinite(value); });
        if (values.empty()) return {};
        const double least = std::ranges::min(values);
        const double most = std::ranges::max(values);
        const bool whole = std::ranges::all_of(values, [](double v) { return v == std::floor(v); });
        const double bins = std::clamp(2 * std::sqrt(static_cast<double>(values.size())), 6., 60.);
        const double narrowest = std::max(whole ? 1 : 1e-300, 1e-6 * std::abs(most));
        const double width = round_width(std::max((most - least) / bins, narrowest));
        // A bin that holds a single whole number is centred on that number.
        const double first = whole && width == 1 ? least - 0.5 : std::floor(least / width) * width;
        const auto bin = [&](double value) {
            return static_cast<std::size_t>(std::max(0.0, (value - first) / width));
        };
        std::vector<double> counts(bin(most) + 1);
        for (const double value : values) ++counts[bin(value)];
        std::vector<double> edges;
        for (std::size_t i = 0; i <= counts.size(); ++i)
            edges.push_back(first + static_cast<double>(i) * width);
        return {edges, counts};
    }

    Json page_;
};

}  // namespace padi::scenarios
