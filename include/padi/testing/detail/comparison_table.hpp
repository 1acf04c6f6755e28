#pragma once

#include <padi/detail/format.hpp>
#include <padi/detail/text_writer.hpp>
#include <padi/testing/detail/trial.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace padi::testing::detail {

using scenarios::join;

/// A row of the table.
struct Timing {
    std::string label;  ///< the layout's name, then "+simd" and "+threads" where they apply
    Trial trial;
    Measurement best{};

    const scenarios::Resources& resources() const { return trial.unstarted.resources; }
    bool is_plain() const { return !resources().simd && resources().threads == 1; }
};

/// The runs on one field with one tile size, which must all reach the same state.
struct Comparison {
    Field field;
    std::vector<Timing> rows;

    bool one_state() const {
        return std::ranges::all_of(
            rows, [&](const Timing& row) { return row.best.digest == rows.front().best.digest; });
    }

    /// The labels of the rows whose state is not that of the first row.
    std::string rows_that_differ() const {
        std::string labels;
        for (const Timing& row : rows) {
            if (row.best.digest != rows.front().best.digest)
                labels += join(labels.empty() ? "" : ", ", row.label);
        }
        return labels;
    }

    std::string name() const {
        return join(field.width, " × ", field.height, " plants, tile ", field.tile);
    }
};

inline bool is_figure(double value) {
    return std::isfinite(value);
}

inline constexpr std::string_view no_counters =
    "Instructions and cache misses were not counted: the machine has no counters, or "
    "kernel.perf_event_paranoid is above 2.";

/// Times are given relative to the array of records, version 3 of Barnes and Hopkins (2001).
inline constexpr std::string_view base_layout = "array-of-records";

/// The ratio in Table 1 of Barnes and Hopkins (2001), which gives seconds for four versions. It is
/// NaN for a field or layout that the table lacks.
inline double published_ratio(const Field& field, std::string_view label) {
    constexpr std::array<std::string_view, 4> versions{"linked-list", "packed-list", base_layout,
                                                       "structure-of-arrays"};
    struct Times {
        std::int64_t side;
        std::array<double, 4> seconds;
    };
    constexpr std::array<Times, 5> table{{{100, {0.10, 0.10, 0.08, 0.18}},
                                          {500, {2.43, 2.38, 1.86, 1.89}},
                                          {1000, {10.20, 9.76, 7.70, 7.69}},
                                          {1500, {24.31, 22.48, 17.49, 17.35}},
                                          {2000, {46.38, 42.63, 33.30, 33.64}}}};
    for (const auto& [side, seconds] : table) {
        for (std::size_t version = 0; version < versions.size(); ++version) {
            if (side == field.width && side == field.height && versions[version] == label)
                return seconds[version] / seconds[2];
        }
    }
    return no_figure;
}

inline double measured_ratio(const Comparison& comparison, const Timing& row) {
    const auto base = std::ranges::find(comparison.rows, base_layout, &Timing::label);
    return base == comparison.rows.end() ? no_figure : row.best.seconds / base->best.seconds;
}

/// The digest in hexadecimal. The prefix keeps a spreadsheet from rounding it as a number.
inline std::string digest_cell(std::uint64_t digest) {
    std::string text = "0x";
    for (int shift = 60; shift >= 0; shift -= 4) text += "0123456789abcdef"[digest >> shift & 15];
    return text;
}

inline std::string csv_header() {
    return padi::detail::csv_row("side", "tile", "layout", "seconds", "peak_bytes", "aphids",
                                 "digest", "aphid_days", "ns_per_aphid_day", "page_faults",
                                 "huge_page_bytes", "ratio", "paper_ratio", "threads",
                                 "vector_target", "width", "height", "bytes_per_aphid",
                                 "added_bytes", "instructions", "cache_misses");
}

inline std::string csv_rows(const Comparison& comparison) {
    const Field& field = comparison.field;
    std::string text;
    for (const Timing& row : comparison.rows) {
        const Measurement& best = row.best;
        text += padi::detail::csv_row(
            field.width == field.height ? join(field.width) : "", field.tile, row.label,
            best.seconds, best.peak_bytes, best.aphids, digest_cell(best.digest), best.aphid_days,
            best.nanoseconds_per_aphid_day(), best.page_faults, best.huge_page_bytes,
            measured_ratio(comparison, row), published_ratio(field, row.label),
            row.resources().threads, best.vector_target.data(), field.width, field.height,
            best.bytes_per_aphid, best.added_bytes, best.instructions, best.cache_misses);
    }
    return text;
}

/// A column of the table that is printed for people to read.
struct Column {
    std::string_view name;
    int decimals;
    std::string_view meaning;
    double (*figure)(const Comparison&, const Timing&);

