#pragma once

#include <padi/detail/read_file.hpp>
#include <padi/scenario/read.hpp>
#include <padi/scenario/settings.hpp>
#include <padi/scenario/write.hpp>

#include <concepts>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace padi {

/// All the settings of a run of either model, under the keys of docs/scenarios.md. A call that is
/// refused throws InvalidInput and changes nothing. Whether the keys fit each other is checked when
/// a run starts, so they may be set in any order.
class Scenario {
public:
    /// \cond
    /// Messages are in the given `wording`, which only a front for another language need give.
    explicit Scenario(const scenarios::Wording& wording) { settings_.wording = wording; }
    /// \endcond

    /// Makes the papers' scenario, in which every key has its default.
    Scenario() = default;

    /// Reads a scenario from a TOML file of up to 4 MiB. The files that it names are relative to
    /// it, and are read when a run starts. Throws InvalidInput if the file cannot be read, is not
    /// TOML, or has an unknown key or a value out of range. `wording` is for padi's own use, so
    /// leave it out.
    static Scenario read(const std::filesystem::path& path,
                         const scenarios::Wording& wording = {}) {
        constexpr std::size_t max_bytes = std::size_t{4} << 20;
        Scenario scenario;
        scenario.settings_ = scenarios::parse_settings(
            detail::read_file(path, max_bytes, "scenario"), path, wording);
        scenario.settings_.file = path;
        return scenario;
    }

    /// Does as `read` for the text `toml`, whose files are relative to the working folder.
    /// `wording` is for padi's own use, so leave it out.
    static Scenario parse(std::string_view toml, const scenarios::Wording& wording = {}) {
        Scenario scenario;
        scenario.settings_ = scenarios::parse_settings(toml, "the scenario", wording);
        return scenario;
    }

    /// Returns the scenario of a crop's whole season: "winter-barley" or "winter-wheat". Setting
    /// the key `preset` gives the same values, but keeps those that a scenario has already. Throws
    /// InvalidInput for an unknown name. `wording` is for padi's own use, so leave it out.
    static Scenario preset(std::string_view name, const scenarios::Wording& wording = {}) {
        return Scenario{wording}.set("preset", name);
    }

    /// Sets `key` to a TOML value or a bare word, such as `"[{day = 85, kill = 0.9}]"` or
    /// `"gaussian"`, and returns this scenario. The value overrules the file's. The word "none"
    /// takes back a key that has no default. Throws InvalidInput for an unknown key, or for a value
    /// of the wrong type or out of range.
    Scenario& set(std::string_view key, std::convertible_to<std::string_view> auto const& text) {
        return set_to(key, scenarios::parse_value(scenarios::find_key(settings_, key), text));
    }

    /// Sets `key` to a number, and returns this scenario. Throws InvalidInput for an unknown key,
    /// or if the key does not take that number.
    template <class Number>
    requires(std::is_arithmetic_v<Number> &&
             !std::same_as<Number, bool>) Scenario& set(std::string_view key, Number number) {
        return set(key, detail::to_text(number));
    }

    /// Sets `key` to a list of numbers, and returns this scenario. An empty list stands for "none".
    /// Throws InvalidInput for an unknown key, or if the key does not take that list.
    Scenario& set(std::string_view key, const std::vector<double>& numbers) {
        return set(key, numbers.empty() ? "none" : scenarios::toml_of(numbers));
    }

    /// Sets `key` to a date, and returns this scenario. Throws InvalidInput for an unknown key, or
    /// if the key takes no date.
    Scenario& set(std::string_view key, Date date) { return set(key, detail::iso_text(date)); }

    /// Sets `key` to a file's name, whatever characters it has, and returns this scenario. The file
    /// is read when a run starts. Throws InvalidInput for an unknown key, or if the key takes no
    /// text.
    Scenario& set(std::string_view key, std::same_as<std::filesystem::path> auto const& file) {
        return set_to(key, toml::table{{"value", (file == "none" || file == "typical" ? "./" : "") +
                                                     file.string()}});
    }

    /// Adds a file after those in `weather.file`, and returns this scenario. The files are read as
    /// one when a run starts.
    Scenario& add_weather(const std::filesystem::path& file) {
        const scenarios::Paths before = settings_.weather_files;
        set("weather.file", file);
        settings_.weather_files.insert(settings_.weather_files.begin(), before.begin(),
                                       before.end());
        return *this;
    }

    /// Returns the value of `key` in TOML, or empty text if it has none. Throws InvalidInput for an
    /// unknown key.
    std::string get(std::string_view key) const {
        return scenarios::value_text(scenarios::known_key(settings_, key));
    }

    /// \cond
    // The rest is for padi's fronts, and may change in any release.

    const scenarios::Settings& settings() const { return settings_; }

    /// Keeps a table of weather or of catches. Returns what to give its key in place of a file: the
    /// `name`, with a number if that is taken.
    std::filesystem::path hold(const std::string& name, std::string contents) {
        std::filesystem::path unused = name;
        for (int number = 2; settings_.held_files.contains(unused); ++number)
            unused = detail::join(name, " ", number);
        settings_.held_files[unused] = std::make_shared<const std::string>(std::move(contents));
        return unused;
    }
    /// \endcond

private:
    Scenario& set_to(std::string_view key, const toml::table& holder) {
        scenarios::Settings changed = settings_;
        scenarios::TableReader{changed, scenarios::Source::caller}.read(std::string{key},
                                                                        *holder.get("value"));
        scenarios::follow_preset(changed);
        settings_ = std::move(changed);
        return *this;
    }

    scenarios::Settings settings_;
};

}  // namespace padi
