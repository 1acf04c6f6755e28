#pragma once

#include <padi/io/date.hpp>
#include <padi/io/detail/weather/text/cells.hpp>
#include <padi/io/detail/weather/text/clock.hpp>
#include <padi/io/detail/weather/text/date_format.hpp>
#include <padi/io/detail/weather/text/number.hpp>
#include <padi/io/detail/weather/text/words.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace padi::detail::weather {

/// What is ambiguous in a date's text.
enum class Doubt : std::uint8_t { none, order, century };

/// A date and a time, as far as one row tells them.
struct Stamp {
    /// If the order is in doubt, `date` is the reading with the day first, and `month_first` is the
    /// other.
    std::optional<Date> date;
    std::optional<Date> month_first;
    Doubt doubt = Doubt::none;
    Clock clock;
    bool has_time = false;
};

/// The number of a month's name, from 1 to 12, or 0 for any other word. It knows English, German,
/// French, Dutch, Spanish and Italian.
inline int month_named(std::string_view word) {
    constexpr std::array<std::string_view, 12> months{
        "jan january januar januari janv janvier ene enero gen gennaio",
        "feb february februar februari fev fevr fevrier febrero febbraio",
        "mar march marz mrz maart mrt mars marzo",
        "apr april avr avril abr abril aprile",
        "may mai mei mayo mag maggio",
        "jun june juni juin junio giu giugno",
        "jul july juli juil juillet julio lug luglio",
        "aug august augustus aout ago agosto",
        "sep sept september septembre septiembre set settembre",
        "oct october okt oktober octobre octubre ott ottobre",
        "nov november novembre noviembre",
        "dec december dez dezember decembre dic diciembre dicembre"};
    for (std::size_t i = 0; i < months.size(); ++i) {
        if (is_among(word, months[i])) return static_cast<int>(i) + 1;
    }
    return 0;
}

/// The numbers and the month's name that a date is written with.
struct Fields {
    std::array<std::string_view, 3> digits;  // empty for the month's name
    std::size_t count = 0;
    std::size_t named = npos;  // which field is the month's name
    int month = 0;
    std::string_view clock;  // digits that follow the date's own
};

inline std::optional<Fields> fields_of(std::string_view text) {
    constexpr std::string_view padding =
        "t st nd rd th of de mon tue wed thu fri sat sun monday tuesday wednesday thursday friday "
        "saturday sunday";
    Fields fields;
    if (text.starts_with('-') || text.ends_with(',')) return {};
    while (!text.empty()) {
        std::string_view digits;
        if (is_digit(text.front())) {
            digits = consume_while(text, is_digit);
        } else if (consume(text, "\u2013") || consume(text, "\u00A0")) {
            continue;
        } else if (is_letter(text.front())) {
            const std::string word = fold(consume_while(text, is_letter));
            if (is_among(word, padding)) continue;
            if (fields.month != 0) return {};
            fields.month = month_named(word);
            if (fields.month == 0) return {};
            fields.named = fields.count;
        } else {
            if (std::string_view{" -/.,_"}.find(text.front()) == npos) return {};
            text.remove_prefix(1);
            continue;
        }
        if (fields.count == fields.digits.size()) return {};
        fields.digits[fields.count++] = digits;
    }
    return fields;
}

/// Cuts a date that is one run of digits, such as 20210311, into its fields.
inline Fields cut_up(std::string_view digits, std::string_view order, std::size_t year_digits) {
    const auto width = [=](char field) { return field == 'y' ? year_digits : 2U + (field == 'j'); };
    std::size_t total = 0;
    for (const char field : order) total += width(field);
    // A spreadsheet may have dropped a leading zero, and a time adds two, four or six digits.
    std::size_t lost = digits.size() + 1 == total && width(order[0]) == 2 ? 1 : 0;
    const std::size_t size = digits.size() + lost;
    Fields fields;
    if (size < total || size > total + 6 || (size - total) % 2 != 0) return fields;
    for (const char field : order) {
        fields.digits[fields.count++] = digits.substr(0, width(field) - lost);
        digits.remove_prefix(width(field) - lost);
        lost = 0;
    }
    fields.clock = digits;
    return fields;
}

