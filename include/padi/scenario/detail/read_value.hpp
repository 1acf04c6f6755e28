#pragma once

#include <padi/detail/format.hpp>
#include <padi/scenario/detail/parse_toml.hpp>
#include <padi/scenario/keys.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <concepts>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

// Reads a TOML value into a scenario's member. There is one `read_value` for each type of member.
namespace padi::scenarios {

/// A value as text for a message. Lists are formatted here, because toml++'s formatter has
/// undefined behaviour when it lays out a list of certain numbers.
inline std::string shown(const toml::node& node) {
    if (const auto* real = node.as_floating_point()) return detail::to_text(real->get());
    if (node.is_table()) return "{...}";
    if (const toml::array* list = node.as_array()) {
        std::string text;
        for (const toml::node& element : *list) text += (text.empty() ? "" : ", ") + shown(element);
        return "[" + text + "]";
    }
    std::ostringstream text;
    text << toml::toml_formatter{node, toml::format_flags::allow_unicode_strings};
    return text.str();
}

/// The number that is all of `text`, in decimal, with any leading zeros.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
    Number number{};
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc{} && stop == text.data() + text.size() ? std::optional{number}
                                                                     : std::nullopt;
}

[[noreturn]] inline void refuse_value(const Key& key, const toml::node& node,
                                      std::string_view allowed) {
    const std::string_view text = node.value_or(std::string_view{});
    std::string_view hint = hidden_character_hint(text);
    if (const auto number = parse_number<double>(text); number && key.range.holds(*number)) {
        hint = "in quotes a number is text, so remove the quotes";
    }
    refuse(key.name, " = ", shown(node).substr(0, 80), " is refused: allowed ", allowed,
           hint.empty() ? "" : "; ", hint);
}

inline void read_value(const Key& key, const toml::node& node, double& into) {
    if (!node.is_number()) refuse_value(key, node, "a number from " + key.range.text());
    into = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                             : node.as_floating_point()->get();
    detail::require(key.name, into, key.range);
}

template <std::integral Whole>
void read_value(const Key& key, const toml::node& node, Whole& into) {
    const auto* real = node.as_floating_point();
    if (!node.is_integer() && !(real && real->get() == std::floor(real->get()))) {
        refuse_value(key, node, "a whole number from " + key.range.text());
    }
    double value = 0;
    read_value(key, node, value);
    into = static_cast<Whole>(value);
}

/// Reads the seed. TOML's integers stop at 2⁶³ − 1, so the seed may also be digits in quotes.
inline void read_value(const Key& key, const toml::node& node, std::uint64_t& into) {
    const std::string digits =
        node.is_integer() ? std::to_string(node.as_integer()->get()) : node.value_or(std::string{});
    const auto seed = parse_number<std::uint64_t>(digits);
    if (!seed)
        refuse_value({key.name, {}, ""}, node, "a whole number from 0 to 18446744073709551615");
    into = *seed;
}

/// Whether the value is "none", which unsets a key that has no default.
inline bool is_none(const toml::node& node) {
    return node.value_or(std::string_view{}) == "none";
}

/// Reads text. An integer is accepted too, since a station's name may be a number.
inline void read_value(const Key& key, const toml::node& node, std::string& into) {
    if (is_none(node)) return into.clear();
    if (!node.is_string() && !node.is_integer()) refuse_value(key, node, "text in quotes");
    into = node.is_string() ? node.as_string()->get() : std::to_string(node.as_integer()->get());
}

inline void read_value(const Key& key, const toml::node& node, std::filesystem::path& into) {
    const std::string name = node.value_or(std::string{});
    if (name.empty() ||
        std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' '; })) {
        refuse_value(key, node, "a file's name, in 'single quotes' if it has backslashes");
    }
    into = name;
}

inline void read_value(const Key& key, const toml::node& node, Paths& into) {
    into.clear();
    const toml::array* list = node.as_array();
    if (list && !list->empty()) {
        for (const toml::node& element : *list) read_value(key, element, into.emplace_back());
    } else if (!is_none(node)) {
        read_value(key, node, into.emplace_back());
    }
}

template <class Choice>
requires std::is_enum_v<Choice>
void read_value(const Key& key, const toml::node& node, Choice& into) {
    const Words words = words_for<Choice>();
    const auto found = std::find(words.begin(), words.end(), node.value_or(std::string_view{}));
    if (found == words.end()) refuse_value(key, node, detail::comma_list(words));
    into = static_cast<Choice>(found - words.begin());
}

/// A TOML date, or one in quotes.
inline std::optional<Date> date_in(const toml::node& node) {
    const auto* parts = node.as_date();
    return parts ? detail::make_date(parts->get().year, parts->get().month, parts->get().day)
                 : detail::parse_iso_date(node.value_or(std::string_view{}));
}

inline void read_value(const Key& key, const toml::node& node, Day& into) {
    if (node.is_number()) return read_value(key, node, into.emplace<int>());
    const std::optional<Date> date = date_in(node);
    if (!date)
        refuse_value(key, node, "a day from " + key.range.text() + ", or a date as 2023-04-10");
    into = *date;
}

