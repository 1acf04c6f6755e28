#pragma once

#include <padi/io/weather.hpp>

#include <doctest/doctest.h>

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <random>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace weather_checks {

using padi::WeatherOptions;
using padi::detail::join;

/// Settings as "key=value", without "weather.".
using Settings = std::vector<std::string_view>;

inline WeatherOptions options_from(const Settings& settings) {
    WeatherOptions options;
    padi::detail::for_each_key(options,
                               [&]<class Value>(const padi::detail::Key& key, Value& value) {
                                   for (std::string_view setting : settings) {
                                       const std::string name = join(key.name.substr(8), "=");
                                       if (!setting.starts_with(name)) continue;
                                       setting.remove_prefix(name.size());
                                       if constexpr (std::is_same_v<Value, int>) {
                                           value = std::stoi(std::string{setting});
                                       } else {
                                           value = setting;
                                       }
                                   }
                               });
    return options;
}

inline padi::Temperatures period(std::string_view text, std::string_view start, int days,
                                 const Settings& settings = {}) {
    return padi::Weather::parse(text, options_from(settings))
        .period(padi::detail::parse_iso_date(start).value(), days);
}

inline void reads(const std::string& text, const std::vector<double>& expected,
                  const Settings& settings = {}, std::string_view start = "2021-03-13") {
    CAPTURE(text);
    std::vector<double> got;
    CHECK_NOTHROW(got = period(text, start, static_cast<int>(expected.size()), settings).celsius);
    for (std::size_t i = 0; i < got.size(); ++i) {
        CHECK(got[i] == doctest::Approx(expected[i]).epsilon(1e-12));
    }
}

/// The first two days are refused, with a message that holds `cause`.
inline void refuses(const std::string& text, const char* cause, const Settings& settings = {},
                    std::string_view start = "2021-03-13") {
    CAPTURE(text);
    CHECK_THROWS_WITH_AS(period(text, start, 2, settings), doctest::Contains(cause),
                         padi::InvalidInput);
}

inline std::string notices(const padi::Temperatures& temperatures) {
    std::string text;
    for (const auto& notice : temperatures.notices) text += notice + '\n';
    return text;
}

/// A header over two days that have the same cells.
inline std::string two_days(std::string_view header, std::string_view cells) {
    return join(header, "\n2021-03-13,", cells, "\n2021-03-14,", cells, "\n");
}

/// Rows in which the temperature equals the hour.
inline std::string hours(std::string_view date, int first, int last, std::string_view zone = "") {
    std::string text;
    for (int hour = first; hour <= last; ++hour) {
        text += join(date, hour < 10 ? "T0" : "T", hour, ":00", zone, ",", hour, "\n");
    }
    return text;
}

inline bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// The message with which `action` is refused, or nothing.
template <class Action>
std::string refusal_of(Action action) {
    try {
        action();
    } catch (const padi::InvalidInput& refusal) {
        return refusal.what();
    }
    return "";
}

struct ScratchFile {
    std::filesystem::path path = std::filesystem::temp_directory_path() /
                                 join("padi-weather-", std::random_device{}(), ".csv");

    explicit ScratchFile(std::string_view bytes) { std::ofstream{path, std::ios::binary} << bytes; }
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile() { std::filesystem::remove(path); }
};

}  // namespace weather_checks
