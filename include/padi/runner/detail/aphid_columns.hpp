#pragma once

#include <padi/census.hpp>
#include <padi/io/table.hpp>
#include <padi/runner/results.hpp>

#include <vector>

// The columns of the aphid model's daily table.
namespace padi::scenarios {

/// With the columns of a whole season after those of every run.
inline const ModelFacts& season_facts() {
    static const ModelFacts facts = [] {
        ModelFacts all{.columns = detail::census_names(),
                       .featured = {"aphids_per_plant", "incidence", "yield_loss"},
                       .dated = true,
                       .title = "Aphids and barley yellow dwarf virus",
                       .day_label = "Day of the year"};
        all.columns.insert(all.columns.end(), {"plants", "aphids_per_plant", "incidence",
                                               "nymphs_winged", "flown", "crop_age", "yield_loss"});
        return all;
    }();
    return facts;
}

inline ModelFacts papers_facts() {
    ModelFacts facts = season_facts();
    facts.columns = detail::census_names();
    facts.featured = {"aphids", "plants_infected", "aphids_infective"};
    facts.longer = &season_facts();
    return facts;
}

/// Adds a value for each of a whole season's columns.
inline void append_row(const Census& census, const Field& field, std::vector<double>& values) {
    const auto real = [](std::int64_t count) { return static_cast<double>(count); };
    for (const auto& column : detail::census_columns) values.push_back(real(census.*column.count));
    const double plants = real(field.plants());
    values.insert(values.end(), {plants, real(census.aphids) / plants,
                                 real(census.plants_infected) / plants, real(census.nymphs_winged),
                                 real(census.flown), census.crop_age, census.yield_loss});
}

}  // namespace padi::scenarios
