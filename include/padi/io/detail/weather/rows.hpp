#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/columns.hpp>
#include <padi/io/detail/weather/convention.hpp>
#include <padi/io/detail/weather/date_order.hpp>
#include <padi/io/detail/weather/row.hpp>
#include <padi/io/detail/weather/sheet.hpp>
#include <padi/io/detail/weather/sources.hpp>
#include <padi/io/detail/weather/stations.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail::weather {

/// One station's rows, in the file's order.
struct Rows {
    std::vector<Row> rows;
    Source source;
    Triple<Unit> units{};    // as the rows themselves state them
    bool bear_ends = false;  // whether each row's time is the end of its period
};

/// Reads the lines below a table's header. A bad row gets a flaw, and is not yet refused.
class RowReader {
public:
    RowReader(const Sheet& sheet, const Columns& columns, std::string_view station)
        : sheet_{sheet}, columns_{columns}, stations_{sheet.header(), station} {
        for (std::size_t i = 0; i < flags_.size(); ++i) {
            if (columns.of(i) != npos)
                flags_[i] = flag_column_of(sheet.header(), convention_.flags, columns.of(i));
        }
    }

    /// Reads the rows of the file's `text`. If `look` is given, it is called with the cells of each
    /// row of the chosen station.
    Rows read(std::string_view text, std::function<void(const Line&, const Cells&)> look = {}) && {
        look_ = std::move(look);
        // Reserve once, since growing would copy the rows. A row takes at least eight bytes of
        // text.
        const auto line_ends = static_cast<std::size_t>(std::ranges::count(text, '\n'));
        result_.rows.reserve(std::min(line_ends, text.size() / 8) + 1);
        Lines lines{text};
        while (const auto line = lines.next()) {
            if (line->number <= sheet_.start) continue;
            if (!(convention_.packed.unpack ? take_packed(*line) : take(*line))) break;
        }
        finish();
        return std::move(result_);
    }

private:
    /// The fewest decimals seen so far in a column. If the file's last number has fewer than all
    /// those above it, the file was probably cut short.
    struct Decimals {
        int fewest = std::numeric_limits<int>::max();
        std::size_t numbers = 0;
    };

    /// Reads one line, and returns false if the table has ended.
    bool take(const Line& line) {
        const bool aligned = sheet_.splitter.read(line.text, cells_);
        const auto stamp = line.is_comment() ? std::nullopt : sheet_.dates.read(cells_);
        if (!stamp || stamp->doubt == Doubt::century) return skip(line);
        ++dated_;

        // A number that the end of the file has cut short still parses, so look for missing cells.
        const bool stops_early = cells_.size() < sheet_.splitter.width() || !aligned;
        const bool cut = !line.ended && stops_early && cells_.size() < widest_ && short_rows_ == 0;
        if (aligned && !cut) stations_.enter(cells_);
        widest_ = std::max(widest_, cells_.size());
        if (stops_early && aligned) {
            ++short_rows_;
            short_line_ = line.number;
        }
        if (!stations_.is_wanted()) return true;

        if (look_) look_(line, cells_);
        order_.see(*stamp, line.number);
        Row& row = result_.rows.emplace_back();
        row.date = stamp->date ? *stamp->date : stamp->month_first.value_or(Date{});
        row.order_in_doubt = stamp->date && stamp->month_first;
        row.clock = stamp->clock;
        row.is_instant = stamp->has_time;
        row.place.line = line.number;
        if (cut || !aligned) {
            row.flaw = cut ? Flaw::cut_short : Flaw::misaligned;
        } else if (!read_period(row) || !read_values(line, row)) {
            result_.rows.pop_back();
        }
        return true;
    }

    bool take_packed(const Line& line) {
        unpacked_.rows.clear();
        if (line.is_comment() || !convention_.packed.unpack(line, unpacked_)) {
            cells_ = {line.text};
            return skip(line);
        }
        for (const std::string& row : unpacked_.rows) {
            take({row, line.number, line.ended || &row != &unpacked_.rows.back()});
        }
        return true;
    }

