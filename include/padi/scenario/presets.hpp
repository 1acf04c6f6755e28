#pragma once

#include <padi/scenario/settings.hpp>

#include <array>
#include <string_view>
#include <vector>

// The values of the presets. A dagger marks what was read in an abstract or at second hand.
namespace padi::scenarios {

struct PresetValue {
    std::string_view key;
    std::string_view toml;
    std::string_view origin;  ///< starts with "Published", "Chosen" or "Fitted"
};

inline constexpr auto winter_cereal = std::to_array<PresetValue>({
    {"draws", "'per-event'", "Chosen, for speed."},
    {"field.width", "1124", "Chosen: a plot of 30 m."},
    {"field.height", "240", "Chosen: a plot of 30 m."},
    {"weather.temperature", "'typical'", "Chosen: made up, and to be replaced by a weather file."},
    {"immigration.trap", "'typical'", "Chosen: made up, and to be replaced by a trap's table."},
    {"immigration.per_catch", "0.0237", "Published†: 237 to the hectare (Morgan 2000)."},
    {"immigration.infective_fraction", "0.1", "Chosen, as in the papers' scenario."},
    {"aphid.nymph_development", "[[5.6, 0], [26, 0.2217]]",
     "Published: 92 degree-days above 5.6 °C (Jarošík et al. 2011). The upper limit is chosen."},
    {"aphid.adult_ageing", "[[5.8, 0], [5.81, 0.042], [29.99, 0.1363], [30, 0]]",
     "Published†: the Rhapsody model."},
    {"aphid.fecundity",
     "[[5.8, 0], [5.81, 0.6681], [8, 1.2257], [10, 1.9651], [12, 2.8626], [14, 3.7627], "
     "[16, 4.5083], [18, 5.034], [20, 5.3641], [24, 5.6638], [29.99, 5.7701], [30, 0]]",
     "Published†: the Rhapsody model."},
    {"aphid.survival",
     "[[-4, 0.5], [-3.99, 0.8336], [2.8, 0.9511], [10, 0.9511], [20, 0.819], [29.99, 0.819], "
     "[30, 0.5]]",
     "Published† up to 10 °C and from 30 °C: the Rhapsody model. Chosen between them: enemies take "
     "up to 0.15 a day, the least that Safarzoda et al. (2014) found in early summer."},
    {"aphid.plant_capacity", "50",
     "Chosen, for a young plant. The grown ones of field A94 need some hundreds."},
    {"aphid.winged_offspring",
     "[[0, 0.0059], [10, 0.0125], [20, 0.0263], [30, 0.0547], [40, 0.11], [50, 0.2089], "
     "[60, 0.3605], [70, 0.5454], [80, 0.7176], [90, 0.8419], [100, 0.9161], [120, 0.9751], "
     "[160, 0.9921]]",
     "Published†: the logistic curve of Morgan (2000), whose density is taken to be for a plant."},
    {"virus.plant_incubation_days", "10",
     "Chosen: at 20 °C plants were poor sources up to day 8 and good ones from day 12 (Kendig et "
     "al. 2019)."},
    {"virus.aphid_incubation_days", "2",
     "Published†: 35 hours at 20 °C (van der Broek and Gill 1980), rounded up."},
    {"virus.pace", "[[0, 0], [15, 0.565], [20, 1]]",
     "Published† from 15 to 20 °C: 62 and 35 hours in the aphid (van der Broek and Gill 1980). "
     "Chosen below that, and for plants."},
    {"virus.acquisition", "0.5", "Chosen."},
    {"virus.inoculation", "0.21",
     "Chosen: the chance for one aphid at which five infect 160 of 228 plants (Kendig et al. "
     "2019)."},
    {"dispersal.kernel", "'exponential'", "Chosen."},
    {"dispersal.scale", "0.15", "Chosen: a little over the distance to the next row."},
    {"dispersal.move_probability", "0.1", "Chosen."},
    {"crop.emergence", "150", "Published†: for wheat (AHDB's growth guide)."},
    {"crop.survival", "1",
     "Fitted to field A94: aphid.survival alone gives its growth, and also that of field K95."},
});

// The crop's ages are reckoned from 150 degree-days to emerge and 120 for each leaf. Flowering
// comes 250 after the stem extends (Miller et al. 2001†).
inline constexpr auto winter_barley = std::to_array<PresetValue>({
    {"title", "'Winter barley'", "Chosen."},
    {"crop.sown", "263", "Chosen: 20 September."},
    {"crop.susceptibility", "[[510, 1], [1110, 0.3]]",
     "Chosen: it falls from three leaves until the stem extends, which is taken to be at eight."},
    {"crop.fecundity", "[[1360, 1], [1410, 0]]",
     "Fitted to field A94, as for wheat: births stop at flowering. In field K95 they did not."},
    {"crop.damage", "[[270, 0.91], [1110, 0]]",
     "Published†: 0.91 early (Nancarrow et al. 2021), and none from stem extension (ADAS). The "
     "ages are chosen."},
});

inline constexpr auto winter_wheat = std::to_array<PresetValue>({
    {"title", "'Winter wheat'", "Chosen."},
    {"crop.sown", "274", "Chosen: 1 October."},
    {"crop.susceptibility", "[[510, 1], [1230, 0.3]]",
     "Chosen: it falls from three leaves until the stem extends, which is taken to be at nine."},
    {"crop.fecundity", "[[1480, 1], [1530, 0]]",
     "Fitted to field A94: births stop at flowering. In field K95 they did not."},
    {"crop.damage", "[[150, 0.91], [510, 0.64], [870, 0.4], [1480, 0]]",
     "Published†: 0.91 early (Nancarrow et al. 2021), 0.64 at three leaves and 0.4 at four or five "
     "tillers (Gill 1967). The ages, and none from flowering, are chosen."},
});

inline std::vector<PresetValue> values_of(PresetName preset) {
    if (preset == PresetName::none) return {};
    std::vector<PresetValue> values{winter_cereal.begin(), winter_cereal.end()};
    const auto& crop = preset == PresetName::winter_barley ? winter_barley : winter_wheat;
    values.insert(values.end(), crop.begin(), crop.end());
    return values;
}

/// Updates the values that a preset derives from other keys, such as the season's start from the
/// sowing date. Call it after any key has changed.
inline void follow_preset(Settings& scenario) {
    if (scenario.starts_at_sowing()) {
        scenario.start = *scenario.sown;
    } else if (scenario.sows_at_start()) {
        scenario.sown = scenario.start;
    }
    for (const char* rate :
         {"immigration.counts", "immigration.per_plant_per_day", "immigration.days"}) {
        if (scenario.source_of("immigration.trap") == Source::preset && scenario.given(rate))
            scenario.trap = {};
    }
}

}  // namespace padi::scenarios
