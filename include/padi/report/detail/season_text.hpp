#pragma once

#include <padi/report/report.hpp>
#include <padi/scenario/plan.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

// Text that the reports of an aphid run and of its experiments share.
namespace padi::scenarios {

using detail::readable;

/// `part` as a percentage of `all`, to three significant digits. It is never rounded up to 100 %.
inline std::string percent_text(double part, double all = 1) {
    if (part == 0) return "0 %";
    if (!std::isfinite(part)) return readable(part);
    const double percent = 100 * part / all;
    const double scale = std::pow(10, 2 - std::floor(std::log10(std::abs(percent))));
    const double rounded = std::round(percent * scale) / scale;
    return readable(part < all ? std::min(rounded, 99.9) : rounded) + " %";
}

inline std::vector<double> in_percent(std::vector<double> shares) {
    for (double& share : shares) share *= 100;
    return shares;
}

/// "20 Sep 2017", or "day 263" if the dates are unknown.
inline std::string when(const Season& season, std::ptrdiff_t index) {
    if (!season.first_date) return join("day ", season.first_day + index);
    constexpr std::array months{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    const std::chrono::year_month_day date{*season.first_date + std::chrono::days{index}};
    return join(unsigned{date.day()}, " ", months.at(unsigned{date.month()} - 1), " ",
                int{date.year()});
}

/// One line that describes the field, the span of its first `days` days, and the sources of its
/// input.
inline std::string setting_text(const Plan& plan, std::size_t days) {
    const Field& field = plan.parameters().field;
    std::vector<std::string> files;
    for (const auto& file : plan.standalone().weather_files)
        files.push_back(file.filename().string());
    const std::string trap = plan.settings.trap_file.filename().string();
    const std::string size =
        plan.georeference
            ? join(readable(plan.zone_map->plants()), " plants (",
                   area_text(plan.zone_map->plants(), field), ")")
            : join(readable(field.width), " × ", readable(field.height), " plants (",
                   readable(static_cast<double>(field.width) * field.plant_spacing), " × ",
                   readable(static_cast<double>(field.height) * field.row_spacing), " m)");
    return join(size, " · ",
                days == 0 ? ""
                          : join(when(plan.season, 0), " to ",
                                 when(plan.season, static_cast<std::ptrdiff_t>(days) - 1), " · "),
                files.empty() ? "" : "weather from " + detail::comma_list(files) + " · ",
                trap.empty() ? "" : "catches from " + trap + " · ", word_for(plan.settings.kernel),
                " dispersal");
}

/// Builds the timeline from the results' columns `sprays` and `crop_age`.
inline Timeline timeline_of(const Plan& plan, const std::vector<double>& sprays,
                            const std::vector<double>& ages) {
    const Season& season = plan.season;
    Timeline timeline{.first_day = season.first_day, .first_date = season.date_text(0)};
    for (int day = 0; day < std::ssize(sprays); ++day) {
        if (sprays[static_cast<std::size_t>(day)] > 0)
            timeline.sprays.push_back(season.day_of(day));
    }
    const Crop& crop = plan.parameters().crop;
    if (!crop.sown || *crop.sown >= std::ssize(ages)) return timeline;
    if (*crop.sown >= 0) timeline.events.push_back({"Sown", season.day_of(*crop.sown)});
    const auto emerged =
        std::find_if(ages.begin() + std::max(*crop.sown, 0), ages.end(),
                     [&](double age) { return age >= crop.emergence - detail::rounding_slack; });
    if (emerged != ages.end() && emerged != ages.begin())
        timeline.events.push_back(
            {"Emerged", season.day_of(static_cast<int>(emerged - ages.begin()))});
    return timeline;
}

/// Adds the notices to the report. Notices that only say how the input was read become footnotes.
inline void add_notices(const std::vector<std::string>& notices, const Season& season,
                        Report& report) {
    for (const std::string& notice : notices) {
        const bool routine = std::ranges::count(season.routine_notices, notice) > 0;
        routine ? report.footnote("Input: " + notice) : report.note("Notice: " + notice);
    }
}

}  // namespace padi::scenarios
