#pragma once

#include <padi/report/report.hpp>
#include <padi/testing/detail/comparison_table.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace padi::testing::detail {

/// Bars of each layout's time relative to the array of records, beside the published ratios.
inline scenarios::Bars time_bars(const Comparison& comparison) {
    const bool relative = std::isfinite(measured_ratio(comparison, comparison.rows.front()));
    scenarios::Bars bars{.title = "Time",
                         .caption = "On " + comparison.name() + ".",
                         .x_label = relative ? "Time against array-of-records" : "Seconds",
                         .groups = {{"This machine"}, {"Barnes and Hopkins (2001)"}}};
    for (const Timing& row : comparison.rows) {
        bars.labels.push_back(join(row.label, ": ", padi::detail::seconds_text(row.best.seconds)));
        bars.groups[0].values.push_back(relative ? measured_ratio(comparison, row)
                                                 : row.best.seconds);
        bars.groups[1].values.push_back(published_ratio(comparison.field, row.label));
    }
    if (!relative || std::ranges::none_of(bars.groups[1].values, is_figure)) bars.groups.pop_back();
    return bars;
}

inline scenarios::Bars memory_bars(const Comparison& comparison) {
    scenarios::Bars bars{.title = "Bytes per aphid",
                         .caption =
                             "What the heap grows by to hold the last day's aphids, with what "
                             "the allocator adds. On " +
                             comparison.name() + ".",
                         .x_label = "Bytes per aphid",
                         .groups = {{"This machine"}}};
    for (const Timing& row : comparison.rows) {
        if (!row.is_plain()) continue;
        bars.labels.push_back(row.label);
        bars.groups[0].values.push_back(row.best.bytes_per_aphid);
    }
    return bars;
}

/// Curves of one `figure` against the number of plants in the field. They show the scalar,
/// single-threaded rows if `plain` is true, and the other rows if it is false.
inline scenarios::Curves against_size(const std::vector<Comparison>& fields, std::string title,
                                      std::string y_label, const auto& figure, bool plain = true) {
    scenarios::Curves curves{.title = std::move(title),
                             .x_label = "Plants in the field",
                             .y_label = std::move(y_label),
                             .log_x = true};
    for (std::size_t place = 0; place < fields.front().rows.size(); ++place) {
        if (fields.front().rows[place].is_plain() != plain) continue;
        scenarios::Series series{.name = fields.front().rows[place].label,
                                 .style = scenarios::Series::Style::line_and_points};
        for (const Comparison& field : fields) {
            series.x.push_back(static_cast<double>(field.field.plants()));
            series.y.push_back(figure(field.rows[place].best));
        }
        if (std::ranges::any_of(series.y, is_figure)) curves.series.push_back(std::move(series));
    }
    return curves;
}

/// Keeps the first comparison of each field, which has the scenario's own tile size, and sorts the
/// fields from small to large.
inline std::vector<Comparison> by_size(std::vector<Comparison> comparisons) {
    const auto plants = [](const Comparison& one) { return one.field.plants(); };
    std::ranges::stable_sort(comparisons, {}, plants);
    comparisons.erase(
        std::unique(comparisons.begin(), comparisons.end(),
                    [&](const auto& a, const auto& b) { return plants(a) == plants(b); }),
        comparisons.end());
    return comparisons;
}

/// The report of comparisons that have been timed, and whose rows agree.
inline scenarios::Report comparison_report(const std::vector<Comparison>& comparisons, int repeats,
                                           const scenarios::Settings& scenario) {
    const std::vector<Comparison> fields = by_size(comparisons);
    const Comparison& largest = fields.back();
    scenarios::Report report{
        scenario.title.empty() ? "The storage layouts compared" : scenario.title,
        join(fields.size(), fields.size() == 1 ? " field" : " fields", " · tile ",
             largest.field.tile, " · ",
             repeats == 1 ? "one run of each layout" : join("the best of ", repeats, " runs")),
        given_toml(scenario, "The settings of a comparison.")};
    const Timing& fastest = *std::ranges::min_element(
        largest.rows, {}, [](const Timing& row) { return row.best.seconds; });
    report.headline("Fastest", fastest.label,
                    join(padi::detail::seconds_text(fastest.best.seconds), " on ", largest.name()));
    report.headline("All reached the same state", padi::detail::readable(fastest.best.aphids),
                    "aphids on that field's last day");
    if (fields.size() == 1)
        report.note("One field gives each curve one point. Compare several sides.");

    const auto add = [&](const scenarios::Curves& curves) {
        if (!curves.series.empty()) report.add(curves);
    };
    const auto time = [](const Measurement& run) { return run.nanoseconds_per_aphid_day(); };
    add(against_size(fields, "Time against size", "Nanoseconds per aphid-day", time));
    auto memory = against_size(fields, "Memory against size", "The last day's aphids (MB)",
                               [](const Measurement& run) { return run.aphid_bytes() / 1e6; });
    memory.log_y = true;
    memory.caption = "Layouts with the same bytes per aphid share a line.";
    add(memory);
    add(against_size(fields, "Time with vectors and threads", "Nanoseconds per aphid-day", time,
                     false));
    auto peak = against_size(fields, "Peak against size", "Added to the process (MB)",
                             [](const Measurement& run) { return run.added_bytes / 1e6; });
    peak.caption = "With the plants and spare room. Huge pages come 2 MB at a time.";
    add(peak);
    add(against_size(fields, "Instructions", "Instructions per aphid-day",
                     [](const Measurement& run) { return run.instructions / run.aphid_days; }));
    add(against_size(fields, "Cache misses", "Misses per aphid-day",
                     [](const Measurement& run) { return run.cache_misses / run.aphid_days; }));
    report.add(time_bars(largest));
    report.add(memory_bars(largest));
    if (!is_figure(fastest.best.instructions)) report.footnote(no_counters);
    report.footnote("compare.csv has every figure, and also those with a field in a single tile.");
    return report;
}

}  // namespace padi::testing::detail
