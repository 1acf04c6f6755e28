#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/columns.hpp>
#include <padi/io/detail/weather/date_order.hpp>
#include <padi/io/detail/weather/series.hpp>
#include <padi/io/detail/weather/stations.hpp>
#include <padi/io/detail/weather/table.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

struct Row {
    Date date;
    Triple<double> values{no_value, no_value, no_value};  // in the file's unit
    Clock clock;
    std::uint32_t line = 0;
    Flaw flaw = Flaw::none;
    bool order_in_doubt = false;
};

/// One station's rows, in the file's order.
struct Rows {
    std::vector<Row> rows;
    std::vector<std::uint32_t> undated_lines;
    Triple<Unit> units{};  // as the rows themselves state them
    std::vector<std::string> notices;
};

/// Reads the lines below a table's header. A bad row gets a flaw, and is not yet refused.
class RowReader {
public:
    static Rows read(std::string_view text, const Table& table, const Columns& columns,
                     std::string_view station) {
        RowReader reader{table, columns, station};
        // Room for all at once, as growing would copy them. A row takes at least eight bytes.
        const auto line_ends = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
        reader.result_.rows.reserve(std::min(line_ends, text.size() / 8) + 1);
        Lines lines{text};
        while (const auto line = lines.next()) {
            if (line->number > table.start && !reader.take(*line)) break;
        }
        reader.finish();
        return std::move(reader.result_);
    }

private:
    /// Of a column so far. A last number with fewer decimals than all above has lost some.
    struct Decimals {
        int fewest = std::numeric_limits<int>::max();
        std::size_t numbers = 0;
    };

    RowReader(const Table& table, const Columns& columns, std::string_view station)
        : table_{table},
          columns_{columns},
          stations_{table.header(), station},
          unit_column_{table.header().first(Role::unit)} {
        for (std::size_t i = 0; i < flags_.size(); ++i) {
            if (!columns.has(i)) continue;
            const auto found = table.header().where([&](const Name& name) {
                return fold(name.text) ==
                       join("q_", fold(table.header().names[columns.index[i]].text));
            });
            if (!found.empty()) flags_[i] = found.front();
        }
    }

    /// False at the table's end.
    bool take(const Line& line) {
        const bool aligned = table_.layout.read(line.text, cells_);
        if (table_.by_month) return take_months(line);
        const auto stamp = line.is_comment() ? std::nullopt : table_.dates.read(cells_);
        if (!stamp || stamp->doubt == Doubt::century) return skip(line);
        ++dated_;

        // A number that the file's end cuts short is still a number, so look for other signs.
        const bool stops_early = cells_.size() < table_.layout.width() || !aligned;
        const bool cut = !line.ended && stops_early && cells_.size() < widest_ && short_rows_ == 0;
        if (aligned && !cut) stations_.enter(cells_);
        widest_ = std::max(widest_, cells_.size());
        if (stops_early && aligned) {
            ++short_rows_;
            short_line_ = line.number;
        }
        if (!stations_.is_wanted()) return true;

        order_.see(*stamp, line.number);
        Row& row = result_.rows.emplace_back();
        row.date = stamp->date ? *stamp->date : stamp->month_first.value_or(Date{});
        row.order_in_doubt = stamp->date && stamp->month_first;
        row.clock = stamp->clock;
        row.line = line.number;
        if (cut || !aligned) {
            row.flaw = cut ? Flaw::cut_short : Flaw::misaligned;
            return true;
        }
        for (std::size_t i = 0; i < row.values.size(); ++i) {
            if (columns_.has(i)) read_value(i, cell_at(cells_, columns_.index[i]), line, row);
        }
        return true;
    }

    bool take_months(const Line& line) {
        if (!is_row_by_month(cells_)) return skip(line);
        ++dated_;
        for (std::size_t month = 1; month <= 12; ++month) {
            Row row;
            row.line = line.number;
            read_value(mean, cells_[month + 1], line, row);
            const auto date =
                make_date(value_of(cells_[0]), static_cast<int>(month), value_of(cells_[1]));
            if (date) {
                row.date = *date;
                result_.rows.push_back(row);
            } else if (row.values[mean] > -99) {
                throw InvalidInput{join("line ", line.number,
                                        " is not a year, a day and twelve months: set "
                                        "weather.date_column and weather.column")};
            }
        }
        return true;
    }

