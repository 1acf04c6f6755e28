#pragma once

#include <padi/aphid.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace padi {

/// The field at the end of a day, and what happened on that day.
/// aphids = those there before the day + immigrants + births − deaths − emigrants.
struct Census {
    std::int64_t immigrants = 0;
    std::int64_t nymphs = 0;
    std::int64_t wingless = 0;
    std::int64_t winged = 0;
    std::int64_t aphids = 0;
    std::int64_t aphids_incubating = 0;
    std::int64_t aphids_infective = 0;
    std::int64_t births = 0;
    std::int64_t deaths = 0;
    std::int64_t emigrants = 0;
    std::int64_t plants_incubating = 0;
    std::int64_t plants_infected = 0;
    std::int64_t killed = 0;                 ///< the part of `deaths` due to sprays
    std::int64_t plants_primary = 0;         ///< infected plants first bitten by an immigrant
    std::int64_t plants_secondary = 0;       ///< the other infected plants
    std::int64_t plants_newly_infected = 0;  ///< those that became infected on this day
    std::int64_t sprays = 0;                 ///< sprays at work on this day
    std::int64_t nymphs_winged = 0;          ///< the part of `nymphs` that has wings
    std::int64_t flown = 0;                  ///< the part of `emigrants` that grew up with wings
    double crop_age = 0;                     ///< degree-days; 0 without a crop, or before sowing
    double yield_loss = 0;             ///< the share of the yield that the bites so far will cost
    std::int64_t aphids_off_crop = 0;  ///< the part of `aphids` in zones that are no crop

    bool operator==(const Census&) const = default;
};

namespace detail {

struct CensusColumn {
    std::string_view name;
    std::int64_t Census::*count;
};

/// The counts of every table, in the order in which checkpoints store them too.
inline constexpr std::array<CensusColumn, 17> census_columns{{
    {"immigrants", &Census::immigrants},
    {"nymphs", &Census::nymphs},
    {"wingless", &Census::wingless},
    {"winged", &Census::winged},
    {"aphids", &Census::aphids},
    {"aphids_incubating", &Census::aphids_incubating},
    {"aphids_infective", &Census::aphids_infective},
    {"births", &Census::births},
    {"deaths", &Census::deaths},
    {"emigrants", &Census::emigrants},
    {"plants_incubating", &Census::plants_incubating},
    {"plants_infected", &Census::plants_infected},
    {"killed", &Census::killed},
    {"plants_primary", &Census::plants_primary},
    {"plants_secondary", &Census::plants_secondary},
    {"plants_newly_infected", &Census::plants_newly_infected},
    {"sprays", &Census::sprays},
}};

inline void add(Census& total, const Census& part) {
    for (const CensusColumn& column : census_columns) total.*column.count += part.*column.count;
    total.nymphs_winged += part.nymphs_winged;
    total.flown += part.flown;
}

/// Counts an aphid in, or with a weight of -1 out.
inline void count(Census& census, Stage stage, Virus virus, std::int64_t weight = 1) {
    census.aphids += weight;
    census.nymphs += weight * !is_adult(stage);
    census.nymphs_winged += weight * (stage == winged_nymph);
    census.wingless += weight * (stage == Stage::wingless);
    census.winged += weight * (stage == Stage::winged);
    census.aphids_incubating += weight * (virus == Virus::incubating);
    census.aphids_infective += weight * (virus == Virus::infective);
}

/// Counts many aphids with one addition each.
class StateCounts {
public:
    void add(Stage stage, Virus virus) {
        ++counts_[static_cast<std::size_t>(virus)][static_cast<std::size_t>(stage)];
    }

    void add_to(Census& census) const {
        for (std::size_t state = 0; state < 12; ++state)
            count(census, static_cast<Stage>(state % 4), static_cast<Virus>(state / 4),
                  counts_[state / 4][state % 4]);
    }

private:
    std::array<std::array<std::int64_t, 4>, 3> counts_{};
};

}  // namespace detail
}  // namespace padi
