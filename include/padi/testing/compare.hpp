#pragma once

#include <padi/testing/detail/comparison_table.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace padi::testing {

/// What `compare_layout` times, and how it prints the table.
struct CompareOptions {
    /// The sides of the square fields to time, in plants. With none, the scenario's own field is
    /// used if it sets one, and otherwise the five sides of Barnes and Hopkins (2001). A scenario
    /// with a boundary allows no sides.
    std::vector<std::int64_t> sides{};
    /// The runs of each row, from 1 to 1000. The fastest counts.
    int repeats = 1;
    /// With more than 1, the layouts that have vector kernels are also timed on so many threads.
    int threads = 1;
    /// Whether the layouts that have vector kernels are also timed with them.
    bool simd = true;
    /// Whether to print CSV in place of a table for reading.
    bool csv = false;
    /// The bytes that each run may plan for, as in `RunOptions::memory`.
    std::optional<double> memory{};
};

/// \cond
/// padi's layouts: the four versions of Barnes and Hopkins (2001) in their order, then the others.
inline std::vector<Layout> all_layouts() {
    return {layout_of<LinkedList>(),     layout_of<PackedList>(),
            layout_of<ArrayOfRecords>(), layout_of<StructureOfArrays>(),
            layout_of<PackedArray>(),    layout_of<PackedColumns>(),
            layout_of<Cohorts>()};
}
/// \endcond

