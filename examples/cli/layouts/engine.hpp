#pragma once

#include <padi/aphid.hpp>
#include <padi/census.hpp>
#include <padi/grid.hpp>
#include <padi/parameters.hpp>
#include <padi/plant.hpp>

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string_view>
#include <vector>

namespace padi::cli {

/// A Simulation on a layout that is chosen at run time. The members do as Simulation's.
class Engine {
public:
    virtual ~Engine() = default;

    virtual Census step(double temperature) = 0;
    virtual void set_parameters(const Parameters& parameters) = 0;
    virtual void reserve(double aphids) = 0;
    virtual std::string_view vector_target() const = 0;

    virtual void for_each_aphid(const std::function<void(const Aphid&)>& visit) const = 0;
    virtual AphidCounts count_aphids(std::int64_t block) const = 0;
    virtual void for_each_bitten_plant(
        const std::function<void(const BittenPlant&)>& visit) const = 0;
    virtual std::vector<Position> newly_infected() const = 0;

    virtual std::uint64_t digest() const = 0;
    virtual void save(std::ostream& out, std::string_view notes) const = 0;
};

}  // namespace padi::cli