    /// Sets the row's period and rank. A row of 24 hours outranks rows of 12, and a checked row
    /// outranks an unchecked one. Returns false for a row of any other period.
    bool read_period(Row& row) const {
        if (version_column_ != npos) row.rank = whole_at(cells_, version_column_) == 0;
        if (hours_column_ == npos) return true;
        const int hours = whole_at(cells_, hours_column_);
        row.step = hours == 24 ? 0 : seconds_a_day / 2;
        if (hours != 24) row.rank |= 2U;
        return hours == 12 || hours == 24;
    }

    /// Reads the row's temperatures. Returns false if its label names some other quantity.
    bool read_values(const Line& line, Row& row) {
        if (columns_.label == npos) {
            for (std::size_t i = 0; i < row.values.size(); ++i) {
                if (columns_.has(i)) read_value(i, line, row);
            }
            return true;
        }
        const std::string_view label = cell_at(cells_, columns_.label);
        // A label in the place of the hour marks a day's summary, which outranks its readings.
        const bool summary = columns_.label == sheet_.dates.time;
        if (summary && read_clock(label)) {
            row.rank = 1;
            read_value(mean, line, row);
            return true;
        }
        if (summary) row.step = 0;
        auto known = labels_.find(label);
        if (known == labels_.end()) known = labels_.emplace(label, read_name(label)).first;
        const Name& name = known->second;
        if (!is_measurement(name.meaning.role)) return false;
        const Statistic statistic = statistic_of(name.meaning.role);
        result_.units[statistic] = combine(result_.units[statistic], name.unit);
        read_value(statistic, line, row);
        return true;
    }

    void blame(Row& row, Flaw flaw, std::string_view cell) {
        row.flaw = flaw;
        row.quote = static_cast<std::uint32_t>(result_.source.quotes.size());
        result_.source.quotes.push_back(excerpt(cell));
    }

    /// Whether the publisher lets a value with this flag be used.
    bool passes(std::string_view cell, Row& row) {
        std::string_view flag = cell.substr(cell.find(',') + 1);
        flag = trim(flag.substr(0, flag.find(',')));
        const Flags& flags = convention_.flags;
        suspects_ += is_among(flag, flags.suspect);
        if (!is_among(flag, flags.failed)) return !is_among(flag, flags.missing);
        ++failures_;
        blame(row, Flaw::failed_check, cell);
        return false;
    }

