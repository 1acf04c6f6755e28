#pragma once

#include "layouts.hpp"

#include <padi/digest.hpp>
#include <padi/io/checkpoint.hpp>
#include <padi/simulation.hpp>

#include <memory>
#include <utility>

namespace padi::cli {

template <AphidStorage Storage>
class EngineOn final : public Engine {
public:
    using Held = Simulation<Storage, ChosenKernel>;

    static constexpr Layout layout(std::string_view name, double bytes_per_aphid) {
        return {name, bytes_per_aphid, start, restore};
    }

    explicit EngineOn(Held simulation) : simulation_{std::move(simulation)} {}

    Census step(double temperature) override { return simulation_.step(temperature); }
    void set_parameters(const Parameters& next) override { simulation_.set_parameters(next); }
    void reserve(double aphids) override { simulation_.reserve(aphids); }
    std::string_view vector_target() const override { return simulation_.vector_target(); }

    void for_each_aphid(const std::function<void(const Aphid&)>& visit) const override {
        simulation_.for_each_aphid(visit);
    }
    AphidCounts count_aphids(std::int64_t block) const override {
        return simulation_.count_aphids(block);
    }
    void for_each_bitten_plant(
        const std::function<void(const BittenPlant&)>& visit) const override {
        simulation_.for_each_bitten_plant(visit);
    }
    std::vector<Position> newly_infected() const override { return simulation_.newly_infected(); }

    std::uint64_t digest() const override { return padi::digest(simulation_); }
    void save(std::ostream& out, std::string_view notes) const override {
        save_checkpoint(out, simulation_, notes);
    }

private:
    static std::unique_ptr<Engine> start(const Parameters& parameters, const ChosenKernel& kernel,
                                         const Execution& execution) {
        return std::make_unique<EngineOn>(Held{parameters, kernel, execution});
    }
    static std::unique_ptr<Engine> restore(Checkpoint& checkpoint, const ChosenKernel& kernel,
                                           const Execution& execution) {
        return std::make_unique<EngineOn>(checkpoint.restore<Storage>(kernel, execution));
    }

    Held simulation_;
};

}  // namespace padi::cli
