#pragma once

#include <padi/curve.hpp>
#include <padi/field.hpp>
#include <padi/zone.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// Members are named like the scenario keys. parameter_keys.hpp gives each one's meaning and
// range, as does docs/scenarios.md.
namespace padi {

/// One sample of a suction trap. It covers the days since the sample before it, and the first
/// sample covers as many days as the second.
struct TrapCatch {
    /// The last day that the sample covers, on the simulation's clock, so it may be below 0.
    int day = 0;
    /// The number of aphids that were caught, from 0 to 10⁹.
    double count = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const TrapCatch&) const = default;
};

/// How winged aphids arrive in the field. Their number comes from `trap` if that is set, otherwise
/// from `counts` if that is set, and otherwise from `per_plant_per_day` and `days`.
struct Immigration {
    /// The aphids that arrive on each day for each plant, from 0 to 10⁶.
    double per_plant_per_day = 0.002;
    /// The number of days, from day 0, on which aphids arrive at that rate. It is below 2²⁴.
    int days = 4;
    /// The share of its adult life that an immigrant has lived, from 0 to 1.
    double age = 0.5;
    /// The chance that an immigrant is infective, from 0 to 1.
    double infective_fraction = 0.1;
    /// The aphids that arrive on each day from day 0, each from 0 to 10¹¹. None arrives after the
    /// list ends.
    std::vector<std::int64_t> counts = {};
    /// The samples of a suction trap, by strictly rising day. `Trap::period` makes them from a
    /// table.
    std::vector<TrapCatch> trap = {};
    /// The aphids that arrive on a square metre for each one in the trap, from 0 to 1000.
    double per_catch = 0.0237;

    /// Two values are equal if all their members are equal.
    bool operator==(const Immigration&) const = default;
};

/// How aphids age, breed and die. A day's degree-days are its mean temperature, capped at
/// `upper_temperature`, less `base_temperature`, and never below 0. The curves are over the day's
/// mean temperature in °C, unless they say otherwise.
struct AphidBiology {
    /// The temperature at and below which a day has no degree-days, from −90 to 60 °C.
    double base_temperature = 4;
    /// The temperature above which the degree-days rise no further. It must be above
    /// `base_temperature`, and at most 60 °C.
    double upper_temperature = 26;
    /// The degree-days from birth to adulthood, from 0.001 to 10⁹.
    double nymph_degree_days = 111;
    /// The degree-days from adulthood to death, from 0.001 to 10⁹.
    double adult_degree_days = 69;
    /// The mean births for each adult and degree-day, from 0 to 500. Unless `fecundity` replaces
    /// it, it must not give over 500 births on a day at `upper_temperature`.
    double births_per_degree_day = 0.234;
    /// The age that a nymph gains in a day, from 0 to 1. If set, it replaces `nymph_degree_days`.
    std::optional<Curve> nymph_development = {};
    /// The age that an adult gains in a day, from 0 to 1. If set, it replaces `adult_degree_days`.
    std::optional<Curve> adult_ageing = {};
    /// The mean births for each adult in a day, from 0 to 500. If set, it replaces
    /// `births_per_degree_day`.
    std::optional<Curve> fecundity = {};
    /// The chance that an aphid lives through a day, from 0 to 1. That day's newborns are spared.
    Curve survival = 1;
    /// The number of aphids on a plant at which births on it stop, from 0.001 to 10⁶. Fecundity
    /// falls in a straight line to that point. If it is empty, crowding costs no births.
    std::optional<double> plant_capacity = {};
    /// The chance that a newborn has wings, from 0 to 1. This curve is over the number of aphids on
    /// the parent's plant, from 0 to 10,000.
    Curve winged_offspring = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const AphidBiology&) const = default;
};

/// How the virus passes between aphids and plants.
struct VirusBiology {
    /// The days from a plant's first infectious bite until it is infected, from 1 to 365. It is
    /// fixed for a run.
    int plant_incubation_days = 4;
    /// The days from taking up the virus until an aphid is infective, from 1 to 15. It is fixed for
    /// a run.
    int aphid_incubation_days = 2;
    /// The daily chance that a healthy aphid on an infected plant takes up the virus, from 0 to 1.
    double acquisition = 1;
    /// The daily chance that an infective aphid passes the virus to its plant, from 0 to 1.
    double inoculation = 1;
    /// The days of incubation that pass in one day, in plants and aphids alike, from 0 to 15. The
    /// curve is over the day's mean temperature in °C.
    Curve pace = 1;

    /// Two values are equal if all their members are equal.
    bool operator==(const VirusBiology&) const = default;
};

/// Vector preference: factors on an aphid's chance of moving, by its own state and its plant's.
/// Each is from 0 to 10⁶, and the chance is capped at 1. A carrier is an incubating or infective
/// aphid.
struct Leaving {
    /// The factor for a healthy aphid on a healthy or incubating plant.
    double healthy_on_healthy = 1;
    /// The factor for a healthy aphid on an infected plant.
    double healthy_on_infected = 1;
    /// The factor for a carrier on a healthy or incubating plant.
    double carrier_on_healthy = 1;
    /// The factor for a carrier on an infected plant.
    double carrier_on_infected = 1;

    /// Two values are equal if all their members are equal.
    bool operator==(const Leaving&) const = default;
};

/// How often aphids move. The simulation's `DispersalKernel` decides where they go.
struct Dispersal {
    /// The daily chance that an aphid moves, from 0 to 1.
    double move_probability = 0.05;
    /// The factors by which the virus changes that chance.
    Leaving leaving = {};

