#pragma once

#include <padi/runner/runner.hpp>

#include <limits>
#include <memory>
#include <utility>

namespace padi::scenarios {

/// A run of the aphid model whose plan, weather, aphids and plants may be changed between its days.
/// The packages' fields and the browser's are both built on it. It steps through a `Runner`, so its
/// table, checkpoints and report are a run's.
class ChangeableRun {
public:
    /// `so_far` is prepared for cohorts, packed columns or padi's own choice of layout, and has the
    /// days of any `checkpoint`.
    ChangeableRun(Results so_far, const Estimate& estimate, Checkpoint* checkpoint = nullptr)
        : plan_{own_plan(so_far)}, runner_{std::move(so_far), estimate, checkpoint} {}

    /// The copy has the same future, and shares nothing.
    ChangeableRun copy() const {
        auto twin = visit<std::unique_ptr<AnySimulation>>(
            []<class Storage>(const Simulation<Storage, AnyKernel>& simulation) {
                return std::make_unique<detail::SimulationOn<Storage>>(simulation);
            });
        return ChangeableRun{Runner{
            results(), runner_.estimate_,
            std::make_unique<AphidSimulator>(std::move(twin), plan_->zone_map->crop_plants()),
            std::in_place}};
    }

    const Results& results() const { return runner_.results_; }
    Results& results() { return runner_.results_; }

    /// The plan has every change so far.
    const Plan& plan() const { return *plan_; }
    Plan& plan() { return *plan_; }

    /// It is false once the memory has run out.
    bool has_field() const { return runner_.field() != nullptr; }

    /// Throws PopulationLimit once the memory has run out, as do all members that need the field.
    AnySimulation& field() const {
        if (!has_field()) {
            throw PopulationLimit{
                "this field ran out of memory, and only its results are left: go on from a copy or "
                "a checkpoint"};
        }
        return static_cast<AphidSimulator&>(*runner_.simulator_).field_to_change();
    }

    /// The `Simulation` itself, or null if the field is on another layout.
    template <AphidStorage Storage>
    Simulation<Storage, AnyKernel>* simulation_on() const {
        auto* on = dynamic_cast<detail::SimulationOn<Storage>*>(&field());
        return on ? &on->held() : nullptr;
    }

    /// Returns `look(simulation)`.
    template <class Result, class Look>
    Result visit(Look look) const {
        if (auto* cohorts = simulation_on<Cohorts>()) return look(*cohorts);
        return look(dynamic_cast<detail::SimulationOn<PackedColumns>&>(field()).held());
    }

    /// Runs a day, which may lie beyond the plan's last. It throws as `Runner::step` does.
    void step(const Rates& rates) {
        field();
        runner_.advance(rates.temperature.value_or(std::numeric_limits<double>::quiet_NaN()),
                        [&](Simulator& simulator) {
                            static_cast<AphidSimulator&>(simulator).step(rates, results().values);
                        });
    }

    /// Calls `change(simulation)`. If the memory runs out, the field is lost as in a step.
    void change_field(const auto& change) {
        field();
        runner_.within_memory([&] { visit<void>(change); });
    }

    /// The `next` plan holds from the next day. If the field refuses it, nothing changes.
    void follow(Plan next) {
        field().set_parameters(next.parameters());
        visit<void>([&](auto& simulation) { simulation.set_kernel(next.kernel); });
        *plan_ = std::move(next);
    }

private:
    explicit ChangeableRun(Runner runner)
        : plan_{own_plan(runner.results_)}, runner_{std::move(runner)} {}

    /// Gives the results a plan that no others share, so that it can be changed.
    static std::shared_ptr<Plan> own_plan(Results& results) {
        auto plan = std::make_shared<Plan>(*results.plan);
        results.plan = plan;
        return plan;
    }

    std::shared_ptr<Plan> plan_;
    Runner runner_;
};

}  // namespace padi::scenarios