    void read_value(std::size_t statistic, const Line& line, Row& row) {
        std::string_view cell = cell_at(cells_, columns_.of(statistic));
        const std::string_view flag = cell_at(cells_, flags_[statistic]);
        if (flags_[statistic] == columns_.of(statistic)) cell = cell.substr(0, cell.find(','));
        std::string_view rest = cell;
        const auto number = consume_number(rest);
        const bool spaced = !rest.empty() && (rest[0] == ' ' || (rest[0] & 0x80) != 0);
        const Unit suffix = number && spaced ? bare_unit(rest) : Unit::unstated;
        if (!number || (!rest.empty() && suffix == Unit::unstated)) {
            if (!says_missing(cell)) blame(row, Flaw::unreadable, cell);
            return;
        }
        if (!flag.empty() && std::abs(number->value) < 9999 && !passes(flag, row)) return;
        Unit& unit = result_.units[statistic];
        unit = combine(unit, suffix);
        if (unit_column_ != npos) unit = combine(unit, bare_unit(cell_at(cells_, unit_column_)));

        const bool marker = is_marker(number->value, Unit::celsius);
        const bool ends_file = !line.ended && !marker &&
                               cell.data() + cell.size() == line.text.data() + line.text.size();
        Decimals& above = decimals_[statistic];
        if (ends_file && number->decimals < above.fewest && above.numbers >= 3) {
            row.flaw = Flaw::unended;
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
        const RowSplitter& splitter = sheet_.splitter;
        if (cells_.size() < 2 || std::ranges::any_of(cells_, is_number)) return false;
        const Header header = splitter.header_in(line.text);
        if (!header.has_role(is_calendar)) return false;
        const bool as_wide = header.names.size() == splitter.width();
        if (line.is_comment()) return as_wide && header.has_role(is_measurement);
        return as_wide || splitter.separator() != ' ' || header.has_role(is_measurement);
    }

    /// Passes over a line without a date. Returns false if reading should stop, because the line is
    /// the header of a different table or because too many lines have no date.
    bool skip(const Line& line) {
        if (is_header(line)) {
            if (dated_ == 0 || sheet_.splitter.is_repeated_in(line.text)) return true;
            note("stopped at line ", line.number, ", where another table begins");
            return false;
        }
        if (line.is_comment()) return true;
        if (dated_ == 0 && std::ranges::none_of(sheet_.dates.text(cells_), is_digit))
            subheading_ = cell_at(cells_, first_column());
        if (std::ranges::none_of(line.text, is_digit)) return true;

        if (result_.source.undated_lines.empty()) first_undated_ = sheet_.dates.text(cells_);
        result_.source.undated_lines.push_back(line.number);
        return result_.source.undated_lines.size() < dated_ + 1000;
    }

    std::size_t first_column() const {
        return *std::ranges::find_if(columns_.index, [](auto i) { return i != npos; });
    }

    /// Whether each row's time is the end of its period. A logger says in or under a column's name
    /// whether the column summarises a period or is a single sample.
    bool bear_ends() const {
        const auto& names = sheet_.header().names;
        const std::string& key = names[sheet_.dates.parts.front()].key;
        if (is_among(key, convention_.end_column)) {
            const std::string_view kind =
                subheading_.empty() ? names[first_column()].text : subheading_;
            return any_among(words_of(kind), "avg min max");
        }
        return is_among(key, period_end_keys) &&
               std::ranges::any_of(result_.rows, &Row::is_instant);
    }

    void finish() {
        const auto& undated = result_.source.undated_lines;
        if (undated.size() > dated_ + (dated_ > 0 ? 3 : 0)) {
            throw unreadable_dates(first_undated_, undated.front(), sheet_);
        }
        if (!undated.empty()) {
            note("skipped ", undated.size(), " line(s) without a date, from line ",
                 undated.front());
        }
        stations_.require_one();
        const auto [id, label] = stations_.taken();
        if (!label.empty()) note("the station is ", label);
        result_.source.station = id;
        if (suspects_ > 0) note("kept ", suspects_, " value(s) that the file flags as suspect");
        if (failures_ > 0)
            note("left out ", failures_, " value(s) that failed the publisher's checks");
        result_.bear_ends = bear_ends();

        const bool month_first = order_.is_month_first(sheet_);
        if (order_.was_in_doubt()) note("dates have the ", month_first ? "month" : "day", " first");
        for (Row& row : result_.rows) {
            if (month_first && row.order_in_doubt) row.date = swapped(row.date);
            // Some programs leave out empty cells at the end of every row. But if only one row is
            // short, it has lost a cell, and the others may be in the wrong columns.
            if (short_rows_ == 1 && dated_ > 2 && row.place.line == short_line_ &&
                row.flaw != Flaw::cut_short && row.flaw != Flaw::unended) {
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
        result_.source.notices.push_back(join(parts...));
    }

    const Sheet& sheet_;
    const Convention& convention_ = *sheet_.convention;
    const Columns& columns_;
    Stations stations_;
    DateOrder order_;
    std::size_t unit_column_ = sheet_.header().first(Role::unit);
    std::size_t hours_column_ = column_in(sheet_.header(), convention_.hours_column);
    std::size_t version_column_ = column_in(sheet_.header(), convention_.version_column);
    Triple<std::size_t> flags_{npos, npos, npos};

    std::function<void(const Line&, const Cells&)> look_;
    Cells cells_;
    Unpacked unpacked_{sheet_.notes};
    std::map<std::string, Name, std::less<>> labels_;
    Rows result_;
    std::string_view subheading_;
    std::string first_undated_;
    Triple<Decimals> decimals_;
    std::size_t dated_ = 0;
    std::size_t suspects_ = 0;
    std::size_t failures_ = 0;
    std::size_t widest_ = 0;
    std::size_t short_rows_ = 0;
    std::uint32_t short_line_ = 0;
};

}  // namespace padi::detail::weather
