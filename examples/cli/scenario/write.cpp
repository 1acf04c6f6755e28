#include "write.hpp"

#include "keys.hpp"
#include "values.hpp"

#include <padi/detail/decode.hpp>
#include <padi/version.hpp>

#include <algorithm>
#include <cctype>
#include <limits>
#include <vector>

namespace padi::cli {
namespace {

using detail::join;

template <class Number>
std::string toml_of(Number value) requires std::is_arithmetic_v<Number> {
    return detail::to_text(value);
}

std::string toml_of(std::uint64_t seed) {
    const bool fits = seed <= std::uint64_t{std::numeric_limits<std::int64_t>::max()};
    return fits ? join(seed) : join("\"", seed, "\"");
}

std::string toml_of(const std::string& text) {
    if (text.empty()) return "";
    std::ostringstream out;
    out << toml::toml_formatter{toml::value<std::string>{detail::decode(text)},
                                toml::format_flags::allow_unicode_strings};
    return out.str();
}

std::string toml_of(const std::filesystem::path& path) {
    return toml_of(path.string());
}
std::string toml_of(const Word& word) {
    return toml_of(word.text);
}
std::string toml_of(Edges edges) {
    return join("\"", detail::edges_names.at(static_cast<std::size_t>(edges)), "\"");
}
std::string toml_of(Date date) {
    return detail::iso_text(date);
}
std::string toml_of(const Curve::Point& point) {
    return join("[", point.temperature, ", ", point.value, "]");
}
std::string toml_of(const ScheduledSpray& scheduled);

/// Ten numbers, or one table, to a line.
template <class T>
std::string toml_of(const std::vector<T>& values) {
    const std::size_t per_line = std::is_same_v<T, ScheduledSpray> ? 1 : 10;
    std::string text;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const bool new_line = values.size() > per_line && i % per_line == 0;
        text += i == 0 ? "[" : ",";
        if (new_line || i > 0) text += new_line ? "\n  " : " ";
        text += toml_of(values[i]);
    }
    return values.empty() ? "" : text + "]";
}

std::string toml_of(const Curve& curve) {
    const auto& points = curve.points();
    return points.size() == 1 ? toml_of(points.front().value) : toml_of(points);
}

template <class T>
std::string toml_of(const std::optional<T>& value) {
    return value ? toml_of(*value) : "";
}

template <class... Either>
std::string toml_of(const std::variant<Either...>& value) {
    return std::visit([](const auto& held) { return toml_of(held); }, value);
}

std::string toml_of(const ScheduledSpray& scheduled) {
    const Spray& spray = scheduled.spray;
    std::string text =
        join("{day = ", toml_of(scheduled.day), ", kill = ", spray.kill, ", days = ", spray.days);
    if (const std::optional<Area>& area = spray.area) {
        text += ", area = " + toml_of(std::vector{area->x0, area->y0, area->x1, area->y1});
    }
    return text + "}";
}

template <class T>
std::string allowed_for(const Key& key, const T& value) {
    if constexpr (std::is_same_v<T, Word>) {
        return comma_list(value.allowed);
    } else if constexpr (std::is_same_v<T, Edges>) {
        return comma_list(detail::edges_names);
    } else if constexpr (std::is_same_v<T, std::uint64_t>) {
        return "0 to 2^64 - 1";
    } else if constexpr (std::is_same_v<T, Curve> || std::is_same_v<T, std::optional<Curve>>) {
        return key.range.text() + ", or a curve of [temperature, value] points";
    } else {
        return key.range.low < key.range.high ? key.range.text() : "";
    }
}

/// A key, all in text.
struct Entry {
    std::string key;
    std::string table;
    std::string name;  ///< within its table
    std::string value;
    std::string meaning;
    std::string allowed;
    bool in_effect;
};

/// The keys of the scenario's model, table by table.
std::vector<Entry> entries_of(const Scenario& scenario) {
    std::vector<Entry> entries;
    for_each_scenario_key(scenario, [&](const Key& key, const auto& value) {
        if (!in_model(scenario, key.name)) return;
        const std::size_t dot = key.name.rfind('.');
        const std::string table{dot == std::string_view::npos ? "" : key.name.substr(0, dot)};
        const auto last_of_table = std::find_if(entries.rbegin(), entries.rend(),
                                                [&](const Entry& e) { return e.table == table; });
        entries.insert(
            last_of_table == entries.rend() ? entries.end() : last_of_table.base(),
            {std::string{key.name}, table, std::string{key.name.substr(dot + 1)}, toml_of(value),
             std::string{key.meaning}, allowed_for(key, value), !overruled_by(scenario, key.name)});
    });
    return entries;
}

/// Starts the entry's table, unless `table` is that already.
std::string heading(const Entry& entry, std::string& table) {
    return std::exchange(table, entry.table) == entry.table ? "" : "\n[" + table + "]\n";
}

std::string as_comment(std::string_view text) {
    std::string comment = "# ";
    for (const char c : detail::decode(text)) {
        const bool control = static_cast<unsigned char>(c) < ' ' || c == '\x7F';
        comment += c == '\n' ? "\n# " : std::string{control ? ' ' : c};
    }
    return comment + '\n';
}

}  // namespace

std::string value_text(const Scenario& scenario, std::string_view key) {
    std::string text;
    visit_key(scenario, key, [&](const Key&, const auto& value) { text = toml_of(value); });
    return text;
}

std::vector<Override> reader_settings(const WeatherOptions& options) {
    std::vector<Override> settings;
    detail::for_each_key(options, [&]<class T>(const Key& key, const T& value) {
        if (value != T{}) settings.push_back({std::string{key.name}, toml_of(value)});
    });
    return settings;
}

std::string commented_toml(const Scenario& scenario) {
    std::string text =
        "# A padi scenario. Every key may be left out. Run it with: padi run FILE\n\n";
    std::string table;
    for (const Entry& entry : entries_of(scenario)) {
        text += heading(entry, table);
        text +=
            as_comment(entry.meaning + (entry.allowed.empty() ? "" : " (" + entry.allowed + ")"));
        const std::string line = entry.name + " = " + (entry.value.empty() ? "..." : entry.value);
        text += entry.in_effect && !entry.value.empty() ? line + '\n' : as_comment(line);
    }
    return text;
}

std::string run_toml(const Scenario& scenario, std::string_view remark) {
    std::string text = join(run_toml_opening, "\n", as_comment(remark));
    if (!scenario.weather_file.empty()) {
        text += as_comment("Its temperatures were read from " +
                           toml_of(scenario.weather_file.filename()));
    }
    std::string table;
    for (const Entry& entry : entries_of(scenario)) {
        if (!entry.in_effect || entry.value.empty()) continue;
        text += join(heading(entry, table), entry.name, " = ", entry.value, "\n");
    }
    return text + join("\n[versions]\npadi = \"", version, "\"\nformat = ", scenario_format,
                       "\nstream = ", stream_version, "\n");
}

std::string markdown_table(const Scenario& scenario) {
    std::string text = "| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n";
    for (const Entry& entry : entries_of(scenario)) {
        text +=
            join("| `", entry.key, "` | ", entry.value.empty() ? "none" : "`" + entry.value + "`",
                 " | ", entry.allowed, " | ", entry.meaning, " |\n");
    }
    return text;
}

}  // namespace padi::cli
