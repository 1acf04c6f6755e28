#pragma once

#include <padi/detail/format.hpp>
#include <padi/detail/text_writer.hpp>
#include <padi/runner/layout.hpp>
#include <padi/runner/map_frames.hpp>
#include <padi/scenario/plan.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace padi {
namespace scenarios {

struct ModelFacts {
    std::vector<std::string_view> columns;  ///< those after the day and its temperature
    std::vector<std::string_view>
        featured;            ///< an ensemble draws these; the first is the population
    bool dated;              ///< whether its table has a date
    std::string_view title;  ///< for an experiment's report
    std::string_view day_label;
    const ModelFacts* longer = nullptr;  ///< the same with more columns, which a run keeps as well
};

inline const ModelFacts no_model{};

inline bool is_share(std::string_view column) {
    return column == "incidence" || column == "yield_loss";
}

class Ranks;

/// The part of the machine that a run has.
struct Resources {
    int threads = 1;
    bool simd = true;
    double memory = 0;
    std::optional<Layout> layout{};  ///< if none was asked for, the one chosen once it has begun
    std::shared_ptr<Ranks> ranks{};  ///< if its field is split over any
};

/// The sea bass by burden.
struct Burdens {
    int bin = 1;                               ///< burdens to a bin
    std::vector<std::vector<double>> hosts{};  ///< by step, then by bin
};

/// What a day on a field leaves for the zones' table and the map of yield loss.
struct FieldDay {
    std::vector<ZoneCensus> zones{};  ///< empty without zones
    double damage = 0;                ///< to a crop plant that was first bitten then
    std::string bitten{};             ///< those plants, by `pack_plants`; empty without damage
};

/// A key with its value in TOML.
using KeyValues = std::vector<std::pair<std::string, std::string>>;

}  // namespace scenarios

/// What the run of a scenario has given so far: a row for each day, or for the sea bass for each
/// step of two days. `run` and `Runner::results` give it. A copy stays valid when its runner is
/// gone.
class Results {
public:
    /// Returns the number of rows, which is the number of steps done.
    std::size_t rows() const { return temperatures.size(); }

    /// Returns the names of the table's columns that follow the day and its temperature. The names
    /// last as long as the program.
    const std::vector<std::string_view>& columns() const { return facts->columns; }

    /// Returns a column's value in each row. `name` is one of `columns()`, "day" or "temperature".
    /// The aphid model's columns for a whole season, such as "yield_loss", are there even if the
    /// table lacks them. Counts are exact. Throws InvalidInput for any other name.
    std::vector<double> column(std::string_view name) const {
        if (name == "temperature") return temperatures;
        const std::size_t place = name == "day" ? 0 : place_of(name, "column");
        std::vector<double> cells(rows());
        for (std::size_t i = 0; i < cells.size(); ++i) {
            cells[i] = name == "day" ? plan->season.day_of(static_cast<int>(i))
                                     : values[i * kept().size() + place];
        }
        return cells;
    }

    /// Returns the date of the season's first day, or nothing if the scenario has no dates.
    std::optional<Date> first_date() const { return plan->season.first_date; }

    /// Returns sentences to show the user, such as which columns of a weather file were read. The
    /// reference is valid until these results are assigned to or destroyed.
    const std::vector<std::string>& notices() const { return plan->notices; }

    /// \cond
    // The rest is for padi's own reports and files, and may change in any release.

    /// The columns in `values`, which start with the table's.
    const std::vector<std::string_view>& kept() const {
        return (facts->longer ? facts->longer : facts)->columns;
    }

    std::span<const double> row(std::size_t index) const {
        return std::span{values}.subspan(index * kept().size(), columns().size());
    }

    /// `option` is what gave the name, for a refusal.
    std::size_t place_of(std::string_view name, std::string_view option) const {
        const auto found = std::ranges::find(kept(), name);
        if (found == kept().end())
            detail::refuse(option, " = ", name, " is unknown: allowed ",
                           detail::comma_list(kept()));
        return static_cast<std::size_t>(found - kept().begin());
    }

    std::shared_ptr<const scenarios::Plan> plan = std::make_shared<scenarios::Plan>();
    const scenarios::ModelFacts* facts = &scenarios::no_model;
    bool shows_all = false;  ///< whether its table has all the columns that it keeps
    scenarios::Resources resources;
    std::size_t last = 0;  ///< the rows that it will have once the run is done

    std::vector<double> temperatures;
    std::vector<double> values;   ///< row after row
    std::vector<double> seconds;  ///< that each step took; not a number for those before a resume

    bool keeps_pictures = false;
    std::variant<std::monostate, scenarios::MapFrames, scenarios::Burdens> pictures;
    bool keeps_infections = false;
    std::vector<std::string> infections;          ///< by day, from `pack_plants`
    std::vector<scenarios::FieldDay> field_days;  ///< if it keeps pictures or infections

    bool changed_on_resume = false;        ///< if so, its scenario alone no longer repeats it
    scenarios::KeyValues reader_settings;  ///< with which its weather file was read
    /// \endcond
};

namespace scenarios {

/// The daily table's header, after any `leading` cells.
void put_header(detail::TextWriter& out, const Results& results, const auto&... leading) {
    if (results.facts->dated)
        return out.row(leading..., "day", "date", "temperature", results.columns());
    out.row(leading..., "day", "temperature", results.columns());
}

void put_row(detail::TextWriter& out, const Results& results, std::size_t index,
             const auto&... leading) {
    const Season& season = results.plan->season;
    const auto step = static_cast<int>(index);
    const double temperature = results.temperatures[index];
    if (!results.facts->dated)
        return out.row(leading..., season.day_of(step), temperature, results.row(index));
    out.row(leading..., season.day_of(step), season.date_text(step), temperature,
            results.row(index));
}

inline std::string row_text(const Results& results, std::size_t index) {
    return detail::text_from([&](detail::TextWriter& out) { put_row(out, results, index); });
}

/// The run.toml of the steps that the run is to do.
inline std::string run_toml(const Results& results) {
    Settings whole = results.plan->standalone();
    const Clock clock = clock_of(whole);
    results.plan->end_after(results.last, whole);
    auto* list = std::get_if<std::vector<double>>(&whole.temperature);
    if (list && clock.days_per_step == 1) list->resize(results.last);
    if (!results.changed_on_resume) return run_toml(whole);
    return run_toml(
        whole,
        "They were changed when it was resumed, so `padi run` on this file does not repeat it.");
}

}  // namespace scenarios

/// Writes the daily table of `results` as CSV. The bytes are those that `padi run` prints, whatever
/// the stream's locale. Throws std::ios_base::failure if the stream fails.
inline void write_csv(std::ostream& out, const Results& results) {
    detail::TextWriter writer{out};
    scenarios::put_header(writer, results);
    for (std::size_t row = 0; row < results.rows(); ++row) scenarios::put_row(writer, results, row);
    writer.finish();
}

namespace scenarios {

inline std::string table_text(const Results& results) {
    std::ostringstream table;
    write_csv(table, results);
    return table.str();
}

}  // namespace scenarios
}  // namespace padi
