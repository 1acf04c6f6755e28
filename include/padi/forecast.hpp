#pragma once

#include <padi/engine/calendar.hpp>
#include <padi/engine/day/ageing.hpp>
#include <padi/engine/validate.hpp>
#include <padi/parameters.hpp>
#include <padi/rates.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace padi {
namespace detail {

/// The share of the field's aphids that live through a day's sprays, if they are evenly spread.
inline double spared_by(const std::vector<Spray>& sprays, const Parameters& parameters,
                        const ZoneMap& map) {
    const Field& field = parameters.field;
    double spared = 1;
    for (const Spray& spray : sprays) {
        const Area area = spray.area.value_or(Area{0, 0, field.width, field.height});
        double covered = static_cast<double>((area.x1 - area.x0) * (area.y1 - area.y0)) /
                         static_cast<double>(field.plants());
        if (!spray.zone.empty())
            covered *= static_cast<double>(map.plants_in(number_of_zone(spray.zone, parameters))) /
                       static_cast<double>(map.plants());
        spared *= std::fma(-spray.kill, covered, 1);
    }
    return spared;
}

}  // namespace detail

/// Returns the expected number of aphids at the end of each day of a run, without simulating any
/// aphid. `temperatures` has the mean of each day from day 0, in °C, and `emigration` is the daily
/// chance that an aphid leaves the field. Throws InvalidInput if any argument is out of range.
///
/// The forecast is a recursion over daily cohorts. It is exact without crowding, edge losses,
/// sprays on a part of the field, and wings that depend on the crowd. It ignores crowding, gives
/// wings their least chance, and takes aphids to be evenly spread over sprays and zones. The births
/// of one day are capped at 10³⁰.
inline std::vector<double> forecast(const Parameters& parameters,
                                    std::span<const double> temperatures, double emigration = 0) {
    detail::validate(parameters);
    detail::require("emigration", emigration, detail::chances);
    struct Cohort {
        AphidRecord aphid;
        double size;
    };
    std::vector<Cohort> cohorts;
    std::vector<double> expected;
    const detail::ZoneMap map{parameters};
    for (std::size_t zone = 1; zone <= parameters.zone.size(); ++zone) {
        for (const auto& [age, count] :
             detail::first_nymphs(parameters.zone[zone - 1], map.plants_in(zone)))
            cohorts.push_back(
                {{age, 0, Stage::nymph, Virus::healthy, 0}, static_cast<double>(count)});
    }
    const double off_crop =
        1 - static_cast<double>(map.crop_plants()) / static_cast<double>(map.plants());
    const auto mixed = [off_crop](double on, double off) {
        return std::fma(off_crop, off - on, on);
    };
    detail::Calendar calendar;
    const double winged = detail::values_of(parameters.aphid.winged_offspring).low;
    for (const double temperature : temperatures) {
        const auto day = static_cast<int>(expected.size());
        const detail::Conditions today =
            calendar.pass(day, parameters, map.plants(), rates_at(temperature, parameters.aphid));
        const detail::Ageing ageing{today.rates};
        const double survival = mixed(today.on_crop.survival, today.off_crop.survival) *
                                detail::spared_by(today.sprays, parameters, map);
        const auto age = static_cast<float>(parameters.immigration.age);
        cohorts.push_back(
            {{age, 0, Stage::winged, Virus::healthy, 0}, static_cast<double>(today.immigrants)});
        double adults = 0;
        for (Cohort& cohort : cohorts) {
            cohort.size *= ageing.advance(cohort.aphid) ? survival : 0;
            if (detail::is_adult(cohort.aphid.stage)) adults += cohort.size;
        }
        const double born =
            std::min(adults * mixed(today.on_crop.fecundity, today.off_crop.fecundity), 1e30);
        cohorts.push_back({ageing.newborn(0), born * (1 - winged)});
        cohorts.push_back({ageing.newborn(0), born * winged});
        cohorts.back().aphid.stage = detail::winged_nymph;
        std::erase_if(cohorts, [](const Cohort& cohort) { return cohort.size == 0; });
        double aphids = 0;
        for (Cohort& cohort : cohorts) aphids += cohort.size *= 1 - emigration;
        expected.push_back(aphids);
    }
    return expected;
}

/// What `forecast_layout` expects of the `Cohorts` layout in a season.
struct LayoutForecast {
    /// Whether `Cohorts` is expected to be faster than `PackedColumns`.
    bool prefer_cohorts = true;
    /// The bytes that `Cohorts` is expected to take for an aphid and its share of the cohorts,
    /// without the room that `Simulation::reserve` adds. `PackedColumns` always takes 8.
    double cohort_bytes_per_aphid = 3;
};

/// Weighs `Cohorts` against `PackedColumns` for a season of these daily mean `temperatures`, in °C.
/// `crossing` is the daily chance that an aphid goes to another tile. Throws InvalidInput if any
/// argument is out of range.
///
/// An aphid that has changed tiles mostly stays a cohort of its own for life, which makes `Cohorts`
/// slower and larger. The share of such aphids is reckoned for the same number of births on each
/// day, so it errs high for a population that grows.
inline LayoutForecast forecast_layout(const Parameters& parameters,
                                      std::span<const double> temperatures, double crossing) {
    detail::validate(parameters);
    detail::require("crossing", crossing, detail::chances);
    struct Brood {
        AphidRecord aphid;
        double alive = 1;
        double crossed = 0;  // the share of those
    };
    std::vector<Brood> broods;
    double aphid_days = 0;
    double crossed_days = 0;
    double most_crossed = 0;
    for (const double temperature : temperatures) {
        const Rates rates = rates_at(temperature, parameters.aphid);
        const detail::Ageing ageing{rates};
        for (Brood& brood : broods) brood.alive *= ageing.advance(brood.aphid) ? rates.survival : 0;
        std::erase_if(broods, [](const Brood& brood) { return brood.alive == 0; });
        broods.push_back({ageing.newborn(0)});
        double aphids = 0;
        double crossed = 0;
        for (Brood& brood : broods) {
            brood.crossed += (1 - brood.crossed) * crossing;
            aphids += brood.alive;
            crossed += brood.alive * brood.crossed;
        }
        aphid_days += aphids;
        crossed_days += crossed;
        most_crossed = std::max(most_crossed, crossed / aphids);
    }

    constexpr double break_even = 0.06;      // the share at which the two layouts are about as fast
    constexpr double least_plants = 256;     // in a smaller tile the day's fixed costs are all
    constexpr double bytes_per_cohort = 12;  // 8, in an array that grows
    const Field& field = parameters.field;
    const auto plants = static_cast<double>(std::min<std::int64_t>(field.tile, field.width) *
                                            std::min<std::int64_t>(field.tile, field.height));
    return {.prefer_cohorts = plants >= least_plants && crossed_days <= break_even * aphid_days,
            .cohort_bytes_per_aphid = (plants > 0x1p16 ? 4 : 3) + bytes_per_cohort * most_crossed};
}

}  // namespace padi
