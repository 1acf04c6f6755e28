#include "history.hpp"

#include "console.hpp"

#include <padi/io/detail/checkpoint/frames.hpp>
#include <padi/io/table.hpp>

#include <cstdint>
#include <sstream>

namespace padi::cli {
namespace {

constexpr std::string_view history_mark = "padi run, history format 1\n";

}  // namespace

std::string pack_plants(const std::vector<Position>& plants, const Field& field) {
    std::string packed;
    std::int64_t last = 0;
    for (const Position plant : plants) {
        const std::int64_t number = plant.y * field.width + plant.x;
        std::int64_t gap = number - std::exchange(last, number);
        for (; gap >= 0x80; gap >>= 7) packed += static_cast<char>(gap | 0x80);
        packed += static_cast<char>(gap);
    }
    return packed;
}

std::vector<Position> unpack_plants(std::string_view packed, const Field& field) {
    std::vector<Position> plants;
    std::int64_t number = 0;
    int shift = 0;
    for (const char byte : packed) {
        number += std::int64_t{byte & 0x7F} << shift;
        shift = (byte & 0x80) != 0 ? shift + 7 : 0;
        if (shift > 35 || number >= field.plants()) detail::damaged("a plant is outside the field");
        if (shift == 0) plants.push_back({number % field.width, number / field.width});
    }
    return plants;
}

std::string daily_header() {
    return "day,date,temperature," + census_header() + '\n';
}

std::string daily_row(const Season& season, int index, const DayRecord& record) {
    return detail::join(season.first_day + index, ",", season.date_text(index), ",",
                        real_text(record.temperature), ",", census_row(record.census), "\n");
}

std::string encode(const History& history) {
    std::ostringstream notes;
    notes << history_mark;
    detail::FrameWriter out{notes};
    out.put_text(history.run_toml);
    out.put(static_cast<std::uint8_t>(history.changed_on_resume));
    out.put_size(detail::census_columns.size());
    out.put_size(history.days.size());
    for (const DayRecord& day : history.days) {
        out.put(day.temperature);
        for (const auto& column : detail::census_columns) out.put(day.census.*column.count);
        out.put_text(day.infections);
    }
    out.put_size(history.reader_settings.size());
    for (const Override& setting : history.reader_settings) {
        out.put_text(setting.key);
        out.put_text(setting.value);
    }
    out.finish();
    return notes.str();
}

History decode_history(const std::string& notes) {
    if (!notes.starts_with(history_mark)) {
        throw InvalidInput{
            "another program wrote this checkpoint, so it holds no scenario to resume"};
    }
    std::istringstream bytes{notes.substr(history_mark.size())};
    detail::FrameReader in{bytes};
    History history{in.get_text(), {}, in.get<std::uint8_t>() != 0};
    const std::uint64_t columns = in.get_size();
    if (columns > detail::census_columns.size()) detail::damaged("its table has too many columns");
    for (std::uint64_t days = in.get_size(); days > 0; --days) {
        DayRecord& day = history.days.emplace_back();
        day.temperature = in.get<double>();
        if (!detail::temperatures.holds(day.temperature)) detail::damaged("a temperature is wrong");
        for (std::size_t i = 0; i < columns; ++i) {
            day.census.*detail::census_columns[i].count = in.get<std::int64_t>();
        }
        day.infections = in.get_text();
    }
    for (std::uint64_t settings = in.get_size(); settings > 0; --settings) {
        history.reader_settings.push_back({in.get_text(), in.get_text()});
    }
    in.finish();
    return history;
}

}  // namespace padi::cli