    /// Two values are equal if all their members are equal.
    bool operator==(const Dispersal&) const = default;
};

/// One spray of insecticide. Sprays that overlap act independently.
struct Spray {
    /// The first day on which the spray works, on the simulation's clock, whose first step is day
    /// 0.
    int day = 0;
    /// The chance that a sprayed aphid dies on each of the spray's days, from 0 to 1.
    double kill = 0;
    /// The number of days for which the spray works, from 1 to 3660.
    int days = 1;
    /// The rectangle that is sprayed. If it is empty, the whole field is.
    std::optional<Area> area = {};
    /// The name of one of `Parameters::zone`, to spray only that zone's plants. Empty text sets no
    /// such limit.
    std::string zone = {};

    /// Two values are equal if all their members are equal.
    bool operator==(const Spray&) const = default;
};

/// The growers' T-sum rule, which sprays the whole field once enough warmth has built up. The sum
/// runs from day 0, or from the crop's emergence if there is a crop. The rule is off while `kill`
/// is 0.
struct SprayRule {
    /// The sum of daily means above `base` after which the field is sprayed, from 0.001 to 10⁹.
    double degree_days = 170;
    /// The temperature above which a day adds to the sum, from −90 to 60 °C.
    double base = 3;
    /// The chance that an aphid dies on each of the spray's days, from 0 to 1.
    double kill = 0;
    /// The number of days for which the spray works, from 1 to 3660.
    int days = 1;

    /// Two values are equal if all their members are equal.
    bool operator==(const SprayRule&) const = default;
};

/// The growth of the cereal, and what the virus costs it. Nothing here applies until `sown` is set.
/// The curves are over the crop's age in degree-days, from 0 to 10⁶. Once the day of sowing has
/// passed, `sown`, `base` and `age` are fixed for the run.
struct Crop {
    /// The day of sowing on the simulation's clock, so it is below 0 for a crop sown before the
    /// run.
    std::optional<int> sown = {};
    /// The temperature above which the crop's age rises, from −90 to 60 °C.
    double base = 0;
    /// The crop's age at sowing, or at the start of the run if that is later, from 0 to 10⁶.
    double age = 0;
    /// The age from which immigrants land, aphids bite and the T-sum counts, from 0 to 10⁶.
    double emergence = 150;
    /// A factor on `VirusBiology::inoculation`, from 0 to 1000.
    Curve susceptibility = 1;
    /// A factor on the aphids' fecundity, from 0 to 1000.
    Curve fecundity = 1;
    /// A factor on the aphids' daily survival, from 0 to 1000.
    Curve survival = 1;
    /// The share of its yield that a plant loses, from 0 to 1, by the age at which it is first
    /// given the virus.
    Curve damage = 0;

    /// Two values are equal if all their members are equal.
    bool operator==(const Crop&) const = default;
};

/// How the chances of moving and of dying take their random words. Like `Field::tile`, the choice
/// changes what a seed gives, and never the distribution.
enum class Draws : std::uint8_t {
    /// Each aphid takes a word of its own.
    per_aphid,
    /// One word gives the number of aphids before the next that moves or dies, which is faster.
    per_event,
};

/// All the settings of a `Simulation`, but for its kernel and its use of the machine. The defaults
/// are the papers' scenario. The simulation checks the values when it is given them.
///
/// Later releases may add members at the end of this struct and of those in it, so name the members
/// that you set.
struct Parameters {
    /// The seed of all random draws. The same settings and seed always give the same result.
    std::uint64_t seed = 1;
    /// Which of the seed's independent runs this is.
    std::uint32_t replicate = 0;
    /// The size, spacings and edges of the field.
    Field field = {};
    /// When aphids arrive, and how many.
    Immigration immigration = {};
    /// How aphids age, breed and die.
    AphidBiology aphid = {};
    /// How the virus passes between aphids and plants.
    VirusBiology virus = {};
    /// How often aphids move.
    Dispersal dispersal = {};
    /// The sprays on fixed days, in any order.
    std::vector<Spray> spray = {};
    /// The rule that sprays by the sum of temperatures. It is off by default.
    SprayRule spray_rule = {};
    /// How chances take their random words.
    Draws draws = Draws::per_aphid;
    /// The crop's growth and its loss of yield. It is off by default.
    Crop crop = {};

    /// The field's outline. Only the plants whose centres lie in one of these polygons exist, and
    /// with no polygon all do. It is fixed for a run. The boundary and the zones may have 50,000
    /// vertices in all.
    std::vector<Polygon> boundary = {};
    /// The parts of the field that have plants of their own kind, up to 254. A plant that several
    /// zones cover belongs to the last of them.
    std::vector<Zone> zone = {};

    /// Two values are equal if all their members are equal.
    bool operator==(const Parameters&) const = default;
};

namespace detail {

inline bool breeds_wings(const Parameters& parameters) {
    return values_of(parameters.aphid.winged_offspring).high > 0;
}

/// Whether anything of a whole season on a real field is on.
inline bool uses_season(const Parameters& parameters) {
    const Range pace = values_of(parameters.virus.pace);
    return parameters.crop.sown || breeds_wings(parameters) || pace.low != 1 || pace.high != 1 ||
           !parameters.immigration.trap.empty() || !parameters.boundary.empty() ||
           !parameters.zone.empty();
}

}  // namespace detail

}  // namespace padi
