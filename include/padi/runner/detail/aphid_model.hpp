#pragma once

#include <padi/forecast.hpp>
#include <padi/runner/detail/aphid_columns.hpp>
#include <padi/runner/detail/aphid_memory.hpp>
#include <padi/runner/model.hpp>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

namespace padi::scenarios {

class AphidSimulator final : public Simulator {
public:
    AphidSimulator(std::unique_ptr<AnySimulation> field, std::int64_t crop_plants)
        : field_{std::move(field)}, crop_plants_{crop_plants} {}

    void step(double temperature, std::vector<double>& values) override {
        append_row(field_->step(temperature), crop_plants_, values);
    }

    void step(const Rates& rates, std::vector<double>& values) {
        append_row(field_->step(rates), crop_plants_, values);
    }

    void record(Results& results) const override {
        if (!results.keeps_infections && !results.keeps_pictures) return;
        const Parameters& parameters = field_->parameters();
        FieldDay& day = results.field_days.emplace_back();
        if (!parameters.zone.empty()) day.zones = field_->zones();
        if (parameters.crop.sown && results.keeps_infections)
            day.damage = parameters.crop.damage(field_->census().crop_age);
        if (day.damage > 0) day.bitten = pack_plants(field_->newly_bitten(), parameters.field);
        const std::vector<Position> infected = field_->newly_infected();
        if (results.keeps_infections)
            results.infections.push_back(pack_plants(infected, parameters.field));
        if (auto* map = std::get_if<MapFrames>(&results.pictures)) map->add_day(infected, field());
    }

    const AnySimulation* field() const override { return field_.get(); }

    AnySimulation& field_to_change() { return *field_; }

private:
    std::unique_ptr<AnySimulation> field_;
    std::int64_t crop_plants_;
};

class AphidModel final : public Model {
public:
    AphidModel() : Model{papers_facts()} {}

    Estimate estimate(const Results& so_far, const Resources& resources) const override {
        return estimate_aphids(so_far, resources);
    }

    std::unique_ptr<Simulator> start(Results& results, const Estimate& estimate,
                                     Checkpoint* checkpoint) const override {
        const Plan& plan = *results.plan;
        results.resources.layout = estimate.layout;
        const std::shared_ptr<Ranks>& ranks = results.resources.ranks;
        auto field = ranks ? ranks->start(plan, estimate, checkpoint)
                           : start_here(results, estimate, checkpoint);
        if (checkpoint) field->set_parameters(plan.parameters());
        field->reserve(estimate.individuals);

        if (results.keeps_pictures) {
            auto& map = results.pictures.emplace<MapFrames>(plan.parameters().field);
            for (const std::string& day : results.infections) {
                const bool latest = &day == &results.infections.back();
                map.add_day(unpack_plants(day, plan.parameters().field),
                            latest ? field.get() : nullptr);
            }
        }
        return std::make_unique<AphidSimulator>(std::move(field), plan.zone_map->crop_plants());
    }

    std::string how_to_shrink(const Plan& plan) const override { return ways_to_shrink(plan); }

    /// By the expected aphids, since the last days of a growing population take most of the time.
    std::vector<double> costs(const Plan& plan, std::size_t steps) const override {
        const Parameters& parameters = plan.parameters();
        const double room = parameters.aphid.plant_capacity.value_or(1e9) *
                            static_cast<double>(plan.zone_map->plants());
        std::vector<double> days =
            forecast(parameters, std::span{plan.season.temperatures}.first(steps));
        for (double& aphids : days) aphids = std::min(aphids, room) + 1000;
        return days;
    }

private:
    static std::unique_ptr<AnySimulation> start_here(const Results& results,
                                                     const Estimate& estimate,
                                                     Checkpoint* checkpoint) {
        const Plan& plan = *results.plan;
        const Resources& resources = results.resources;
        const Layout& layout = *estimate.layout;
        const double room = (resources.memory - estimate.other_bytes) / layout.bytes_per_aphid;
        const Execution execution{resources.threads, resources.simd,
                                  static_cast<std::int64_t>(std::min(room, 1e18))};
        return checkpoint ? layout.restore(*checkpoint, plan.kernel, execution)
                          : layout.start(plan.parameters(), plan.kernel, execution);
    }
};

}  // namespace padi::scenarios
