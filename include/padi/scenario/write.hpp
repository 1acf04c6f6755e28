#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/format.hpp>
#include <padi/scenario/keys.hpp>
#include <padi/scenario/presets.hpp>
#include <padi/version.hpp>

#include <toml++/toml.h>

#include <algorithm>
#include <limits>
#include <map>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace padi::scenarios {

// Each `toml_of` returns a value as TOML, or an empty string for a key that has no value.

template <class Number>
std::string toml_of(Number value) requires std::is_arithmetic_v<Number> {
    return detail::to_text(value);
}

inline std::string toml_of(std::uint64_t seed) {
    const bool fits = seed <= std::uint64_t{std::numeric_limits<std::int64_t>::max()};
    return fits ? join(seed) : join("\"", seed, "\"");
}

inline std::string toml_of(const std::string& text) {
    if (text.empty()) return "";
    std::ostringstream out;
    out << toml::toml_formatter{toml::value<std::string>{detail::decode(text)},
                                toml::format_flags::allow_unicode_strings};
    return out.str();
}

inline std::string toml_of(const std::filesystem::path& path) {
    return toml_of(path.string());
}
template <class Choice>
requires std::is_enum_v<Choice> std::string toml_of(Choice choice) {
    return join("\"", word_for(choice), "\"");
}
inline std::string toml_of(Date date) {
    return detail::iso_text(date);
}
inline std::string toml_of(const Curve::Point& point) {
    return join("[", point.temperature, ", ", point.value, "]");
}
inline std::string toml_of(const TrapSample& sample) {
    return join("[", toml_of(sample.date), ", ", sample.count ? toml_of(*sample.count) : "nan",
                "]");
}
inline std::string toml_of(Typical) {
    return R"("typical")";
}
inline std::string toml_of(std::monostate) {
    return "";
}
inline std::string toml_of(Vertex vertex) {
    return join("[", vertex.x, ", ", vertex.y, "]");
}
inline std::string toml_of(const ScheduledSpray& scheduled);
inline std::string toml_of(const ScenarioZone& given);

/// Writes a list with ten numbers, five samples or vertices, or one table to a line.
template <class T>
std::string toml_of(const std::vector<T>& values) {
    constexpr bool tables = std::is_same_v<T, ScheduledSpray> || std::is_same_v<T, ScenarioZone>;
    constexpr bool pairs = std::is_same_v<T, TrapSample> || std::is_same_v<T, Vertex>;
    const std::size_t per_line = tables ? 1 : pairs ? 5 : 10;
    std::string text;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const bool new_line = values.size() > per_line && i % per_line == 0;
        text += i == 0 ? "[" : ",";
        if (new_line || i > 0) text += new_line ? "\n  " : " ";
        text += toml_of(values[i]);
    }
    return values.empty() ? "" : text + "]";
}

inline std::string toml_of(const Curve& curve) {
    const auto& points = curve.points();
    return points.size() == 1 ? toml_of(points.front().value) : toml_of(points);
}

inline std::string toml_of(const Area& area) {
    return toml_of(std::vector{area.x0, area.y0, area.x1, area.y1});
}

/// A zone's grid as run lengths. `cells` has a value for each block, which is non-zero inside the
/// zone.
inline std::string grid_toml(const auto& cells, std::int64_t columns, std::string_view block) {
    std::vector<std::int64_t> runs{0};
    for (const auto cell : cells) {
        if ((cell != 0) != (runs.size() % 2 == 0)) runs.push_back(0);
        ++runs.back();
    }
    return join("{block = ", block, ", columns = ", columns, ", runs = ", toml_of(runs), "}");
}

inline std::string toml_of(const Grid& grid) {
    return grid_toml(grid.values(), grid.columns(), toml_of(grid.block()));
}

inline std::string toml_of(const Outline& outline) {
    return join("{", outline.epsg == 0 ? "" : join("system = \"EPSG:", outline.epsg, "\", "),
                "polygons = ", toml_of(outline.polygons), "}");
}

inline std::string toml_of(const Paths& paths) {
    return paths.size() == 1 ? toml_of(paths.front()) : toml_of<std::filesystem::path>(paths);
}

template <class... Either>
std::string toml_of(const std::variant<Either...>& value) {
    return std::visit([](const auto& held) { return toml_of(held); }, value);
}

template <class T>
std::string toml_of(const std::optional<T>& value) {
    return value ? toml_of(*value) : "";
}

/// A further entry of an inline table, or nothing if it has no value.
inline std::string entry(std::string_view name, const auto& value) {
    const std::string text = toml_of(value);
    return text.empty() ? "" : join(", ", name, " = ", text);
}