/// Years of two digits count from `first_year`, and are refused if that is 0.
inline std::optional<Date> date_of(const Fields& fields, std::string_view order, int first_year) {
    if (fields.count != order.size()) return {};
    if (fields.named != npos && order[fields.named] != 'm') return {};
    const auto digits = [&](char field) { return fields.digits.at(order.find(field)); };
    int year = value_of(digits('y'));
    if (digits('y').size() <= 2 && first_year > 0) {
        year = first_year + (year + 100 - first_year % 100) % 100;
    } else if (digits('y').size() != 4) {
        return {};
    }
    if (order.find('j') == npos) {
        const int month = fields.named == npos ? value_of(digits('m')) : fields.month;
        return make_date(year, month, value_of(digits('d')));
    }
    const int day = value_of(digits('j'));
    if (!make_date(year, 1, 1) || day < 1 || day > 366) return {};
    const Date date = date_in_year(year, day);
    return year_of(date) == year ? std::optional{date} : std::nullopt;
}

/// Infers the order of a date that has three fields from their lengths.
inline void infer_date(const Fields& fields, Stamp& stamp) {
    if (fields.digits[0].size() == 4) {
        stamp.date = date_of(fields, "ymd", 0);
    } else if (fields.digits[2].size() != 4) {
        for (const std::string_view order : {"dmy", "mdy", "ymd"}) {
            if (date_of(fields, order, 2000)) stamp.doubt = Doubt::century;
        }
    } else if (fields.named != npos) {
        stamp.date = date_of(fields, fields.named == 0 ? "mdy" : "dmy", 0);
    } else {
        stamp.date = date_of(fields, "dmy", 0);
        stamp.month_first = date_of(fields, "mdy", 0);
        if (stamp.date || stamp.month_first) stamp.doubt = Doubt::order;
    }
}

/// Infers the form of a date that is one run of digits from its length.
inline void infer_date(std::string_view digits, Fields& fields, Stamp& stamp) {
    const std::string_view order = digits.size() == 7 ? "yj" : "ymd";
    fields = cut_up(digits, order, 4);
    const int year = value_of(fields.digits[0]);
    if (year >= 1600 && year < 2500) stamp.date = date_of(fields, order, 0);
    if (digits.size() == 5 || digits.size() == 6) stamp.doubt = Doubt::century;
}

/// A spreadsheet's days since 30 December 1899, with the time as a fraction.
inline std::optional<Stamp> read_serial(std::string_view text) {
    const auto number = consume_number(text);
    if (!number || !text.empty() || number->value < 61 || number->value > 1e6) return {};
    const auto minutes = static_cast<int>(std::lround(number->value * 1440));
    Stamp stamp;
    stamp.date = date_in_year(1900, minutes / 1440 - 1);
    stamp.clock.second = minutes % 1440 * 60;
    return stamp;
}

/// Reads a date and any time. Returns nothing if `text` is not a date under any reading.
inline std::optional<Stamp> read_stamp(std::string_view text, const DateFormat& format) {
    if (format.serial) return read_serial(text);
    const std::size_t start = start_of_clock(text);
    std::string_view day = trim(text.substr(0, start));
    if (start != npos && day.ends_with(',')) day.remove_suffix(1);
    auto fields = fields_of(without_zero_fraction(day));
    if (!fields) return {};

    Stamp stamp;
    const bool compact = fields->count == 1;
    if (format.is_given()) {
        if (compact) fields = cut_up(fields->digits[0], format.order, format.year_digits);
        stamp.date =
            date_of(*fields, format.order, format.year_digits == 2 ? format.first_year : 0);
    } else if (compact) {
        infer_date(fields->digits[0], *fields, stamp);
    } else if (fields->count == 3) {
        infer_date(*fields, stamp);
    } else if (day.size() == 8 && day[4] == '-') {  // ISO 8601's ordinal date, 2021-072
        stamp.date = date_of(*fields, "yj", 0);
    }
    if (!stamp.date && stamp.doubt == Doubt::none) return {};

    const std::string_view time = start == npos ? fields->clock : text.substr(start);
    if (time.empty()) return stamp;
    const auto clock = read_clock(time);
    if (!clock) return {};
    stamp.clock = *clock;
    stamp.has_time = true;
    return stamp;
}

}  // namespace padi::detail::weather
