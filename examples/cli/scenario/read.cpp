#include "read.hpp"

#include "idle.hpp"
#include "keys.hpp"
#include "parse_toml.hpp"
#include "values.hpp"
#include "write.hpp"

#include <padi/detail/decode.hpp>
#include <padi/detail/read_file.hpp>
#include <padi/version.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <type_traits>

namespace padi::cli {
namespace {

constexpr std::size_t max_scenario_bytes = std::size_t{1} << 20;

/// Walks TOML tables, and hands each value to its key.
class Reader {
public:
    Reader(Scenario& scenario, Source source) : scenario_{scenario}, source_{source} {}

    void read(const std::string& name, const toml::node& node) {
        line_ = node.source().begin.line;
        const bool open = source_ == Source::command_line || !name.starts_with("spray.");
        const bool known = open && visit_key(scenario_, name, [&](const Key& key, auto& member) {
                               read_value(key, node, member);
                           });
        if (known) {
            if (source_ == Source::file && scenario_.given(name)) {
                throw InvalidInput{name + " is set twice"};
            }
            scenario_.sources[name] = source_;
        } else if (const toml::table* table = node.as_table();
                   table && (!table->empty() || names_a_table(name))) {
            for (const auto& [part, value] : *table) {
                read(detail::join(name, name.empty() ? "" : ".", part.str()), value);
            }
            if (name == "spray_rule") scenario_.sources.emplace("spray_rule", source_);
        } else {
            refuse_unknown_key(scenario_, name);
        }
    }

    /// Of the value that was read last.
    std::uint32_t line() const { return line_; }

private:
    bool names_a_table(const std::string& name) const {
        bool found = name.empty();
        for_each_scenario_key(scenario_, [&](const Key& key, const auto&) {
            found = found || key.name.starts_with(name + '.');
        });
        return found;
    }

    Scenario& scenario_;
    Source source_;
    std::uint32_t line_ = 0;
};

/// Takes out the table that a run.toml has about the padi that wrote it.
void read_versions(toml::table& toml, Scenario& scenario) {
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
            scenario.notices.push_back(detail::join("this run was made with stream version ",
                                                    number, ", and this padi has ", stream_version,
                                                    ": the same seed now gives other draws"));
        } else if (name != "padi") {
            throw InvalidInput{detail::join("unknown key versions.", name.str())};
        }
    }
    toml.erase("versions");
}

bool takes_text(std::string_view name) {
    bool text = false;
    const Scenario any;
    visit_key(any, name, [&]<class T>(const Key&, const T&) {
        text = std::is_same_v<T, std::string> || std::is_same_v<T, std::filesystem::path>;
    });
    return text;
}

/// A table whose one entry, "value", is the override's.
toml::table parse_value(const Override& setting) {
    if (setting.literal && setting.value == "none") return toml::table{{"value", "./none"}};
    const bool quoted = setting.value.starts_with('"') || setting.value.starts_with('\'');
    if (!setting.literal && (quoted || !takes_text(setting.key))) {
        try {
            toml::table table = parse_toml("value = " + detail::decode(setting.value));
            if (table.size() == 1) return table;
        } catch (const InvalidInput&) {
            // Then it is a bare word, which its key takes or refuses.
        }
    }
    return toml::table{{"value", setting.value}};
}

/// A setting without effect is refused, unless what overrules it came from a later source.
void refuse_contradictions(const Scenario& scenario) {
    const Scenario defaults;
    for (const auto& [key, source] : scenario.sources) {
        const std::optional<std::string_view> cause = overruled_by(scenario, key);
        if (!cause) continue;
        if (cause != "model" && scenario.source_of(*cause) > source) continue;
        const bool about_file = key.starts_with("weather.") && key != "weather.temperature";
        if (about_file && scenario.source_of("weather.file") > source) continue;
        // What `padi scenario` prints may stay when the kernel or the weather is changed.
        const bool as_printed = value_text(scenario, key) == value_text(defaults, key);
        if (cause != "model" && key != "weather.temperature" && as_printed) continue;
        if (cause == "model" && !scenario.given("model")) {
            throw InvalidInput{key +
                               R"( does not apply with model = "bydv": add model = "seabass")"};
        }
        if ((about_file && scenario.weather_file.empty()) ||
            (!scenario.given(*cause) && cause->starts_with("weather."))) {
            throw InvalidInput{key + " has no effect without weather.file (--weather FILE)"};
        }
        throw InvalidInput{detail::join(key, " does not apply ", with_setting(scenario, *cause),
                                        ": remove one of the two")};
    }
    const SprayRule& rule = scenario.parameters.spray_rule;
    if ((scenario.given("spray_rule") || rule != SprayRule{}) &&
        !scenario.given("spray_rule.kill")) {
        throw InvalidInput{"spray_rule.kill is missing: the rule needs it, from 0 to 1"};
    }
}

}  // namespace

Scenario parse_scenario(std::string_view bytes, const std::filesystem::path& name) {
    Scenario scenario;
    Reader reader{scenario, Source::file};
    try {
        toml::table toml = parse_toml(detail::decode(bytes));
        read_versions(toml, scenario);
        reader.read("", toml);
    } catch (const InvalidInput& refusal) {
        const std::string line =
            reader.line() > 0 ? detail::join("line ", reader.line(), ": ") : "";
        if (bytes.starts_with("\x89padi"))
            detail::refuse(name.string(), " is a checkpoint: use `padi resume`");
        detail::refuse(name.string(), ": ", line, refusal.what(),
                       name.extension() == ".csv" ? "\nA weather file goes after --weather." : "");
    }
    if (scenario.sources.empty())
        scenario.notices.push_back(name.string() + " sets nothing, so the defaults are used");
    if (!scenario.weather_file.empty()) {
        // A scenario from Windows may part its folders with backslashes.
        std::string path = scenario.weather_file.string();
        std::replace(path.begin(), path.end(), '\\', '/');
        scenario.weather_file = name.parent_path() / path;
    }
    return scenario;
}

void apply_overrides(Scenario& scenario, const std::vector<Override>& overrides) {
    const Day start = scenario.start;
    Reader reader{scenario, Source::command_line};
    for (const Override& setting : overrides) {
        reader.read(setting.key, *parse_value(setting).get("value"));
    }
    refuse_contradictions(scenario);
    if (std::holds_alternative<Date>(start) && scenario.start != start &&
        !scenario.reads_weather() && scenario.source_of("weather.temperature") == Source::file &&
        std::holds_alternative<std::vector<double>>(scenario.temperature)) {
        scenario.notices.emplace_back(
            "the list in weather.temperature moves with the new start; --weather FILE gives each "
            "date its own");
    }
}

Scenario load_scenario(const Invocation& invocation) {
    Scenario scenario;
    if (!invocation.file.empty()) {
        scenario = parse_scenario(
            detail::read_file(invocation.file, max_scenario_bytes, "scenario"), invocation.file);
    }
    apply_overrides(scenario, invocation.overrides);
    return scenario;
}

}  // namespace padi::cli
