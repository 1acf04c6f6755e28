#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/stamp.hpp>
#include <padi/io/detail/weather/table.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace padi::detail::weather {

/// Settles whether 01/02/2021 has its day or its month first, from all of a file's dates.
class DateOrder {
public:
    void see(const Stamp& stamp, std::uint32_t line) {
        if (stamp.doubt != Doubt::order) {
            ++plain_;
            plain_past_twelfth_ += stamp.date && is_past_twelfth(*stamp.date);
        } else if (!stamp.month_first) {
            if (day_first_line_ == 0) day_first_line_ = line;
        } else if (!stamp.date) {
            if (month_first_line_ == 0) month_first_line_ = line;
        } else if (stamp.date != stamp.month_first && unclear_line_ == 0) {
            unclear_line_ = line;
        }
    }

    bool was_in_doubt() const { return day_first_line_ + month_first_line_ + unclear_line_ > 0; }

    /// Call after the last row. A heading such as "Date (dd/mm/yyyy)" counts if no date tells.
    bool is_month_first(const Table& table) const {
        constexpr std::string_view advice = ": set weather.date_format to DD/MM/YYYY or MM/DD/YYYY";
        if (day_first_line_ != 0 && month_first_line_ != 0) {
            throw InvalidInput{join("the day comes first in line ", day_first_line_,
                                    " but the month in line ", month_first_line_, advice)};
        }
        // A spreadsheet that expects the other order converts days 1 to 12, wrongly, and no others.
        if (was_in_doubt() && unclear_line_ == 0 && plain_ > 12 && plain_past_twelfth_ == 0) {
            throw InvalidInput{
                "days 1 to 12 are written in another way than the rest, so a spreadsheet may have "
                "swapped their day and month: write all dates in one way (see "
                "weather.date_format)"};
        }
        if (day_first_line_ != 0 || month_first_line_ != 0 || unclear_line_ == 0) {
            return month_first_line_ != 0;
        }
        const std::string& key = table.header().names[table.dates.parts.front()].key;
        if (key.find("ddmmyy") != npos) return false;
        if (key.find("mmddyy") != npos) return true;
        throw InvalidInput{join("the date in line ", unclear_line_,
                                " could have its day or its month first, and no other tells",
                                advice)};
    }

private:
    static bool is_past_twelfth(Date date) {
        return unsigned{std::chrono::year_month_day{date}.day()} > 12;
    }

    std::uint32_t day_first_line_ = 0;
    std::uint32_t month_first_line_ = 0;
    std::uint32_t unclear_line_ = 0;
    std::uint32_t plain_ = 0;
    std::uint32_t plain_past_twelfth_ = 0;
};

/// The refusal for a table whose dates, such as `text` in `line`, cannot be read.
inline InvalidInput unreadable_dates(std::string_view text, std::uint32_t line,
                                     const DateFormat& format) {
    const std::string where = join("the date ", excerpt(text), " in line ", line);
    const auto stamp = read_stamp(text, {});
    if (stamp && stamp->doubt == Doubt::century) {
        return InvalidInput{
            join(where, is_number(text) ? " has no certain year" : " does not tell its century",
                 ": set weather.date_format, such as ",
                 is_number(text) ? "19YYDDD, 20YYMMDD, or excel for a spreadsheet's day numbers"
                                 : "DD/MM/20YY, MM/DD/19YY, DD-MMM-20YY or 20YY-MM-DD")};
    }
    return InvalidInput{join("cannot read ", where, format.is_given() ? ": check" : ": set",
                             " weather.date_format (such as DD/MM/YYYY) or weather.date_column")};
}

}  // namespace padi::detail::weather
