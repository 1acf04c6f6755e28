#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/sources.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace padi {

/// The weather of a period, as `Weather::period` returns it.
struct Temperatures {
    /// The mean temperature of each day in °C, from the period's first day on.
    std::vector<double> celsius;
    /// Sentences to show the user: which columns and which unit were read, and which gaps were
    /// filled.
    std::vector<std::string> notices;
};

namespace detail::weather {

/// The days of one file or of several, from which periods are cut.
class Series {
public:
    /// `days` are in order of date, with no date twice. Files that contradict each other are
    /// refused whatever the period, as they may be of different places or quantities.
    Series(std::vector<Row> days, Sources sources)
        : sound_{std::move(days)}, sources_{std::move(sources)} {
        if (sound_.empty()) throw InvalidInput{"the table has no rows of temperatures"};
        const auto is_flawed = [](const Row& day) { return day.flaw != Flaw::none; };
        std::ranges::copy_if(sound_, std::back_inserter(flawed_), is_flawed);
        std::erase_if(sound_, is_flawed);
        for (const Row& day : flawed_) {
            if (day.flaw == Flaw::conflict && (sound_.empty() || day.place.file != day.other.file))
                throw InvalidInput{sources_.describe_conflict(day)};
        }
        if (sound_.empty()) {
            throw InvalidInput{"no day has a temperature: " + sources_.describe(flawed_.front())};
        }
    }

    Date first_day() const { return sound_.front().date; }
    Date last_day() const { return sound_.back().date; }

    Temperatures period(Date start, int days, int longest_gap) const {
        require_fillable(start, days, longest_gap);
        Temperatures result{{}, sources_.notices()};
        bool told_of_nights = false;
        for (int i = 0; i < days; ++i) {
            const Date date = start + std::chrono::days{i};
            const auto next = first_from(sound_, date);
            if (next->date == date) {
                result.celsius.push_back(next->celsius());
                const bool again =
                    next->remark == Remark::no_night && std::exchange(told_of_nights, true);
                if (next->remark != Remark::none && !again) {
                    result.notices.push_back(sources_.describe_remark(*next));
                }
                continue;
            }
            const Row& before = *std::prev(next);
            const int span = days_between(before.date, next->date);
            const int step = days_between(before.date, date);
            result.celsius.push_back(std::fma(static_cast<double>(step) / span,
                                              next->celsius() - before.celsius(),
                                              before.celsius()));
            if (i == 0 || step == 1) {
                result.notices.push_back(
                    join("filled the gap of ", gap_at(date).text(), " by linear interpolation"));
            }
        }
        // A period that is taken from the file's ends must not lose days unannounced.
        if (!flawed_.empty() && start == first_day() && flawed_.front().date < start) {
            result.notices.push_back("the file begins before its first temperature: " +
                                     sources_.describe(*std::prev(first_from(flawed_, start))));
        }
        if (const auto next = first_from(flawed_, last_day());
            next != flawed_.end() && days_between(start, last_day()) + 1 == days) {
            result.notices.push_back("the file goes on after its last temperature: " +
                                     sources_.describe(*next));
        }
        return result;
    }

private:
    /// A line through more days than this misses whole spells of weather, so it is not advised.
    static constexpr int longest_advised_gap = 7;

    struct Gap {
        Date first;
        int days = 0;

        std::string text() const {
            const Date last = first + std::chrono::days{days - 1};
            return days == 1 ? iso_text(first) : join(iso_text(first), " to ", iso_text(last));
        }
    };

    static std::vector<Row>::const_iterator first_from(const std::vector<Row>& days, Date date) {
        return std::ranges::lower_bound(days, date, {}, &Row::date);
    }

    /// `date` lies between the first day and the last. If it is sound, the gap has no days.
    Gap gap_at(Date date) const {
        const auto next = first_from(sound_, date);
        if (next->date == date) return {};
        const Date first = std::prev(next)->date + std::chrono::days{1};
        return {first, days_between(first, next->date)};
    }

    const Row* flawed_day(Date date) const {
        const auto day = first_from(flawed_, date);
        return day != flawed_.end() && day->date == date ? &*day : nullptr;
    }

    std::string absence(Date date) const {
        if (const Row* day = flawed_day(date)) return sources_.describe(*day);
        const auto next = first_from(sound_, date);
        return join("there is no row for ", iso_text(date),
                    next == sound_.begin() ? "" : sources_.undated_below(std::prev(next)->place));
    }

    /// Names the first day that is lacking, with advice that holds for the whole period.
    void require_fillable(Date start, int days, int longest_gap) const {
        std::optional<Date> first;
        Gap longest;
        for (int i = 0; i < days; ++i) {
            const Date date = start + std::chrono::days{i};
            const auto refusal = [&](const std::string& cause) {
                return InvalidInput{first ? join(absence(*first), ", and ", cause) : cause};
            };
            const Row* day = flawed_day(date);
            if (day && day->flaw == Flaw::conflict) throw refusal(sources_.describe_conflict(*day));
            if (date < first_day() || date > last_day()) {
                throw refusal(join(absence(date),
                                   sources_.are_several() ? ": the files'" : ": the file's",
                                   " temperatures run from ", iso_text(first_day()), " to ",
                                   iso_text(last_day())));
            }
            const Gap gap = gap_at(date);
            if (gap.days > longest_gap && !first) first = date;
            if (gap.days > longest.days) longest = gap;
        }
        if (!first) return;
        const std::string cause = join(
            absence(*first),
            longest.first <= *first ? ": the gap" : join("; a later gap, ", longest.text(), ","),
            " lasts ", longest.days, longest.days == 1 ? " day" : " days");
        if (longest.days <= longest_advised_gap) {
            throw InvalidInput{
                join(cause, ", and weather.fill_gaps = ", longest.days, " would interpolate it")};
        }
        throw InvalidInput{join(cause,
                                ", which is too long to interpolate well: add a file that has ",
                                longest.text(), " to weather.file, or choose another period")};
    }

    std::vector<Row> sound_;
    std::vector<Row> flawed_;
    Sources sources_;
};

}  // namespace detail::weather
}  // namespace padi
