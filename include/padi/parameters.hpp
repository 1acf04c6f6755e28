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

/// A suction trap's sample. It covers the days since the one before, and the first covers as many
/// as the second.
struct TrapCatch {
    int day = 0;  ///< the last that it covers, on the simulation's clock
    double count = 0;

    bool operator==(const TrapCatch&) const = default;
};

struct Immigration {
    double per_plant_per_day = 0.002;
    int days = 4;
    double age = 0.5;
    double infective_fraction = 0.1;
    std::vector<std::int64_t> counts =
        {};                            ///< arrivals on each day; replaces the first two members
    std::vector<TrapCatch> trap = {};  ///< by rising day; replaces those and `counts`
    double per_catch = 0.0237;         ///< arrivals on a square metre for each aphid caught

    bool operator==(const Immigration&) const = default;
};

struct AphidBiology {
    double base_temperature = 4;
    double upper_temperature = 26;
    double nymph_degree_days = 111;
    double adult_degree_days = 69;
    double births_per_degree_day = 0.234;
    std::optional<Curve> nymph_development = {};  ///< replaces `nymph_degree_days`
    std::optional<Curve> adult_ageing = {};       ///< replaces `adult_degree_days`
    std::optional<Curve> fecundity = {};          ///< replaces `births_per_degree_day`
    Curve survival = 1;
    std::optional<double> plant_capacity = {};
    Curve winged_offspring = 0;  ///< over the aphids on the parent's plant

    bool operator==(const AphidBiology&) const = default;
};

struct VirusBiology {
    int plant_incubation_days = 4;
    int aphid_incubation_days = 2;
    double acquisition = 1;
    double inoculation = 1;
    Curve pace = 1;  ///< the days of incubation that pass in a day

    bool operator==(const VirusBiology&) const = default;
};

/// Vector preference: factors on the chance of moving, by the aphid's state and its plant's.
struct Leaving {
    double healthy_on_healthy = 1;
    double healthy_on_infected = 1;
    double carrier_on_healthy = 1;
    double carrier_on_infected = 1;

    bool operator==(const Leaving&) const = default;
};

/// Who moves. Where to is the kernel's business.
struct Dispersal {
    double move_probability = 0.05;
    Leaving leaving = {};

    bool operator==(const Dispersal&) const = default;
};

struct Spray {
    int day = 0;      ///< on the simulation's clock, where the first step is day 0
    double kill = 0;  ///< the chance that an aphid in the area dies, on each of the days
    int days = 1;
    std::optional<Area> area = {};  ///< the whole field if empty
    std::string zone = {};  ///< if it names one, only the plants on which that holds are sprayed

    bool operator==(const Spray&) const = default;
};

/// The growers' T-sum rule. It is off while `kill` is 0.
struct SprayRule {
    double degree_days = 170;
    double base = 3;
    double kill = 0;
    int days = 1;

    bool operator==(const SprayRule&) const = default;
};

/// The cereal itself. It is off until it has a day of sowing. Its curves are over its age.
struct Crop {
    std::optional<int> sown = {};  ///< on the simulation's clock, so below 0 if before the start
    double base = 0;
    double age = 0;  ///< degree-days at sowing, or at the start if that is later
    double emergence = 150;
    Curve susceptibility = 1;
    Curve fecundity = 1;
    Curve survival = 1;
    Curve damage = 0;

    bool operator==(const Crop&) const = default;
};

/// How a chance that is tried on many aphids takes its random words. Like `Field::tile`, it changes
/// what a seed gives and never the distribution.
enum class Draws : std::uint8_t {
    per_aphid,  ///< a word for each aphid
    per_event,  ///< a word for the gap to the next aphid that moves or dies, which is faster
};

/// All that the engine reads. The defaults are the papers' scenario.
struct Parameters {
    std::uint64_t seed = 1;
    std::uint32_t replicate = 0;
    Field field = {};
    Immigration immigration = {};
    AphidBiology aphid = {};
    VirusBiology virus = {};
    Dispersal dispersal = {};
    std::vector<Spray> spray = {};
    SprayRule spray_rule = {};
    Draws draws = Draws::per_aphid;
    Crop crop = {};

    /// Only the plants of the field whose centres lie in one of these exist. If empty, all do.
    std::vector<Polygon> boundary = {};
    std::vector<Zone> zone = {};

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
