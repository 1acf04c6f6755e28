#include "table.hpp"

#include "console.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iomanip>
#include <limits>
#include <sstream>

namespace padi::cli {
namespace {

constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();

/// Table 1 of Barnes and Hopkins (2001): seconds for the first four of `all_layouts`.
struct PublishedTimes {
    std::int64_t side;
    std::array<double, 4> seconds;
};
constexpr std::array<PublishedTimes, 5> published_times{{{100, {0.10, 0.10, 0.08, 0.18}},
                                                         {500, {2.43, 2.38, 1.86, 1.89}},
                                                         {1000, {10.20, 9.76, 7.70, 7.69}},
                                                         {1500, {24.31, 22.48, 17.49, 17.35}},
                                                         {2000, {46.38, 42.63, 33.30, 33.64}}}};

double published_seconds(const Field& field, std::string_view label) {
    for (const PublishedTimes& row : published_times) {
        if (row.side != field.width || row.side != field.height) continue;
        for (std::size_t version = 0; version < row.seconds.size(); ++version) {
            if (all_layouts[version]->name == label) return row.seconds[version];
        }
    }
    return no_figure;
}

/// Times are set against the array of records, the paper's version 3.
double published_ratio(const Heat& heat, const Contender& contender) {
    const Field& field = heat.plan.parameters.field;
    return published_seconds(field, contender.label) /
           published_seconds(field, array_of_records.name);
}

double measured_ratio(const Heat& heat, const Contender& contender) {
    for (const Contender& base : heat.contenders) {
        if (base.label == array_of_records.name) return contender.best.seconds / base.best.seconds;
    }
    return no_figure;
}

std::string figure_cell(double value) {
    return std::isfinite(value) ? real_text(value) : "";
}

std::string rounded_cell(double value, int decimals) {
    if (!std::isfinite(value)) return "-";
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << value;
    return text.str();
}

/// The prefix keeps a spreadsheet from taking it for a number and rounding it.
std::string digest_cell(std::uint64_t digest) {
    std::ostringstream text;
    text << "0x" << std::hex << std::setfill('0') << std::setw(16) << digest;
    return text.str();
}

std::string aligned_row(const std::array<std::string, 8>& cells) {
    constexpr std::array widths{32, 9, 14, 9, 13, 7, 7, 20};
    std::ostringstream text;
    for (std::size_t column = 0; column < cells.size(); ++column) {
        text << (column == 0 ? std::left : std::right) << std::setw(widths[column])
             << (column == 0 ? "" : " ") + cells[column];
    }
    return text.str() + '\n';
}

}  // namespace

bool Heat::one_state() const {
    return std::ranges::all_of(contenders, [&](const Contender& contender) {
        return contender.best.digest == contenders.front().best.digest;
    });
}

std::string Heat::name() const {
    const Field& field = plan.parameters.field;
    return detail::join(field.width, " × ", field.height, " plants, tile ", field.tile);
}

std::string comparison_csv_header() {
    return "side,tile,layout,seconds,peak_bytes,aphids,digest,aphid_days,ns_per_aphid_day,"
           "page_faults,huge_page_bytes,ratio,paper_ratio,threads,vector_target,width,height\n";
}

std::string comparison_csv(const Heat& heat) {
    const Field& field = heat.plan.parameters.field;
    const std::string side = field.width == field.height ? detail::to_text(field.width) : "";
    std::string text;
    for (const Contender& contender : heat.contenders) {
        const Measurement& best = contender.best;
        text += detail::join(
            side, ",", field.tile, ",", contender.label, ",", real_text(best.seconds), ",",
            best.peak_bytes, ",", best.aphids, ",", digest_cell(best.digest), ",", best.aphid_days,
            ",", figure_cell(best.nanoseconds_per_aphid_day()), ",", best.page_faults, ",",
            best.huge_page_bytes, ",", figure_cell(measured_ratio(heat, contender)), ",",
            figure_cell(published_ratio(heat, contender)), ",", contender.trial.execution.threads,
            ",", best.vector_target.data(), ",", field.width, ",", field.height, "\n");
    }
    return text;
}

std::string comparison_text(const Heat& heat) {
    const Field& field = heat.plan.parameters.field;
    const bool one_tile = field.tile >= std::max(field.width, field.height);
    std::string text = detail::join(heat.name(), one_tile ? " (a single list or array)\n" : "\n");
    text += aligned_row(
        {"layout", "seconds", "ns/aphid-day", "peak MB", "page faults", "ratio", "paper", "state"});
    for (const Contender& contender : heat.contenders) {
        const Measurement& best = contender.best;
        text += aligned_row(
            {contender.label, rounded_cell(best.seconds, 4),
             rounded_cell(best.nanoseconds_per_aphid_day(), 2),
             rounded_cell(static_cast<double>(best.peak_bytes) / 1e6, 1),
             detail::to_text(best.page_faults), rounded_cell(measured_ratio(heat, contender), 2),
             rounded_cell(published_ratio(heat, contender), 2), digest_cell(best.digest)});
    }
    if (!heat.one_state()) return text + "The states differ.\n\n";
    return detail::join(text, "All reached the same state, with ",
                        heat.contenders.front().best.aphids, " aphids.\n\n");
}

std::string comparison_notes(const std::vector<Heat>& heats) {
    std::string text =
        "ratio     the time against array-of-records\n"
        "paper     the same in Barnes and Hopkins (2001, Table 1), for their scenario\n";
    // The last contender has whatever any of them has.
    const Contender& last = heats.back().contenders.back();
    if (last.trial.execution.simd) {
        const std::string_view target = last.best.vector_target.data();
        text += detail::join(
            "+simd     vector kernels: ", target.empty() ? "none on this processor" : target, "\n");
    }
    if (last.trial.execution.threads > 1) {
        text += detail::join("+threads  ", last.trial.execution.threads,
                             " threads, each on whole tiles\n");
    }
    text += "Rows without a + run the same scalar code on one thread.\n";
    const bool huge_pages = std::ranges::any_of(
        heats, [](const Heat& heat) { return heat.contenders.back().best.huge_page_bytes > 0; });
    return text + (huge_pages ? "Large arrays were on huge pages.\n"
                              : "No huge pages were used: the runs are too small for them, or the "
                                "system grants none.\n");
}

}  // namespace padi::cli
