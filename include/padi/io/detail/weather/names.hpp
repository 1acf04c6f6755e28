#pragma once

#include <padi/io/detail/weather/text/words.hpp>
#include <padi/io/detail/weather/units.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace padi::detail::weather {

/// What a column holds.
enum class Role : std::uint8_t {
    other,
    mean,
    minimum,
    maximum,
    date,
    year,
    month,
    day,
    day_of_year,
    time,
    minute,
    station,
    unit
};

inline bool is_measurement(Role role) {
    return role >= Role::mean && role <= Role::maximum;
}

inline bool is_calendar(Role role) {
    return role >= Role::date && role <= Role::minute;
}

/// How clearly a name tells its role. Of two columns with one role, the clearer is taken.
enum class Clarity : std::uint8_t { vague, fair, clear };

struct Meaning {
    Role role = Role::other;
    Clarity clarity = Clarity::clear;
};

/// A column's heading, and what it says.
struct Name {
    std::string text;
    std::string key;  // folded, without punctuation and without the unit
    Meaning meaning;
    Unit unit = Unit::unstated;
};

struct KnownNames {
    Meaning meaning;
    std::string_view keys;
};

/// Names of a column of times which say that each is the end of its row's period.
inline constexpr std::string_view period_end_keys =
    "endtime obendtime timeend timestampend periodend intervalend";

/// Only listed names count, so that soil, grass and dew-point temperatures never do.
inline constexpr std::array<KnownNames, 17> known_names{{
    {{Role::mean}, "tm tmk tas tmed tmoy tttu tt10 tre200d0 tre200h0 tlmittel"},
    {{Role::mean, Clarity::fair}, "ta tg tmp drybulb"},  // in some files TG is the ground
    {{Role::mean, Clarity::vague}, "t mean avg average value"},
    {{Role::minimum}, "tn tnk tmn tmmn tasmin tlmin mintp minte tre200dn"},
    {{Role::minimum, Clarity::vague}, "min minimum low"},
    {{Role::maximum}, "tx txk tmx tmmx tasmax tlmax maxtp maxte tre200dx"},
    {{Role::maximum, Clarity::vague}, "max maximum high"},
    {{Role::station},
     "station stationid stationsid stationnumber stationcode stationabbr stn staid numposte "
     "climateid locationid siteid indicativo wsta"},
    {{Role::station, Clarity::fair}, "stationname name nomusuel site location city"},
    {{Role::unit}, "unit units"},
    {{Role::date},
     "date dates datum fecha data dato datetime timestamp messdatum yyyymmdd aaaammjj aaaammjjhh "
     "yeardoy obsdate observationdate weatherdate validtime referencetimestamp representativtdygn"},
    {{Role::year}, "year yr yyyy yy jahr annee an ano anno jaar"},
    {{Role::month}, "month mo mon mm monat mois mes mese maand"},
    {{Role::day}, "day dy dd dayofmonth tag jour dia giorno dag"},
    {{Role::day_of_year}, "doy yday dayofyear jday julian julianday"},
    {{Role::time}, "time hour hr hh hhmm zeit uhrzeit stunde heure hora tid"},
    {{Role::minute}, "minute"},
}};

/// Other names of air temperatures are made of these parts, in any order, such as
/// "temperature_2m_max" or "Mean Air Temp".
inline constexpr std::string_view temperature_parts =
    "t temp temperature temperatures temperatur temperatura temperatuur";
inline constexpr std::string_view mean_parts =
    "mean avg ave average mittel moy moyenne media gemiddelde";
inline constexpr std::string_view minimum_parts = "min minimum minimale minima low";
inline constexpr std::string_view maximum_parts = "max maximum maximale maxima high";
inline constexpr std::string_view neutral_parts =
    "air luft daily hourly tages at 2m 1.5m drybulb outdoor outside ambient";

inline constexpr std::string_view not_air = "soil grass dew dewpoint sea water";

inline Role role_of_part(std::string_view part) {
    if (is_among(part, mean_parts)) return Role::mean;
    if (is_among(part, minimum_parts)) return Role::minimum;
    return is_among(part, maximum_parts) ? Role::maximum : Role::other;
}

/// The longest known part that `key` starts with, or an empty one.
inline std::string_view first_part(std::string_view key) {
    std::string_view part = key.substr(0, 12);
    while (!part.empty() && role_of_part(part) == Role::other && !is_among(part, neutral_parts) &&
           !is_among(part, temperature_parts)) {
        part.remove_suffix(1);
    }
    return part;
}

inline Meaning meaning_of_parts(std::string_view key) {
    bool temperature = false;
    Meaning meaning{Role::mean, Clarity::fair};
    while (!key.empty()) {
        const std::string_view part = first_part(key);
        const Role role = role_of_part(part);
        if (part.empty() || (role != Role::other && meaning.clarity == Clarity::clear)) return {};
        if (role != Role::other) meaning = {role, Clarity::clear};
        temperature = temperature || is_among(part, temperature_parts);
        key.remove_prefix(part.size());
    }
    return temperature ? meaning : Meaning{};
}

inline Meaning meaning_of(std::string_view key) {
    for (const KnownNames& names : known_names) {
        if (is_among(key, names.keys)) return names.meaning;
    }
    return meaning_of_parts(key);
}

inline Name read_name(std::string_view text) {
    if (std::ranges::none_of(text, is_letter)) return {std::string{text}, "", {}};
    const Words words = words_of(text);
    Unit unit = unit_in(words);
    Name name{std::string{text}, "", {}, unit};
    std::string lead;  // the key up to any bracket or time zone: "Date/Time (LST)"
    bool leading = true;
    for (const auto& word : words) {
        leading = leading && !is_among(word, "( utc gmt lst local");
        const bool factor = unit == Unit::tenths && is_among(word, "1 10");
        if (!factor && (!is_unit_word(word) || word == "of")) name.key += word;
        if (leading) lead += word;
    }
    if (unit != Unit::unstated && any_among(words, "of")) {
        if (const std::size_t of = name.key.rfind("of"); of != npos) name.key.erase(of, 2);
    }
    name.meaning = meaning_of(name.key);
    if (name.meaning.role != Role::other) return name;

    if (const Meaning meaning = meaning_of(lead); is_calendar(meaning.role)) {
        name.meaning = meaning;
    } else if (name.key.empty() && unit != Unit::unstated && text.size() > 1) {
        name.meaning = {Role::mean, Clarity::vague};
    } else if (name.key.size() > 4 && unit == Unit::unstated) {  // "TempF", "TmaxC"
        const std::string_view key = name.key;
        const Meaning stem = meaning_of_parts(key.substr(0, key.size() - 1));
        unit = unit_named(key.substr(key.size() - 1), true);
        if (stem.role != Role::other && unit != Unit::unstated) {
            name.meaning = stem;
            name.unit = unit;
        }
    }
    return name;
}

}  // namespace padi::detail::weather
