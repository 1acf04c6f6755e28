#pragma once

#include <padi/detail/read_file.hpp>
#include <padi/experiment/plans.hpp>
#include <padi/io/detail/observed/reader.hpp>
#include <padi/runner/design.hpp>
#include <padi/runner/results.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// A table of observations, as cells of a run's table. What is refused throws InvalidInput.
namespace padi::scenarios {

using detail::weather::Reading;

/// The step that holds a reading's day.
inline std::size_t row_of(const Reading& reading, const Plan& plan) {
    const Season& season = plan.season;
    const std::string subject = join("the observation in line ", reading.line);
    if (std::holds_alternative<Date>(reading.time) && !season.first_date) {
        refuse(subject, " has a date, so ", plan.settings.wording.both("season.start"),
               " must be one too");
    }
    const int index = season.index_of(reading.time, "date", plan.settings.wording);
    if (index < 0 || index >= season.days()) {
        refuse(subject, ", ", on_day(reading.time), ", is outside the season, which is ",
               std::holds_alternative<Date>(reading.time)
                   ? span_text(season, reading.time)
                   : join("days ", season.first_day, " to ", season.first_day + season.days() - 1),
               ": change the season, or remove that line");
    }
    return static_cast<std::size_t>(index / season.days_per_step);
}

/// A standard error of 0 gives way to a sample size, or else stays 0.
inline experiment::Observation observation_of(const Reading& reading, const Results& reference) {
    using Error = experiment::Observation::Error;
    const std::string_view name = reference.kept()[reading.column];
    const auto subject = [&](const char* part) {
        return join(name, part, " in line ", reading.line);
    };
    experiment::Observation seen{row_of(reading, *reference.plan), reading.column, reading.value};
    const double error = reading.standard_error.value_or(0);
    detail::require(subject("_se"), error, {0, 1e100});
    // An estimate with a normal error may stray a little beyond what can be.
    const double most = is_share(name) ? 1 : 1e100;
    if (reading.value < -5 * error || reading.value > most + 5 * error) {
        refuse(subject(""), " is ", reading.value,
               reading.value < 0 ? ", which is below 0"
                                 : join(", but a share is at most 1. For per cent, give ",
                                        reference.plan->settings.wording.option("columns"), " ",
                                        name, "=0.01*COLUMN"));
    }
    if (reading.standard_error) seen.error = Error::normal;
    seen.size = error;
    if (error > 0 || !reading.sample_size) return seen;
    if (name != "incidence" && name != "aphids_per_plant") {
        refuse(name,
               "_n does not apply: a number of plants sampled tells the error of incidence and "
               "aphids_per_plant alone. Give ",
               name, "_se");
    }
    detail::require(subject("_n"), *reading.sample_size, {1e-9, 1e15});
    seen.error = name == "incidence" ? Error::binomial : Error::poisson;
    seen.size = *reading.sample_size;
    return seen;
}

/// Many tables write a row of nines where nothing was observed, but a count can be that too.
inline bool may_mark_a_gap(double value) {
    return std::ranges::count(std::array{999.0, 999.9, 9999.0, 9999.9, 99999.0, 999999.0}, value) >
           0;
}

/// A sample in which all counts were equal, as when none was found, has a standard error of 0 and
/// still is not exact.
inline void replace_zero_errors(std::vector<experiment::Observation>& all, std::size_t column,
                                std::string_view name,
                                std::span<const experiment::Observation> others,
                                std::vector<std::string>& notices) {
    const auto is_normal = [&](const experiment::Observation& seen) {
        return seen.column == column && seen.error == experiment::Observation::Error::normal;
    };
    double least = std::numeric_limits<double>::max();
    std::size_t zeros = 0;
    for (const experiment::Observation& seen : all) {
        if (!is_normal(seen)) continue;
        if (seen.size > 0) least = std::min(least, seen.size);
        zeros += seen.size == 0;
    }
    if (zeros == 0) return;
    const bool borrows = least == std::numeric_limits<double>::max();
    for (const experiment::Observation& seen : others) {
        if (borrows && is_normal(seen)) least = std::min(least, seen.size);
    }
    if (least == std::numeric_limits<double>::max())
        refuse("every standard error of ", name, " is 0: give real ones, or leave them out");
    for (experiment::Observation& seen : all) {
        if (is_normal(seen)) seen.size = std::max(seen.size, least);
    }
    notices.push_back(
        join(name, " has ", zeros, zeros == 1 ? " standard error" : " standard errors",
             " of 0, for which its least other one is used: ", detail::readable(least)));
}

/// `reference` is a run of the scenario, and need have no rows. `others` lend a standard error to a
/// column that has none but 0.
inline std::vector<experiment::Observation> read_observations(
    const ObservedTable& source, const ObservedOptions& options, const Results& reference,
    std::vector<std::string>& notices, std::span<const experiment::Observation> others = {}) {
    namespace weather = detail::weather;
    const Wording& words = reference.plan->settings.wording;
    const auto worded = [&](const std::string& message) {
        return join(detail::valid_utf8(source.file.string()), ": ",
                    weather::reworded(
                        message,
                        {{"weather.station", words.option("site")},
                         {"weather.date_format", words.option("date_format")},
                         {"weather.date_column", words.option("columns") + " date"},
                         {"names a station", join("names a site, so give ", words.option("columns"),
                                                  " site=COLUMN for one of")},
                         {"station", "site"},
                         {"with a date and", "with a date or a day and"}}));
    };
    weather::ObservedReader reader{reference.kept(), options.columns, words.option("columns")};
    const std::string bytes =
        source.contents ? *source.contents
                        : detail::read_file(source.file, 64'000'000, "table of observations");
    try {
        weather::require_text(bytes);
        const std::string text = detail::decode(bytes);
        const weather::TimedTable table = weather::timed_table(
            text, {reader.mapped("date"), reader.mapped("day"), options.date_format, options.site,
                   reader.mapped("site"), !reference.first_date()});
        std::vector<std::string> own = table.notices;
        std::vector<experiment::Observation> observations;
        const Season& season = reference.plan->season;
        bool mid_step = false;
        for (const Reading& reading : reader.read(table, own)) {
            observations.push_back(observation_of(reading, reference));
            if (may_mark_a_gap(reading.value)) {
                own.push_back(join(
                    "line ", reading.line, " has ", reading.value,
                    ", which is taken as a value. If it marks a missing one, empty that cell"));
            }
            mid_step =
                mid_step ||
                (season.index_of(reading.time, "date", words) + 1) % season.days_per_step != 0;
        }
        if (mid_step)
            own.emplace_back(
                "an observation on the first day of a step is held against the step's end, a day "
                "later");
        for (std::size_t column = 0; column < reference.kept().size(); ++column)
            replace_zero_errors(observations, column, reference.kept()[column], others, own);
        for (const std::string& notice : own) notices.push_back(worded(notice));
        return observations;
    } catch (const InvalidInput& refusal) {
        throw InvalidInput{worded(refusal.what())};
    }
}

}  // namespace padi::scenarios