inline std::string toml_of(const ScheduledSpray& scheduled) {
    const Spray& spray = scheduled.spray;
    return join("{day = ", toml_of(scheduled.day), entry("kill", spray.kill),
                entry("days", spray.days), entry("area", spray.area), entry("zone", spray.zone),
                "}");
}

inline std::string toml_of(const ScenarioZone& given) {
    const Zone& zone = given.zone;
    std::string text = join("{name = ", toml_of(zone.name),
                            ", crop = ", zone.crop ? "true" : "false", entry("area", zone.area));
    detail::for_each_key(zone, [&](const Key& key, const auto& value) {
        text += entry(key.name.substr(key.name.find('.') + 1), value);
    });
    return text + entry("feature", given.feature) + entry("polygon", given.polygon) +
           entry("grid", zone.grid) + "}";
}

inline std::string value_text(const Setting& key) {
    return key.visit([](const auto& value) { return toml_of(value); });
}

/// The key's value as written in a file, where a key that the user unset must be "none" so that the
/// preset does not set it again.
inline std::string value_in_file(const Settings& scenario, const Setting& key) {
    const std::string value = value_text(key);
    const bool taken_back =
        scenario.preset != PresetName::none && scenario.source_of(key.name) > Source::preset;
    return value.empty() && taken_back ? R"("none")" : value;
}

/// Says whether the key's value is published, chosen or fitted, if the preset gave that value.
/// Otherwise it is empty.
inline std::string_view origin_of(const Settings& scenario, const Key& key) {
    for (const PresetValue& value : values_of(scenario.preset)) {
        if (value.key == key.name && scenario.source_of(key.name) == Source::preset)
            return value.origin;
    }
    return {};
}

inline std::string allowed_text(const Setting& key) {
    return key.visit([&]<class T>(const T&) -> std::string {
        if constexpr (std::is_enum_v<T>) {
            return detail::comma_list(words_for<T>());
        } else if constexpr (std::is_same_v<T, std::uint64_t>) {
            return "0 to 2^64 - 1";
        } else if constexpr (std::is_same_v<T, Curve> || std::is_same_v<T, std::optional<Curve>>) {
            return join(key.range.text(), ", or a curve of [", key.axis.name, ", value] points");
        } else {
            return key.range.low < key.range.high ? key.range.text() : "";
        }
    });
}

inline std::string_view table_of(const Key& key) {
    const std::size_t dot = key.name.rfind('.');
    return dot == std::string_view::npos ? "" : key.name.substr(0, dot);
}

/// The keys of the scenario's model, table by table.
inline std::vector<Setting> keys_by_table(const Settings& scenario) {
    std::vector<Setting> keys;
    for (const Setting& key : keys_of(scenario)) {
        if (!in_model(scenario, key)) continue;
        const auto last = std::find_if(keys.rbegin(), keys.rend(), [&](const Setting& other) {
            return table_of(other) == table_of(key);
        });
        keys.insert(last == keys.rend() ? keys.end() : last.base(), key);
    }
    return keys;
}

/// The heading of the key's table, or an empty string if `table` is already that table. It updates
/// `table`.
inline std::string heading(const Key& key, std::string_view& table) {
    return std::exchange(table, table_of(key)) == table_of(key) ? "" : join("\n[", table, "]\n");
}

inline std::string line_for(const Key& key, std::string_view value) {
    return join(key.name.substr(key.name.rfind('.') + 1), " = ", value);
}

inline std::string as_comment(std::string_view text) {
    std::string comment = "# ";
    for (const char c : detail::decode(text)) {
        const bool control = static_cast<unsigned char>(c) < ' ' || c == '\x7F';
        comment += c == '\n' ? "\n# " : std::string{control ? ' ' : c};
    }
    return comment + '\n';
}

/// Makes the paths absolute, because a relative path in the printed text would be resolved from
/// wherever the user saves it.
inline Settings with_absolute_paths(Settings scenario) {
    scenario.for_each_path([&](std::filesystem::path& path) {
        if (!scenario.held_files.contains(path)) path = absolute(path);
    });
    return scenario;
}

