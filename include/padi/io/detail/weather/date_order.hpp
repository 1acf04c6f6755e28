#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/sheet.hpp>
#include <padi/io/detail/weather/text/stamp.hpp>

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace padi::detail::weather {

/// Settles whether 01/02/2021 has its day or its month first, from all of a file's dates.
class DateOrder {
public:
    void see(const Stamp& stamp, std::uint32_t line) {
        if (stamp.doubt != Doubt::order) {
            ++plain_;
            plain_past_twelfth_ +=
                stamp.date && unsigned{std::chrono::year_month_day{*stamp.date}.day()} > 12;
        } else if (!stamp.month_first) {
            if (day_first_line_ == 0) day_first_line_ = line;
        } else if (!stamp.date) {
            if (month_first_line_ == 0) month_first_line_ = line;
        } else if (stamp.date != stamp.month_first && unclear_line_ == 0) {
            unclear_line_ = line;
        }
    }

    bool was_in_doubt() const { return day_first_line_ + month_first_line_ + unclear_line_ > 0; }

    /// Call this after the last row. A heading such as "Date (dd/mm/yyyy)" decides only if none of
    /// the dates does.
    bool is_month_first(const Sheet& sheet) const {
        constexpr std::string_view advice = "set weather.date_format to DD/MM/YYYY or MM/DD/YYYY";
        if (day_first_line_ != 0 && month_first_line_ != 0) {
            throw InvalidInput{join("the day comes first in line ", day_first_line_,
                                    " but the month in line ", month_first_line_,
                                    ": correct the wrong one, or ", advice,
                                    " to skip the lines that do not fit")};
        }
        // A spreadsheet that expects the other order converts days 1 to 12, wrongly, and no others.
        if (was_in_doubt() && unclear_line_ == 0 && plain_ > 12 && plain_past_twelfth_ == 0) {
            throw InvalidInput{
                "days 1 to 12 are written in another way than the rest, so a spreadsheet may have "
                "swapped their day and month: write all dates in one way"};
        }
        if (day_first_line_ != 0 || month_first_line_ != 0 || unclear_line_ == 0) {
            return month_first_line_ != 0;
        }
        const std::string& key = sheet.header().names[sheet.dates.parts.front()].key;
        if (key.find("ddmmyy") != npos) return false;
        if (key.find("mmddyy") != npos) return true;
        throw InvalidInput{
            join("the date in line ", unclear_line_,
                 " could have its day or its month first, and no other tells: ", advice)};
    }

private:
    std::uint32_t day_first_line_ = 0;
    std::uint32_t month_first_line_ = 0;
    std::uint32_t unclear_line_ = 0;
    std::uint32_t plain_ = 0;
    std::uint32_t plain_past_twelfth_ = 0;
};

/// The formats that read `text` as a date of recent centuries, joined by "or".
inline std::string formats_that_fit(std::string_view text) {
    std::string found;
    const auto try_each = [&](std::initializer_list<std::string_view> formats) {
        for (const std::string_view format : formats) {
            const auto stamp = read_stamp(text, read_date_format(format));
            if (!stamp || year_of(*stamp->date) < 1600 || year_of(*stamp->date) > 2200) continue;
            found += join(found.empty() ? "" : " or ", format);
        }
    };
    try_each({"DD/MM/YYYY", "MM/DD/YYYY", "YYYY-MM-DD", "YYYYDDD"});
    if (found.empty()) try_each({"DD/MM/20YY", "MM/DD/20YY", "20YY-MM-DD", "20YYDDD", "excel"});
    return found;
}

/// The refusal for a table whose dates, such as `text` in `line`, cannot be read.
inline InvalidInput unreadable_dates(std::string_view text, std::uint32_t line,
                                     const Sheet& sheet) {
    const std::string cause = join("cannot read the date ", excerpt(text), " in line ", line);
    const std::string formats = formats_that_fit(text);
    if (formats.empty()) {
        return InvalidInput{
            join(cause,
                 " with any weather.date_format: correct the dates, or set weather.date_column to "
                 "the columns that hold them. The columns are ",
                 sheet.header().listing())};
    }
    const bool short_year = formats.find("20YY") != npos;
    return InvalidInput{join(cause, short_year ? ", which does not tell its century" : "",
                             ": set weather.date_format to ", formats,
                             short_year ? " (19YY is for the 1900s)" : "")};
}

}  // namespace padi::detail::weather