    void read_value(std::size_t statistic, std::string_view cell, const Line& line, Row& row) {
        std::string_view rest = cell;
        const auto number = consume_number(rest);
        const bool spaced = !rest.empty() && (rest[0] == ' ' || (rest[0] & 0x80) != 0);
        const Unit suffix = number && spaced ? bare_unit(rest) : Unit::unstated;
        if (!number || (!rest.empty() && suffix == Unit::unstated)) {
            if (!says_missing(cell)) row.flaw = Flaw::unreadable;
            return;
        }
        const std::string_view flag = cell_at(cells_, flags_[statistic]);  // ECA&D's
        if (flag == "9") return;
        suspects_ += flag == "1";
        Unit& unit = result_.units[statistic];
        unit = combine(unit, suffix);
        if (unit_column_ != npos) unit = combine(unit, bare_unit(cell_at(cells_, unit_column_)));

        const bool marker = is_marker(number->value, Unit::celsius);
        const bool ends_file = !line.ended && !marker &&
                               cell.data() + cell.size() == line.text.data() + line.text.size();
        Decimals& above = decimals_[statistic];
        if (ends_file && number->decimals < above.fewest && above.numbers >= 3) {
            row.flaw = Flaw::cut_short;
            return;
        }
        if (ends_file && (above.fewest == 0 || number->decimals < above.fewest)) {
            note("line ", line.number, " has no line end: took its last number to be complete");
        }
        if (!marker) {
            above = {std::min(above.fewest, number->decimals), above.numbers + 1};
        }
        row.values[statistic] = number->value;
    }

    /// Whether a line without a date is a header, as where files were joined, and not a remark.
    bool is_header(const Line& line) const {
        const Layout& layout = table_.layout;
        if (cells_.size() < 2 || std::any_of(cells_.begin(), cells_.end(), is_number)) return false;
        const Header header = Header::of(split_heading(line.text, layout.separator()));
        if (!header.has_role(is_calendar)) return false;
        const bool as_wide = header.names.size() == layout.width();
        if (line.is_comment()) return as_wide && header.has_role(is_temperature);
        return as_wide || layout.separator() != ' ' || header.has_role(is_temperature);
    }

    /// Passes over a line without a date. False if it is the header of a different table.
    bool skip(const Line& line) {
        if (is_header(line)) {
            if (dated_ == 0 || table_.layout.is_repeated_in(line.text)) return true;
            note("stopped at line ", line.number, ", where another table begins");
            return false;
        }
        if (line.is_comment() || std::none_of(line.text.begin(), line.text.end(), is_digit))
            return true;

        if (result_.undated_lines.empty()) first_undated_ = table_.dates.text(cells_);
        result_.undated_lines.push_back(line.number);
        return result_.undated_lines.size() < dated_ + 1000;
    }

    void finish() {
        const auto& undated = result_.undated_lines;
        if (undated.size() > dated_ + (dated_ > 0 ? 3 : 0)) {
            throw unreadable_dates(first_undated_, undated.front(), table_.dates.format);
        }
        if (!undated.empty()) {
            note("skipped ", undated.size(), " line(s) without a date, from line ",
                 undated.front());
        }
        stations_.require_one();
        if (!stations_.label().empty()) note("the station is ", stations_.label());
        if (suspects_ > 0) note("kept ", suspects_, " value(s) that the file flags as suspect");

        const bool month_first = order_.is_month_first(table_);
        if (order_.was_in_doubt()) note("dates have the ", month_first ? "month" : "day", " first");
        for (Row& row : result_.rows) {
            if (month_first && row.order_in_doubt) row.date = swapped(row.date);
            // Some writers leave out empty cells at the end. A lone short row has lost one.
            if (short_rows_ == 1 && dated_ > 2 && row.line == short_line_ &&
                row.flaw != Flaw::cut_short) {
                row.flaw = Flaw::misaligned;
            }
        }
    }

    static Date swapped(Date date) {
        const std::chrono::year_month_day parts{date};
        return parts.year() / std::chrono::month{unsigned{parts.day()}} /
               std::chrono::day{unsigned{parts.month()}};
    }

    template <class... Parts>
    void note(const Parts&... parts) {
        result_.notices.push_back(join(parts...));
    }

    const Table& table_;
    const Columns& columns_;
    Stations stations_;
    DateOrder order_;
    std::size_t unit_column_;
    Triple<std::size_t> flags_{npos, npos, npos};

    Cells cells_;
    Rows result_;
    std::string first_undated_;
    Triple<Decimals> decimals_;
    std::size_t dated_ = 0;
    std::size_t suspects_ = 0;
    std::size_t widest_ = 0;
    std::size_t short_rows_ = 0;
    std::uint32_t short_line_ = 0;
};

}  // namespace padi::detail::weather
