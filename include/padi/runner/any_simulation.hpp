#pragma once

#include <padi/aphid.hpp>
#include <padi/census.hpp>
#include <padi/grid.hpp>
#include <padi/parameters.hpp>
#include <padi/plant.hpp>
#include <padi/rates.hpp>

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string_view>
#include <vector>

namespace padi {

/// A `Simulation` whose layout and kernel were chosen at run time, as `Runner::field` shows it. Its
/// members have the contracts of those of `Simulation`, so the writers of rasters and tables take
/// it too. Only padi derives from it.
class AnySimulation {
public:
    /// Frees the aphids and plants. The `Runner` that owns the simulation does this.
    virtual ~AnySimulation() = default;

    /// \cond
    virtual Census step(double temperature) = 0;
    virtual Census step(const Rates& rates) = 0;
    /// \endcond

    /// Returns the present counts of the field, with the events of the last day.
    virtual const Census& census() const = 0;

    /// Returns the present counts of each zone, and last those of the plants that are in no zone.
    virtual std::vector<ZoneCensus> zones() const = 0;

    /// Returns the settings in force, with days on the simulation's clock.
    virtual const Parameters& parameters() const = 0;

    /// \cond
    virtual void set_parameters(const Parameters& parameters) = 0;
    virtual void reserve(double aphids) = 0;
    /// \endcond

    /// Returns the name of the instruction set of the vector kernels in use, or empty text.
    virtual std::string_view vector_target() const = 0;

    /// Calls `visit` for each aphid, in the order of `Simulation::for_each_aphid`.
    virtual void for_each_aphid(const std::function<void(const Aphid&)>& visit) const = 0;

    /// Returns the healthy aphids and the carriers in each square of `block` × `block` plants.
    /// Throws InvalidInput if `block` is outside 1 to 10⁹, or if there would be over 10⁹ squares.
    virtual AphidCounts count_aphids(std::int64_t block) const = 0;

    /// Calls `visit` for each incubating or infected plant, in the order of
    /// `Simulation::for_each_bitten_plant`.
    virtual void for_each_bitten_plant(
        const std::function<void(const BittenPlant&)>& visit) const = 0;

    /// Returns the plants that became infected on the last day, by y and then x.
    virtual std::vector<Position> newly_infected() const = 0;

    /// \cond
    /// For padi alone: with a crop, the plants first bitten on the last day.
    virtual std::vector<Position> newly_bitten() const = 0;
    /// \endcond

    /// Returns the fingerprint of the state that `padi::digest` gives for a `Simulation`.
    virtual std::uint64_t digest() const = 0;

    /// \cond
    virtual void save(std::ostream& out, std::string_view notes) const = 0;
    /// \endcond
};

}  // namespace padi
