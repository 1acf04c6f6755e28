#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/detail/weather/header.hpp>
#include <padi/io/detail/weather/row.hpp>
#include <padi/io/detail/weather/text/cells.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace padi::detail::weather {

struct Station {
    std::string id;
    std::string label;
};

/// Picks one station's rows, and makes sure that no two stations are mixed.
class Stations {
public:
    Stations(const Header& header, std::string_view setting)
        : columns_{header.with_role(Role::station)}, setting_{setting}, wanted_{plain(setting)} {
        if (columns_.empty() && !setting.empty()) {
            throw InvalidInput{join("weather.station = ", excerpt(setting),
                                    " is set, but no column names a station: ", header.listing())};
        }
    }

    /// Moves on to `row`. A row that names no station belongs to the same station as the row above.
    void enter(const Cells& row) {
        if (columns_.empty()) return;
        const std::string_view cell = cell_at(row, columns_.front());
        if (cell.empty() || cell == current_) return;
        current_ = cell;
        const std::string id = plain(cell);
        is_wanted_ = setting_.empty() || std::ranges::any_of(columns_, [&](auto i) {
                         return plain(cell_at(row, i)) == wanted_;
                     });
        auto& list = is_wanted_ ? taken_ : others_;
        const auto is_same = [&id](const Station& station) { return station.id == id; };
        if (list.size() > most_shown || std::ranges::any_of(list, is_same)) return;
        std::string label = excerpt(cell);
        if (columns_.size() > 1) label += join(" (", excerpt(cell_at(row, columns_[1])), ")");
        list.push_back({id, label});
    }

    bool is_wanted() const { return is_wanted_; }

    /// Throws InvalidInput if several stations were taken, or if the chosen one was never seen.
    /// Call it after the last row.
    void require_one() const {
        if (taken_.size() > 1) {
            throw InvalidInput{join("the file has several stations: set weather.station to one of ",
                                    listing(taken_))};
        }
        if (taken_.empty() && !setting_.empty()) {
            throw InvalidInput{join("weather.station = ", excerpt(setting_),
                                    " is not in the file, which has ", listing(others_))};
        }
    }

    /// The station whose rows were taken, which is empty if the file names no station.
    Station taken() const { return taken_.empty() ? Station{} : taken_.front(); }

private:
    static constexpr std::size_t most_shown = 20;

    /// Normalises a station's name. Leading zeros are dropped, because spreadsheets drop them too.
    static std::string plain(std::string_view text) {
        text = without_zero_fraction(trim(text));
        while (text.size() > 1 && text.front() == '0') text.remove_prefix(1);
        return fold(text);
    }

    static std::string listing(const std::vector<Station>& stations) {
        std::string text;
        for (const Station& station : stations) text += (text.empty() ? "" : ", ") + station.label;
        return stations.size() > most_shown ? text + ", ..." : text;
    }

    std::vector<std::size_t> columns_;
    std::string_view setting_;
    std::string wanted_;
    std::string current_;
    bool is_wanted_ = setting_.empty();
    std::vector<Station> taken_;
    std::vector<Station> others_;
};

}  // namespace padi::detail::weather
