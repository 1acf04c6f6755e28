#pragma once

#include <padi/io/detail/weather/tabular/words.hpp>

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace padi::detail::tabular {

/// What a column holds. The mean, minimum and maximum are of whatever the table is read for.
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
    int unit = 0;  // in the vocabulary's own numbering, where 0 is none
};

struct KnownNames {
    Meaning meaning;
    std::string_view keys;
};

inline constexpr std::array<KnownNames, 7> calendar_names{{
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

/// Names of a column of times which say that each is the end of its row's period.
inline constexpr std::string_view period_end_keys =
    "endtime obendtime timeend timestampend periodend intervalend";

inline Meaning look_up(std::string_view key, std::span<const KnownNames> lists) {
    for (const KnownNames& names : lists) {
        if (is_among(key, names.keys)) return names.meaning;
    }
    return {};
}

}  // namespace padi::detail::tabular