/// The scenario as a file to edit: each of its model's keys with its meaning and range. Keys
/// without a value or an effect are commented out.
inline std::string commented_toml(const Settings& given) {
    const Settings scenario = with_absolute_paths(given);
    std::string text = "# A padi scenario. Every key may be left out. Run it with: padi run FILE\n";
    if (scenario.preset != PresetName::none) {
        text +=
            "# Unless told otherwise, its season runs from sowing to the next 31 May.\n"
            "# A † marks what was read in an abstract or at second hand.\n";
    }
    text += '\n';
    std::string_view table;
    for (const Setting& key : keys_by_table(scenario)) {
        const std::string allowed = allowed_text(key);
        const std::string value = value_in_file(scenario, key);
        text += heading(key, table);
        text += as_comment(join(key.meaning, allowed.empty() ? "" : " (" + allowed + ")"));
        if (const std::string_view origin = origin_of(scenario, key); !origin.empty())
            text += as_comment(origin);
        const std::string line = line_for(key, value.empty() ? "..." : value);
        // A written value counts as given when the file is read, and a given crop.age would stop
        // padi from working it out. So such keys are commented out unless the user gave them.
        const bool unused =
            overruled_by(scenario, key) || (!key.needs.empty() && !scenario.given(key.name));
        text += value.empty() || unused ? as_comment(line) : line + '\n';
    }
    return text;
}

inline constexpr std::string_view run_toml_opening = "# The settings of a run.\n";
inline constexpr std::string_view usual_remark = "`padi run` on this file repeats it.";

inline Paths file_names(Paths paths) {
    for (std::filesystem::path& path : paths) path = path.filename();
    return paths;
}

/// Whether a key goes into run.toml. A key added after the first release is left out at its
/// default, unless the user gave it and the process that it belongs to is turned on. With a preset,
/// only the keys that the user gave are written.
inline bool is_recorded_in_run(const Settings& scenario, const Setting& key) {
    if (overruled_by(scenario, key)) return false;
    if (scenario.preset != PresetName::none) return scenario.source_of(key.name) > Source::preset;
    if (!key.added_later || !has_default(key)) return true;
    return scenario.given(key.name) && !key.needs.empty() &&
           !has_default(known_key(scenario, key.needs));
}

inline std::string versions_table(std::string_view release = version) {
    return join("\n[versions]\npadi = \"", release, "\"\nformat = ", scenario_format,
                "\nstream = ", stream_version, "\n");
}

/// A run.toml: the settings that have an effect, and the versions. Give it `Plan::standalone()`.
/// `remark` says how to repeat the run.
inline std::string run_toml(const Settings& scenario, std::string_view remark = usual_remark,
                            std::string_view release = version) {
    std::string text = join(run_toml_opening, as_comment(remark));
    if (!scenario.weather_files.empty()) {
        text += as_comment("Its temperatures were read from " +
                           toml_of(file_names(scenario.weather_files)));
    }
    if (!scenario.trap_file.empty())
        text += as_comment("Its catches were read from " + toml_of(scenario.trap_file.filename()));
    std::string_view table;
    for (const Setting& key : keys_by_table(scenario)) {
        const std::string value = value_in_file(scenario, key);
        if (value.empty() || !is_recorded_in_run(scenario, key)) continue;
        text += join(heading(key, table), line_for(key, value), "\n");
    }
    return text + versions_table(release);
}

/// The keys that the user gave, as a file that still follows its preset and reads its data files.
/// `remark` is its opening comment, and each of the `comments` is written above its key.
inline std::string given_toml(const Settings& scenario, std::string_view remark,
                              const std::map<std::string_view, std::string>& comments = {}) {
    std::string text = as_comment(remark);
    std::string_view table;
    for (const Setting& key : keys_by_table(scenario)) {
        const std::string value = value_in_file(scenario, key);
        if (value.empty() || scenario.source_of(key.name) <= Source::preset ||
            overruled_by(scenario, key))
            continue;
        text += heading(key, table);
        if (comments.contains(key.name)) text += as_comment(comments.at(key.name));
        text += line_for(key, value) + '\n';
    }
    return text;
}

/// The values that a preset gave, as a Markdown table for the manual.
inline std::string preset_table(const Settings& scenario) {
    std::string text = "| Key | Value | Origin |\n|---|---|---|\n";
    for (const Setting& key : keys_by_table(scenario)) {
        const std::string_view origin = origin_of(scenario, key);
        if (origin.empty()) continue;
        std::string value = value_text(key);
        std::erase(value, '\n');
        text += join("| `", key.name, "` | `", value, "` | ", origin, " |\n");
    }
    return text;
}

/// The keys of the scenario's model as a Markdown table, or `preset_table` if it has a preset.
inline std::string markdown_table(const Settings& scenario) {
    if (scenario.preset != PresetName::none) return preset_table(scenario);
    std::string text = "| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n";
    for (const Setting& key : keys_by_table(scenario)) {
        const std::string value = value_text(key);
        text += join("| `", key.name, "` | ", value.empty() ? "none" : "`" + value + "`", " | ",
                     allowed_text(key), " | ", key.meaning, " |\n");
    }
    return text;
}

}  // namespace padi::scenarios
