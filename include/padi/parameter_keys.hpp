#pragma once

#include <padi/detail/key.hpp>
#include <padi/parameters.hpp>

namespace padi::detail {

inline constexpr double max_vertices = 50'000;
inline constexpr Range spacings{0.001, 100};
inline constexpr double max_plants = 1e11;
inline constexpr double max_immigrants = 1e11;  // a day
inline constexpr int max_day = (1 << 24) - 1;   // the bits that a stream's key has for it
inline constexpr Range fecundities{0, 500};     // exp(-fecundity) must not underflow
inline constexpr Range spray_days{1, 3660};
inline constexpr Range catches{0, 1e9};
inline constexpr Range crop_ages{0, 1e6};
inline constexpr int max_incubation = 15;  // the bits that an aphid has for it

/// A zone's numbers.
template <MaybeConst<Zone> Z, class Visit>
void for_each_key(Z& zone, Visit&& visit) {
    visit(Key{"zone.margin", {0.001, 1e5}}, zone.margin);
    visit(Key{"zone.susceptibility", {0, 1000}}, zone.susceptibility);
    visit(Key{"zone.landing", {0, 1e6}}, zone.landing);
    visit(Key{"zone.infected", chances}, zone.infected);
    visit(Key{"zone.aphids", {0, 1e6}}, zone.aphids);
    visit(Key{"zone.infective_fraction", chances}, zone.infective_fraction);
}

/// The keys of Parameters, but for `seed` and `replicate`, which every model has.
template <MaybeConst<Parameters> P, class Visit>
void for_each_key(P& parameters, Visit&& visit) {
    const auto key = [&](std::string_view name, auto& member, Range range, std::string_view means,
                         Key rest = {}) {
        rest.name = name;
        rest.range = range;
        rest.meaning = means;
        visit(rest, member);
    };
    const Key fixed{.fixed = true};
    const Key without_counts{.replaced_by = {"immigration.counts"},
                             .displaced_by = "immigration.trap"};
    const Key without_curves{
        .replaced_by = {"aphid.nymph_development", "aphid.adult_ageing", "aphid.fecundity"}};
    const Key with_rule{.switched_by = "spray_rule.kill"};
    const Range degree_days{0.001, 1e9};
    const Range factors{0, 1e6};

    key("draws", parameters.draws, {},
        "Whether chance is drawn for each aphid or, faster, for each move and death. It changes "
        "the draws, never the distribution.",
        {.added_later = true});

    auto& field = parameters.field;
    key("field.width", field.width, {1, max_side}, "Plants in a row; rows run along x.", fixed);
    key("field.height", field.height, {1, max_side}, "Rows.", fixed);
    key("field.tile", field.tile, {1, 4096},
        "Side of a tile, in plants. It changes the draws, never the distribution.", fixed);
    key("field.plant_spacing", field.plant_spacing, spacings, "Metres between plants in a row.",
        fixed);
    key("field.row_spacing", field.row_spacing, spacings, "Metres between rows.", fixed);
    key("field.edges", field.edges, {}, "What an edge does to an aphid that jumps over it.");
    key("field.boundary", parameters.boundary, {},
        "A GeoJSON file with the field's outline, or a list of [east, north] in metres. It sets "
        "the field's size.",
        {.added_later = true});

    auto& immigration = parameters.immigration;
    key("immigration.per_plant_per_day", immigration.per_plant_per_day, {0, 1e6},
        "Winged aphids that arrive each day, per plant.", without_counts);
    key("immigration.days", immigration.days, {0, max_day}, "Days of arrivals, from the start.",
        without_counts);
    key("immigration.age", immigration.age, {0, 1},
        "Share of its adult life that an immigrant has lived.");
    key("immigration.infective_fraction", immigration.infective_fraction, chances,
        "Chance that an immigrant is infective.");
    key("immigration.counts", immigration.counts, {0, max_immigrants},
        "Arrivals on each day from the start, in place of the constant rate.",
        {.displaced_by = "immigration.trap"});
    key("immigration.trap", immigration.trap, catches,
        "A suction trap's catches, in place of the other rates: a table's file, a list of [date, "
        "count], or \"typical\" for a made-up autumn flight.",
        {.added_later = true});
    key("immigration.per_catch", immigration.per_catch, {0, 1000},
        "Arrivals on a square metre for each aphid caught.",
        {.needs = "immigration.trap", .added_later = true});

    auto& aphid = parameters.aphid;
    key("aphid.base_temperature", aphid.base_temperature, temperatures,
        "°C at and below which aphids neither age nor breed.", without_curves);
    key("aphid.upper_temperature", aphid.upper_temperature, temperatures,
        "°C above which the aphids' rates rise no further.", without_curves);
    key("aphid.nymph_degree_days", aphid.nymph_degree_days, degree_days,
        "Degree-days from birth to adulthood.", {.replaced_by = {"aphid.nymph_development"}});
    key("aphid.adult_degree_days", aphid.adult_degree_days, degree_days,
        "Degree-days from adulthood to death.", {.replaced_by = {"aphid.adult_ageing"}});
    key("aphid.births_per_degree_day", aphid.births_per_degree_day, {0, 500},
        "Mean births per adult and degree-day.", {.replaced_by = {"aphid.fecundity"}});
    key("aphid.nymph_development", aphid.nymph_development, {0, 1},
        "A nymph's ageing in a day. Replaces nymph_degree_days.");
    key("aphid.adult_ageing", aphid.adult_ageing, {0, 1},
        "An adult's ageing in a day. Replaces adult_degree_days.");
    key("aphid.fecundity", aphid.fecundity, fecundities,
        "Mean births per adult and day. Replaces births_per_degree_day.");
    key("aphid.survival", aphid.survival, chances,
        "Chance of living through a day. That day's newborns are spared.");
    key("aphid.plant_capacity", aphid.plant_capacity, {0.001, 1e6},
        "Aphids on a plant at which births on it stop; fecundity falls linearly to that.");
    key("aphid.winged_offspring", aphid.winged_offspring, chances,
        "Chance that a newborn has wings, by the aphids on its plant. It leaves when it would "
        "moult.",
        {.added_later = true, .axis = {"crowd", {0, 10'000}}});

    auto& virus = parameters.virus;
    key("virus.plant_incubation_days", virus.plant_incubation_days, {1, 365},
        "Days from a plant's first bite until it is infected.", fixed);
    key("virus.aphid_incubation_days", virus.aphid_incubation_days, {1, max_incubation},
        "Days from taking up the virus until an aphid is infective.", fixed);
    key("virus.acquisition", virus.acquisition, chances,
        "Daily chance that a healthy aphid on an infected plant takes up the virus.");
    key("virus.inoculation", virus.inoculation, chances,
        "Daily chance that an infective aphid passes the virus to its plant.");
    key("virus.pace", virus.pace, {0, max_incubation},
        "Days of incubation that pass in a day, in plants and aphids.", {.added_later = true});

    auto& crop = parameters.crop;
    const Key with_crop{.needs = "crop.sown", .added_later = true, .axis = {"age", crop_ages}};
    const Key fixed_with_crop{.needs = "crop.sown", .fixed = true, .added_later = true};
    key("crop.sown", crop.sown, {-max_day, max_day},
        "The day of sowing: a date, or a number of the day column. It turns the crop on.",
        {.added_later = true});
    key("crop.base", crop.base, temperatures, "°C above which the crop's age rises.",
        fixed_with_crop);
    key("crop.age", crop.age, crop_ages,
        "The crop's age in degree-days at sowing, or at the season's start if that is later.",
        fixed_with_crop);
    key("crop.emergence", crop.emergence, crop_ages,
        "Age from which immigrants land, aphids bite and the T-sum counts.", with_crop);
    key("crop.susceptibility", crop.susceptibility, {0, 1000},
        "Factor on virus.inoculation, by the crop's age.", with_crop);
    key("crop.fecundity", crop.fecundity, {0, 1000},
        "Factor on the aphids' fecundity, by the crop's age.", with_crop);
    key("crop.survival", crop.survival, {0, 1000},
        "Factor on the aphids' survival, by the crop's age.", with_crop);
    key("crop.damage", crop.damage, chances,
        "Share of its yield that a plant loses, by the age at which it is first bitten.",
        with_crop);

    auto& leaving = parameters.dispersal.leaving;
    key("dispersal.move_probability", parameters.dispersal.move_probability, chances,
        "Daily chance that an aphid moves.");
    key("dispersal.leaving.healthy_on_healthy", leaving.healthy_on_healthy, factors,
        "Factor on move_probability for a healthy aphid on a healthy or incubating plant.");
    key("dispersal.leaving.healthy_on_infected", leaving.healthy_on_infected, factors,
        "Factor on move_probability for a healthy aphid on an infected plant.");
    key("dispersal.leaving.carrier_on_healthy", leaving.carrier_on_healthy, factors,
        "Factor on move_probability for an incubating or infective aphid on a healthy or "
        "incubating plant.");
    key("dispersal.leaving.carrier_on_infected", leaving.carrier_on_infected, factors,
        "Factor on move_probability for an incubating or infective aphid on an infected plant.");

    key("spray", parameters.spray, {},
        "Sprays, each with day, kill, days (default 1), and area = [x0, y0, x1, y1] or zone "
        "(default all).");
    key("zone", parameters.zone, {},
        "Zones, each with name; area, margin or polygon; crop, susceptibility and landing; "
        "infected, aphids and infective_fraction.",
        {.added_later = true});

    auto& rule = parameters.spray_rule;
    key("spray_rule.kill", rule.kill, chances,
        "Daily chance that the T-sum rule's spray kills an aphid. 0 turns the rule off.");
    key("spray_rule.degree_days", rule.degree_days, degree_days,
        "Sum of daily means above the base after which the whole field is sprayed.", with_rule);
    key("spray_rule.base", rule.base, temperatures, "Base of the T-sum, in °C.", with_rule);
    key("spray_rule.days", rule.days, spray_days, "Days for which the spray works.", with_rule);
}

}  // namespace padi::detail