inline void read_value(const Key& key, const toml::node& node, Curve& into) {
    double value = 0;
    if (node.is_number()) {
        read_value(key, node, value);
        into = value;
        return;
    }
    const std::string allowed = "a number from " + key.range.text() + ", or a list of [" +
                                std::string{key.axis.name} + ", value] points";
    if (!node.is_array()) refuse_value(key, node, allowed);
    const std::string axis_name = join(key.name, "'s ", key.axis.name);
    std::vector<Curve::Point> points;
    for (const toml::node& element : *node.as_array()) {
        const toml::array* pair = element.as_array();
        if (!pair || pair->size() != 2) refuse_value(key, node, allowed);
        Curve::Point& point = points.emplace_back();
        read_value({axis_name, key.axis.range, ""}, pair->front(), point.temperature);
        read_value(key, pair->back(), point.value);
        if (points.size() > 1 && point.temperature <= (&point - 1)->temperature) {
            refuse(key.name, ": a curve's ", key.axis.name, "s must rise, but ", point.temperature,
                   " follows ", (&point - 1)->temperature, ", so its points are out of order");
        }
    }
    try {
        into = Curve{std::move(points)};
    } catch (const InvalidInput& refusal) {
        throw InvalidInput{join(key.name, ": ", refusal.what())};
    }
}

template <class T>
void read_value(const Key& key, const toml::node& node, std::optional<T>& into) {
    into.reset();
    if (!is_none(node)) read_value(key, node, into.emplace(0));
}

template <class Number>
void read_value(const Key& key, const toml::node& node, std::vector<Number>& into) {
    if (is_none(node)) return into.clear();
    const toml::array* list = node.as_array();
    if (!list || list->empty()) {
        refuse_value(key, node, "a list of one or more numbers from " + key.range.text());
    }
    into.clear();
    for (const toml::node& element : *list) read_value(key, element, into.emplace_back());
}

inline bool is_typical(const toml::node& node) {
    return node.value_or(std::string_view{}) == "typical";
}

inline void read_value(const Key& key, const toml::node& node, DailyTemperatures& into) {
    if (is_typical(node)) return void(into = Typical{});
    if (node.is_array()) return read_value(key, node, into.emplace<std::vector<double>>());
    read_value(key, node, into.emplace<double>());
}

/// Reads a pair [date, count], where a count of nan marks a missing sample.
inline TrapSample read_sample(const Key& key, const toml::node& node) {
    const toml::array* pair = node.as_array();
    const std::optional<Date> date =
        pair && pair->size() == 2 ? date_in(pair->front()) : std::nullopt;
    if (!date)
        refuse_value(key, node, "a list of [date, count], as [[2025-10-06, 40], [2025-10-13, 65]]");
    TrapSample sample{*date};
    if (!std::isnan(pair->back().value_or(0.0)))
        read_value(key, pair->back(), sample.count.emplace());
    return sample;
}

inline void read_value(const Key& key, const toml::node& node, TrapValue& into) {
    if (is_none(node)) return void(into = {});
    if (is_typical(node)) return void(into = Typical{});
    if (!node.is_array()) return read_value(key, node, into.emplace<std::filesystem::path>());
    std::vector<TrapSample> samples;
    for (const toml::node& element : *node.as_array()) samples.push_back(read_sample(key, element));
    try {
        into = Trap{std::move(samples)}.samples();
    } catch (const InvalidInput& refusal) {
        refuse(key.name, ": ", refusal.what());
    }
}

inline void read_value(const Key& named, const toml::node& node, Area& into) {
    const Key key{named.name, {0, detail::max_side}};
    std::vector<std::int64_t> corners;
    read_value(key, node, corners);
    if (corners.size() != 4) refuse_value(key, node, "[x0, y0, x1, y1]");
    into = {corners[0], corners[1], corners[2], corners[3]};
}

inline ScheduledSpray read_spray(const toml::table& table) {
    ScheduledSpray scheduled;
    for (const auto& [name, value] : table) {
        if (name == "day") {
            read_value({"spray.day", day_range, ""}, value, scheduled.day);
        } else if (name == "kill") {
            read_value({"spray.kill", detail::chances, ""}, value, scheduled.spray.kill);
        } else if (name == "days") {
            read_value({"spray.days", detail::spray_days, ""}, value, scheduled.spray.days);
        } else if (name == "area") {
            read_value({"spray.area"}, value, scheduled.spray.area.emplace());
        } else if (name == "zone") {
            read_value({"spray.zone"}, value, scheduled.spray.zone);
        } else {
            throw InvalidInput{
                join("unknown key spray.", name.str(),
                     ": a spray has spray.day, spray.kill, spray.days, spray.area and spray.zone")};
        }
    }
    for (const char* needed : {"day", "kill"}) {
        if (!table.contains(needed)) throw InvalidInput{join("spray.", needed, " is missing")};
    }
    return scheduled;
}

/// Reads one table or a list of tables. `read` turns each table into an item.
template <class Item, class Read>
void read_tables(const Key& key, const toml::node& node, std::string_view example,
                 std::vector<Item>& into, const Read& read) {
    into.clear();
    if (is_none(node)) return;
    if (node.is_table()) return into.push_back(read(*node.as_table()));
    const std::string allowed = join("tables, as ", example);
    if (!node.is_array()) refuse_value(key, node, allowed);
    for (const toml::node& element : *node.as_array()) {
        if (!element.is_table()) refuse_value(key, node, allowed);
        try {
            into.push_back(read(*element.as_table()));
        } catch (const InvalidInput& refusal) {
            if (node.as_array()->size() == 1) throw;
            refuse("in ", key.name, " ", into.size() + 1, ", ", refusal.what());
        }
    }
}

inline void read_value(const Key& key, const toml::node& node, std::vector<ScheduledSpray>& into) {
    read_tables(key, node, "[[spray]] or [{day = 85, kill = 0.9}]", into, read_spray);
}

}  // namespace padi::scenarios
