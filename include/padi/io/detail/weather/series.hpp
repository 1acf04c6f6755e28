#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/date.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

namespace padi {

/// The daily means of a period.
struct Temperatures {
    std::vector<double> celsius;
    /// For the user: which columns and which unit were taken, and which gaps were filled.
    std::vector<std::string> notices;
};

namespace detail::weather {

/// Why a date has no temperature. It matters only if the date is simulated.
enum class Flaw : std::uint8_t {
    none,
    missing,
    unreadable,
    impossible,
    misaligned,
    cut_short,
    incomplete,
    conflict
};

struct Day {
    Date date;
    double celsius = 0;
    Flaw flaw = Flaw::none;
    std::uint32_t line = 0;
    std::uint32_t other_line = 0;  // of a conflict
    bool clocks_changed = false;
};

inline std::string describe(const Day& day) {
    const std::string where = join(iso_text(day.date), " (line ", day.line, ")");
    switch (day.flaw) {
        case Flaw::conflict:
            return join(iso_text(day.date), " has two different temperatures (line ", day.line,
                        " and line ", day.other_line, ")");
        case Flaw::unreadable:
            return join("the temperature of ", where, " is not a number");
        case Flaw::impossible:
            return join("the temperature of ", where, " is not a possible air temperature");
        case Flaw::misaligned:
            return join("the row of ", where, " does not line up with the header");
        case Flaw::cut_short:
            return join("the file seems to be cut short in the row of ", where,
                        "; if that row is whole, add a line end");
        case Flaw::incomplete:
            return join("some of the hours of ", where, " are missing");
        default:
            return join("the temperature of ", where, " is missing");
    }
}

/// A file's days, from which periods are cut.
class Series {
public:
    /// `days` are in order of date, with no date twice.
    Series(std::vector<Day> days, std::vector<std::uint32_t> undated_lines,
           std::vector<std::string> notices)
        : sound_{std::move(days)},
          undated_lines_{std::move(undated_lines)},
          notices_{std::move(notices)} {
        if (sound_.empty()) throw InvalidInput{"the table has no rows"};
        const auto is_flawed = [](const Day& day) { return day.flaw != Flaw::none; };
        std::copy_if(sound_.begin(), sound_.end(), std::back_inserter(flawed_), is_flawed);
        std::erase_if(sound_, is_flawed);
        if (sound_.empty()) {
            throw InvalidInput{join("no day has a temperature: ", describe(flawed_.front()))};
        }
    }

    Date first_day() const { return sound_.front().date; }
    Date last_day() const { return sound_.back().date; }

    Temperatures period(Date start, int days, int longest_gap) const {
        Temperatures result{{}, notices_};
        for (int i = 0; i < days; ++i) {
            const Date date = start + std::chrono::days{i};
            const auto next = first_from(sound_, date);
            if (next != sound_.end() && next->date == date) {
                result.celsius.push_back(next->celsius);
                if (next->clocks_changed) {
                    result.notices.push_back(join("took the hour that is skipped or repeated on ",
                                                  iso_text(date), " as a change of the clocks"));
                }
                continue;
            }
            if (next == sound_.begin() || next == sound_.end()) {
                throw InvalidInput{join(absence(date), ": the file's temperatures run from ",
                                        iso_text(first_day()), " to ", iso_text(last_day()))};
            }
            const Day& before = *std::prev(next);
            const int span = days_between(before.date, next->date);
            require_fillable(date, span - 1, longest_gap);
            const int step = days_between(before.date, date);
            result.celsius.push_back(std::fma(static_cast<double>(step) / span,
                                              next->celsius - before.celsius, before.celsius));
            if (i == 0 || step == 1) result.notices.push_back(filled(before.date, next->date));
        }
        // A period that is taken from the file's ends must not lose days unannounced.
        if (!flawed_.empty() && start == first_day() && flawed_.front().date < start) {
            result.notices.push_back(join("the file begins before its first temperature: ",
                                          describe(*std::prev(first_from(flawed_, start)))));
        }
        if (const auto next = first_from(flawed_, last_day());
            next != flawed_.end() && days_between(start, last_day()) + 1 == days) {
            result.notices.push_back(
                join("the file goes on after its last temperature: ", describe(*next)));
        }
        return result;
    }

private:
    static std::vector<Day>::const_iterator first_from(const std::vector<Day>& days, Date date) {
        return std::partition_point(days.begin(), days.end(),
                                    [date](const Day& day) { return day.date < date; });
    }

    static std::string filled(Date before, Date after) {
        constexpr std::chrono::days one{1};
        std::string gap = iso_text(before + one);
        if (before + one != after - one) gap += join(" to ", iso_text(after - one));
        return join("filled the gap of ", gap, " by linear interpolation");
    }

    const Day* flawed_day(Date date) const {
        const auto day = first_from(flawed_, date);
        return day != flawed_.end() && day->date == date ? &*day : nullptr;
    }

    std::string absence(Date date) const {
        const Day* day = flawed_day(date);
        if (day) return describe(*day);
        std::string text = join("there is no row for ", iso_text(date));
        // The row may be there with a slip in its date, just below the day before.
        const auto next = first_from(sound_, date);
        const std::uint32_t line = next == sound_.begin() ? 0 : std::prev(next)->line + 1;
        if (std::binary_search(undated_lines_.begin(), undated_lines_.end(), line)) {
            text += join(" (line ", line, " has no date that can be read)");
        }
        return text;
    }

    void require_fillable(Date date, int gap, int longest_gap) const {
        const Day* day = flawed_day(date);
        if (day && day->flaw == Flaw::conflict) {
            throw InvalidInput{join(describe(*day),
                                    ": remove the wrong one, or, if they are of different hours or "
                                    "stations, see weather.date_column and weather.station")};
        }
        if (gap > longest_gap) {
            throw InvalidInput{join(absence(date), ": the gap lasts ", gap,
                                    gap == 1 ? " day" : " days", ", and weather.fill_gaps = ", gap,
                                    " would interpolate it")};
        }
    }

    std::vector<Day> sound_;
    std::vector<Day> flawed_;
    std::vector<std::uint32_t> undated_lines_;
    std::vector<std::string> notices_;
};

}  // namespace detail::weather
}  // namespace padi