namespace detail {

/// Each field with the scenario's tile. Unless that was given, a field that it cuts up comes again
/// in one piece.
inline std::vector<Field> fields_to_compare(const scenarios::Settings& scenario,
                                            std::vector<std::int64_t> sides) {
    std::vector<Field> fields;
    const auto add = [&](Field field) {
        constexpr std::int64_t largest_tile = 4096;
        fields.push_back(field);
        if (field.tile >= std::max(field.width, field.height)) return;
        field.tile = static_cast<int>(
            std::clamp<std::int64_t>(std::max(field.width, field.height), 1, largest_tile));
        if (!scenario.given("field.tile") && field != fields.back()) fields.push_back(field);
    };
    Field field = scenario.parameters.field;
    if (sides.empty() && (!scenario.parameters.boundary.empty() || scenario.given("field.width") ||
                          scenario.given("field.height"))) {
        add(field);
    } else if (sides.empty()) {
        sides = {100, 500, 1000, 1500, 2000};
    }
    for (const std::int64_t side : sides) {
        field.width = field.height = side;
        add(field);
    }
    return fields;
}

/// The layouts without vectors, then those that have vector kernels with each further means that
/// is allowed.
inline std::vector<Timing> rows_for(const scenarios::Plan& plan, const std::vector<Layout>& layouts,
                                    const CompareOptions& options) {
    std::vector<Timing> rows;
    const auto add = [&](const Layout& layout, bool simd, int threads) {
        rows.push_back(
            {join(layout.name, simd ? "+simd" : "", threads > 1 ? "+threads" : ""),
             {plan,
              {.threads = threads, .simd = simd, .memory = options.memory, .layout = layout}}});
    };
    for (const Layout& layout : layouts) add(layout, false, 1);
    for (const Layout& layout : layouts) {
        if (!layout.vectorised && layouts.size() > 1) continue;
        const bool simd = options.simd && layout.vectorised;
        if (simd) add(layout, true, 1);
        if (options.threads > 1) add(layout, simd, options.threads);
    }
    return rows;
}

/// Plans every run, so that a refusal comes before any row.
inline std::vector<Comparison> plan_comparisons(const Scenario& given,
                                                const std::vector<Layout>& layouts,
                                                const CompareOptions& options) {
    scenarios::Settings scenario = given.settings();
    scenarios::refuse_contradictions(scenario);
    if (scenario.model != scenarios::ModelName::bydv) {
        scenarios::refuse("compare does not apply with model = ", given.get("model"),
                          ": only aphids have layouts");
    }
    padi::detail::require("repeats", options.repeats, {1, 1000});
    const std::optional<Weather> weather = read_weather(scenario);  // once, since it may be a pipe
    read_trap(scenario);
    place_field(scenario);
    const bool bounded = !scenario.parameters.boundary.empty();
    if (bounded && !options.sides.empty())
        scenarios::refuse("sides do not apply with field.boundary, which sets the size");
    std::vector<Comparison> comparisons;
    for (const Field& field : fields_to_compare(scenario, options.sides)) {
        scenario.parameters.field = field;
        comparisons.push_back({field, rows_for(make_plan(scenario, weather), layouts, options)});
    }
    return comparisons;
}

/// The rows take turns, so that a slow spell of the machine falls on all of them. Every other turn
/// goes backwards, since a run's cost depends on the memory that the one before it freed.
inline void time_rows(Comparison& comparison, int repeats,
                      const std::function<Measurement(const Trial&)>& measure) {
    const std::size_t last = comparison.rows.size() - 1;
    for (int repeat = 0; repeat < repeats; ++repeat) {
        for (std::size_t turn = 0; turn <= last; ++turn) {
            Timing& row = comparison.rows[repeat % 2 == 0 ? turn : last - turn];
            try {
                const Measurement run = measure(row.trial);
                if (repeat > 0 && run.digest != row.best.digest)
                    throw std::runtime_error{"two runs reached different states"};
                if (repeat == 0 || run.seconds < row.best.seconds) row.best = run;
            } catch (const experiment::Stopped&) {
                throw;
            } catch (const std::runtime_error& failure) {
                throw std::runtime_error{
                    join(row.label, " failed on ", comparison.name(), ": ", failure.what())};
            }
        }
    }
}

/// Returns them with their times.
inline std::vector<Comparison> print_comparisons(
    std::vector<Comparison> comparisons, const CompareOptions& options,
    const std::function<Measurement(const Trial&)>& measure,
    const std::function<void(std::string_view)>& print) {
    if (options.csv) print(csv_header());
    for (Comparison& comparison : comparisons) {
        time_rows(comparison, options.repeats, measure);
        print(options.csv ? csv_rows(comparison) : readable_rows(comparison));
        if (!comparison.one_state())
            throw std::runtime_error{scenarios::join(
                "the layouts reached different states on ", comparison.name(), ". Against ",
                comparison.rows.front().label, ", aphids were lost, changed or reordered in ",
                comparison.rows_that_differ())};
    }
    if (!options.csv) print(readable_notes(comparisons));
    return comparisons;
}

}  // namespace detail

/// Times a layout of your own beside padi's, each run in a process of its own, and prints the table
/// of `padi compare` to `out`. `name` labels your layout's rows, and must have no comma, double
/// quote or line end. `scenario` must be of the aphid model.
///
/// Throws InvalidInput, before any run, if an argument is refused. Throws std::runtime_error if a
/// run fails, or reaches another state than the rest.
template <AphidStorage Storage>
void compare_layout(std::ostream& out, std::string_view name, const Scenario& scenario = {},
                    const CompareOptions& options = {}) {
    if (name.find_first_of(",\"\r\n") != std::string_view::npos) {
        scenarios::refuse(
            "a layout's name is a cell of a table, so it cannot have a comma, a quote or a line "
            "end");
    }
    std::vector<Layout> layouts = all_layouts();
    layouts.push_back(make_layout<Storage>(name));
    detail::print_comparisons(
        detail::plan_comparisons(scenario, layouts, options), options,
        [](const detail::Trial& trial) { return detail::measure(trial); },
        [&](std::string_view text) { out << text << std::flush; });
#if !defined(__OPTIMIZE__)
    if (!options.csv)
        out << "This program was not optimised, so its times say little about the layouts.\n";
#endif
}

}  // namespace padi::testing
