#pragma once

#include <padi/aphid.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace padi {

/// The counts of a field at the end of a day, and of what happened on that day. The counts of
/// plants leave out the zones that are no crop.
///
/// Over a day, `aphids` changes by `immigrants + births - deaths - emigrants`.
struct Census {
    /// The winged aphids that arrived on this day.
    std::int64_t immigrants = 0;
    /// The nymphs in the field, with or without wings.
    std::int64_t nymphs = 0;
    /// The wingless adults in the field.
    std::int64_t wingless = 0;
    /// The winged adults in the field.
    std::int64_t winged = 0;
    /// All aphids in the field: the sum of `nymphs`, `wingless` and `winged`.
    std::int64_t aphids = 0;
    /// The aphids that have taken up the virus and cannot pass it on yet.
    std::int64_t aphids_incubating = 0;
    /// The aphids that can pass the virus on.
    std::int64_t aphids_infective = 0;
    /// The nymphs that were born on this day.
    std::int64_t births = 0;
    /// The aphids that died on this day, of age, the weather or a spray.
    std::int64_t deaths = 0;
    /// The aphids that left the field on this day, over an edge or on their wings.
    std::int64_t emigrants = 0;
    /// The plants that have been given the virus and are not infected yet.
    std::int64_t plants_incubating = 0;
    /// The plants that are infected, so that aphids can take up the virus from them.
    std::int64_t plants_infected = 0;
    /// The part of `deaths` that sprays caused.
    std::int64_t killed = 0;
    /// The infected plants that an immigrant bit first. Those from `Simulation::inoculate` and
    /// `Zone::infected` count here too.
    std::int64_t plants_primary = 0;
    /// The infected plants that are not counted in `plants_primary`.
    std::int64_t plants_secondary = 0;
    /// The plants that became infected on this day.
    std::int64_t plants_newly_infected = 0;
    /// The number of sprays that were at work on this day.
    std::int64_t sprays = 0;
    /// The part of `nymphs` that has wings.
    std::int64_t nymphs_winged = 0;
    /// The part of `emigrants` that grew up with wings and flew off.
    std::int64_t flown = 0;
    /// The crop's age that morning, in degree-days. It is 0 without a crop, and before sowing.
    double crop_age = 0;
    /// The share of the yield, from 0 to 1, that the bites so far will cost.
    double yield_loss = 0;
    /// The part of `aphids` that stands in zones that are no crop.
    std::int64_t aphids_off_crop = 0;

    /// Two values are equal if all their members are equal.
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
