#pragma once

#include <padi/detail/decode.hpp>
#include <padi/io/checkpoint.hpp>
#include <padi/scenario/detail/parse_toml.hpp>
#include <padi/scenario/detail/read_site.hpp>
#include <padi/scenario/detail/read_value.hpp>
#include <padi/scenario/keys.hpp>
#include <padi/scenario/presets.hpp>
#include <padi/version.hpp>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

// Reads a scenario from TOML. A refusal throws InvalidInput, which names the key, the value and
// what is allowed.
namespace padi::scenarios {

/// Walks TOML tables, and hands each value to its key.
class TableReader {
public:
    TableReader(Settings& scenario, Source source) : scenario_{scenario}, source_{source} {}

    void read(const std::string& name, const toml::node& node) {
        line_ = node.source().begin.line;
        const bool open = source_ == Source::caller || key_in_file(name) == name;
        const toml::table* table = node.as_table();
        if (const auto key = open ? find_key(scenario_, name) : std::nullopt) {
            key->visit([&](auto& value) { read_value(*key, node, value); });
            if (source_ == Source::file && scenario_.source_of(name) == source_)
                refuse(name, " is set twice");
            scenario_.sources[name] = source_;
            if (key->is(scenario_.preset)) load_preset();
        } else if (table && (!table->empty() || names_a_table(name))) {
            for (const auto& [part, value] : *table) {
                read(join(name, name.empty() ? "" : ".", part.str()), value);
            }
            if (name == "spray_rule") scenario_.has_spray_rule = true;
        } else {
            refuse_unknown_key(scenario_, name);
        }
    }

    /// The line of the value that was read last.
    std::uint32_t line() const { return line_; }

private:
    /// Gives the preset's values to the keys that the user has not set, after removing the values
    /// of any earlier preset.
    void load_preset() {
        const Settings defaults;
        for (const Setting& key : keys_of(scenario_)) {
            if (scenario_.source_of(key.name) != Source::preset) continue;
            key.assign(known_key(defaults, key.name));
            scenario_.sources.erase(std::string{key.name});
        }
        if (!scenario_.given("season.start")) scenario_.start = defaults.start;
        for (const PresetValue& value : values_of(scenario_.preset)) {
            if (scenario_.given(value.key)) continue;
            TableReader{scenario_, Source::preset}.read(
                "", parse_toml(join(value.key, " = ", value.toml)));
        }
    }

    bool names_a_table(const std::string& name) const {
        return name.empty() || std::ranges::any_of(keys_of(scenario_), [&](const Key& key) {
                   return key.name.starts_with(name + '.');
               });
    }

    Settings& scenario_;
    Source source_;
    std::uint32_t line_ = 0;
};

/// Reads and removes the [versions] table of a run.toml, which describes the padi that wrote it.
inline void read_versions(toml::table& toml, Settings& scenario) {
    const toml::node* node = toml.get("versions");
    if (!node) return;
    if (!node->is_table()) refuse_value({"versions", {}, ""}, *node, "a table");
    for (const auto& [name, value] : *node->as_table()) {
        int number = 0;
        if (name == "format") {
            read_value({"versions.format", {1, scenario_format}, ""}, value, number);
        } else if (name == "stream") {
            read_value({"versions.stream", {0, 1e9}, ""}, value, number);
            if (number == stream_version) continue;
            scenario.notices.push_back(join("this run was made with stream version ", number,
                                            ", and this padi has ", stream_version,
                                            ": the same seed now gives other draws"));
        } else if (name != "padi") {
            refuse("unknown key versions.", name.str());
        }
    }
    toml.erase("versions");
    scenario.is_run_toml = true;
}

/// Reads settings from the bytes of a TOML file. The file's `name` starts each message, and
/// relative paths are resolved from its folder.
inline Settings parse_settings(std::string_view bytes, const std::filesystem::path& name,
                               const Wording& wording) {
    if (bytes.starts_with(detail::checkpoint_magic)) {
        refuse(name.string(), " is a checkpoint: use ", wording.option("resume"));
    }
    Settings scenario;
    scenario.wording = wording;
    TableReader reader{scenario, Source::file};
    try {
        toml::table toml = parse_toml(detail::decode(bytes));
        read_versions(toml, scenario);
        reader.read("", toml);
    } catch (const InvalidInput& refusal) {
        refuse(name.string(), ": ", reader.line() > 0 ? join("line ", reader.line(), ": ") : "",
               refusal.what(),
               name.extension() == ".csv"
                   ? "\nA weather file goes after " + wording.name("weather.file") + "."
                   : "");
    }
    if (scenario.sources.empty()) {
        scenario.notices.push_back(name.string() + " sets nothing, so the defaults are used");
    }
    scenario.for_each_path([&](std::filesystem::path& path) {
        // A scenario written on Windows may separate folders with backslashes.
        std::string text = path.string();
        std::replace(text.begin(), text.end(), '\\', '/');
        path = name.parent_path() / text;
    });
    follow_preset(scenario);
    if (const Date* date = std::get_if<Date>(&scenario.start)) scenario.start_in_file = *date;
    return scenario;
}

/// Parses the `text` given for a key, which is a TOML value or a bare word, into a table with the
/// single entry "value". A key that holds text or a file's name takes the text literally, unless it
/// is in quotes or is a list or table in place of a file.
inline toml::table parse_value(const std::optional<Setting>& key, std::string_view text) {
    const bool files = key && (std::holds_alternative<Paths*>(key->member) ||
                               std::holds_alternative<TrapValue*>(key->member) ||
                               std::holds_alternative<OutlineValue*>(key->member));
    const bool words = files || (key && std::holds_alternative<std::string*>(key->member));
    if (!words || text.starts_with('"') || text.starts_with('\'') ||
        (files && (text.starts_with('[') || text.starts_with('{')))) {
        try {
            toml::table table = parse_toml("value = " + detail::decode(text));
            if (table.size() == 1) return table;
        } catch (const InvalidInput&) {
            // TOML refuses 08 and .5, which scripts write. A seed too large for TOML stays as text.
            if (const auto whole = parse_number<std::int64_t>(text))
                return toml::table{{"value", *whole}};
            const auto real = parse_number<double>(text);
            if (real && std::abs(*real) < 0x1p63) return toml::table{{"value", *real}};
        }
    }
    return toml::table{{"value", text}};
}

}  // namespace padi::scenarios