    bool has_figures(const Comparison& comparison) const {
        return std::ranges::any_of(
            comparison.rows, [&](const Timing& row) { return is_figure(figure(comparison, row)); });
    }
};

inline constexpr auto readable_columns = std::to_array<Column>({
    {"seconds", 4, "", [](const Comparison&, const Timing& row) { return row.best.seconds; }},
    {"ns/aphid-day", 2, "",
     [](const Comparison&, const Timing& row) { return row.best.nanoseconds_per_aphid_day(); }},
    {"bytes/aphid", 1, "what the heap grows by to hold the last day's aphids",
     [](const Comparison&, const Timing& row) { return row.best.bytes_per_aphid; }},
    {"aphids MB", 2, "the same for all of them",
     [](const Comparison&, const Timing& row) { return row.best.aphid_bytes() / 1e6; }},
    {"added MB", 1, "the run's peak less the program itself; huge pages come 2 MB at a time",
     [](const Comparison&, const Timing& row) { return row.best.added_bytes / 1e6; }},
    {"page faults", 0, "",
     [](const Comparison&, const Timing& row) {
         return static_cast<double>(row.best.page_faults);
     }},
    {"instructions", 1, "for each aphid-day",
     [](const Comparison&, const Timing& row) {
         return row.best.instructions / row.best.aphid_days;
     }},
    {"cache misses", 4, "of the last level, for each aphid-day",
     [](const Comparison&, const Timing& row) {
         return row.best.cache_misses / row.best.aphid_days;
     }},
    {"ratio", 2, "the time against array-of-records", measured_ratio},
    {"paper", 2, "the same in Barnes and Hopkins (2001, Table 1), for their scenario",
     [](const Comparison& all, const Timing& row) {
         return published_ratio(all.field, row.label);
     }},
});

/// Spaces to fill the `width` beside some text.
inline std::string padding(std::string_view text, std::size_t width) {
    std::string spaces(width - std::min(width, text.size()), ' ');
    return spaces;
}

/// A comparison as an aligned text table, without the columns that have no figures.
inline std::string readable_rows(const Comparison& comparison) {
    const auto line = [&](std::string_view label, const auto& cell, std::string_view state) {
        std::string text = join(label, padding(label, 28));
        for (const Column& column : readable_columns) {
            if (!column.has_figures(comparison)) continue;
            const std::string entry = cell(column);
            text +=
                join(" ", padding(entry, std::max<std::size_t>(column.name.size(), 6) + 1), entry);
        }
        return join(text, padding(state, 20), state, "\n");
    };
    const Field& field = comparison.field;
    const bool one_tile = field.tile >= std::max(field.width, field.height);
    std::string text = comparison.name() + (one_tile ? " (a single list or array)\n" : "\n");
    text += line(
        "layout", [](const Column& column) { return std::string{column.name}; }, "state");
    for (const Timing& row : comparison.rows) {
        const auto cell = [&](const Column& column) {
            const double value = column.figure(comparison, row);
            return is_figure(value) ? padi::detail::rounded_text(value, column.decimals,
                                                                 std::chars_format::fixed)
                                    : "";
        };
        text += line(row.label, cell, digest_cell(row.best.digest));
    }
    if (!comparison.one_state()) return text + "The states differ.\n\n";
    return join(text, "All reached the same state, with ", comparison.rows.front().best.aphids,
                " aphids.\n\n");
}

/// The legend and notes that are printed under the last table.
inline std::string readable_notes(const std::vector<Comparison>& comparisons) {
    std::string text;
    for (const Column& column : readable_columns) {
        const auto shows = [&](const Comparison& one) { return column.has_figures(one); };
        if (!column.meaning.empty() && std::ranges::any_of(comparisons, shows))
            text += join(column.name, padding(column.name, 14), column.meaning, "\n");
    }
    const Timing& last = comparisons.back().rows.back();  // the last row uses every option
    if (last.resources().simd) {
        const std::string_view target = last.best.vector_target.data();
        text += join("+simd         vector kernels: ",
                     target.empty() ? "none in this build or on this processor" : target, "\n");
    }
    if (last.resources().threads > 1)
        text += join("+threads      ", last.resources().threads, " threads, each on whole tiles\n");
    text += "Rows without a + run scalar code on one thread: the same code, except for cohorts.\n";
    if (!is_figure(last.best.instructions)) text += join(no_counters, "\n");
    const bool huge_pages = std::ranges::any_of(comparisons, [](const Comparison& one) {
        return one.rows.back().best.huge_page_bytes > 0;
    });
    return text + (huge_pages ? "Large arrays were on huge pages.\n"
                              : "No huge pages were used: the runs are too small for them, or the "
                                "system grants none.\n");
}

}  // namespace padi::testing::detail
