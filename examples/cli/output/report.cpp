#include "report.hpp"

#include "page.hpp"

#include <padi/detail/text.hpp>
#include <padi/version.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <sstream>

namespace padi::cli {
namespace {

template <class Figure>
Json figure_json(std::string_view kind, const Figure& figure) {
    Json json;
    json.set("kind", Json::text(kind))
        .set("title", Json::text(figure.title))
        .set("caption", Json::text(figure.caption))
        .set("xLabel", Json::text(figure.x_label));
    if constexpr (requires { figure.y_label; }) json.set("yLabel", Json::text(figure.y_label));
    if constexpr (requires { figure.wide; }) json.set("wide", Json::boolean(figure.wide));
    return json;
}

Json series_json(const std::vector<Series>& all) {
    constexpr std::array styles{"line", "dashed", "points", "linePoints", "columns"};
    std::vector<Json> list;
    for (const Series& series : all) {
        const int place = static_cast<int>(list.size());
        list.emplace_back()
            .set("name", Json::text(series.name))
            .set("x", Json::numbers(series.x))
            .set("y", Json::numbers(series.y))
            .set("low", Json::numbers(series.low))
            .set("high", Json::numbers(series.high))
            .set("style", Json::text(styles.at(static_cast<std::size_t>(series.style))))
            .set("colour", Json::number(series.colour.value_or(place)));
    }
    return Json::list(list);
}

/// The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least `width`.
double round_width(double width) {
    const double power = std::pow(10, std::floor(std::log10(width)));
    for (const double factor : {1, 2, 5}) {
        if (factor * power >= width) return factor * power;
    }
    return 10 * power;
}

}  // namespace

std::string shell_command(std::string_view program, const std::vector<std::string>& arguments) {
    constexpr std::string_view plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%";
    std::string command{program};
    for (const std::string& word : arguments) {
        if (!word.empty() && word[0] != '=' && word.find_first_not_of(plain) == std::string::npos) {
            command += ' ' + word;
            continue;
        }
        command += " '";
        for (const char c : word) command += c == '\'' ? std::string{R"('\'')"} : std::string{c};
        command += '\'';
    }
    return command;
}

std::string readable(double value) {
    const bool whole = (value == std::floor(value) || std::abs(value) >= 1000);
    std::array<char, 32> digits{};
    if (!whole || std::abs(value) >= 1e18) {
        std::snprintf(digits.data(), digits.size(), "%.4g", value);
        return digits.data();
    }
    std::string text = detail::to_text(std::llround(std::abs(value)));
    for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, 1, ',');
    return value < 0 ? '-' + text : text;
}

Report::Report(std::string_view title, std::string_view subtitle) {
    page_.set("title", Json::text(title))
        .set("subtitle", Json::text(subtitle))
        .set("version", Json::text(detail::join(version, ", stream version ", stream_version)));
}

void Report::headline(std::string_view label, std::string_view value, std::string_view remark) {
    headlines_.emplace_back()
        .set("label", Json::text(label))
        .set("value", Json::text(value))
        .set("remark", Json::text(remark));
}

void Report::note(std::string_view text) {
    notes_.emplace_back(text);
}

void Report::add(const Curves& figure) {
    figures_.emplace_back(figure_json("curves", figure))
        .set("series", series_json(figure.series))
        .set("logX", Json::boolean(figure.log_x))
        .set("logY", Json::boolean(figure.log_y));
}

void Report::add(const Histogram& figure) {
    std::vector<double> values = figure.values;
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    std::vector<double> edges;
    std::vector<double> counts;
    if (!values.empty()) {
        const double least = *std::min_element(values.begin(), values.end());
        const double most = *std::max_element(values.begin(), values.end());
        const bool whole =
            std::all_of(values.begin(), values.end(), [](double v) { return v == std::floor(v); });
        const double bins = std::clamp(2 * std::sqrt(static_cast<double>(values.size())), 6., 60.);
        const double narrowest = std::max(whole ? 1 : 1e-300, 1e-6 * std::abs(most));
        const double width = round_width(std::max((most - least) / bins, narrowest));
        // Bins of one whole number each are centred on it.
        const double first = whole && width == 1 ? least - 0.5 : std::floor(least / width) * width;
        const auto bin = [&](double value) {
            return static_cast<std::size_t>(std::max(0.0, (value - first) / width));
        };
        counts.resize(bin(most) + 1);
        for (const double value : values) ++counts[bin(value)];
        for (std::size_t i = 0; i <= counts.size(); ++i) {
            edges.push_back(first + static_cast<double>(i) * width);
        }
    }
    figures_.emplace_back(figure_json("histogram", figure))
        .set("edges", Json::numbers(edges))
        .set("counts", Json::numbers(counts));
}

void Report::add(const Bars& figure) {
    std::vector<Json> groups;
    for (const Bars::Group& group : figure.groups) {
        groups.emplace_back()
            .set("name", Json::text(group.name))
            .set("values", Json::numbers(group.values))
            .set("low", Json::numbers(group.low))
            .set("high", Json::numbers(group.high));
    }
    figures_.emplace_back(figure_json("bars", figure))
        .set("labels", Json::texts(figure.labels))
        .set("groups", Json::list(groups));
}

void Report::add(const HeatMap& figure) {
    std::vector<Json> columns(figure.values.size());
    std::transform(figure.values.begin(), figure.values.end(), columns.begin(), Json::numbers);
    figures_.emplace_back(figure_json("heatMap", figure))
        .set("valueLabel", Json::text(figure.value_label))
        .set("x", Json::numbers(figure.x))
        .set("yEdges", Json::numbers(figure.y_edges))
        .set("values", Json::list(columns))
        .set("logColours", Json::boolean(figure.log_colours))
        .set("series", series_json(figure.series));
}

void Report::repeat(std::string_view command, std::string_view scenario, std::string_view remark) {
    page_.set("repeat", Json{}
                            .set("command", Json::text(command))
                            .set("scenario", Json::text(scenario))
                            .set("remark", Json::text(remark)));
}

void Report::write(std::ostream& out) const {
    Json page = page_;
    page.set("headlines", Json::list(headlines_))
        .set("notes", Json::texts(notes_))
        .set("figures", Json::list(figures_));
    out << page_before_data();
    page.write(out);
    out << page_after_data();
}

std::string Report::html() const {
    std::ostringstream out;
    out.exceptions(std::ios::badbit);
    write(out);
    return out.str();
}

}  // namespace padi::cli
