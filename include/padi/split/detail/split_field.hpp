#pragma once

#include <padi/digest.hpp>
#include <padi/split/detail/tasks.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::detail {

/// Rank 0's view of a field that the ranks share. It is empty until it is started or restored.
class SplitField final : public AnySimulation {
public:
    SplitField(std::shared_ptr<Tasks> tasks, std::uint64_t number)
        : tasks_{std::move(tasks)}, number_{number} {}
    SplitField(const SplitField&) = delete;
    SplitField& operator=(const SplitField&) = delete;

    ~SplitField() override {
        try {
            run(Task::drop);
        } catch (const std::exception&) {
            // The other ranks have left, so their parts of the field are already gone.
        }
    }

    /// `max_aphids` and `machines` are indexed by rank. They give the aphids that the rank's
    /// machine may hold, and that machine's number.
    void start(const scenarios::Plan& plan, const Layout& layout,
               const std::vector<std::int64_t>& max_aphids,
               const std::vector<std::int32_t>& machines, Checkpoint* checkpoint) {
        const auto arguments = [&](FrameWriter& out) {
            out.put_text(layout.name);
            put(out, max_aphids);
            put(out, machines);
            for_each_of_kernel(plan.settings, [&](const auto& value) { put(out, value); });
            put_parameters(out, checkpoint ? checkpoint->parameters() : plan.parameters());
            if (!checkpoint) return;
            put_totals(out, CheckpointAccess::totals(*checkpoint));
            put_season(out, CheckpointAccess::totals(*checkpoint));
        };
        run(checkpoint ? Task::restore : Task::start, arguments,
            {.layout = &layout,
             .saved_tiles = checkpoint ? &CheckpointAccess::tiles(*checkpoint) : nullptr});
    }

    Census step(double temperature) override {
        return step(rates_at(temperature, parameters().aphid));
    }

    Census step(const Rates& rates) override {
        validate(rates, parameters());  // checked first, because a failed day destroys the field
        run(Task::step, [&](FrameWriter& out) {
            for_each_rate(rates, [&](const auto& value) { put(out, value); });
        });
        return census();
    }

    const Census& census() const override { return own().census(); }
    std::vector<ZoneCensus> zones() const override { return own().zones(); }
    const Parameters& parameters() const override { return own().parameters(); }
    std::string_view vector_target() const override { return own().vector_target(); }

    void set_parameters(const Parameters& next) override {
        run(Task::set_parameters, [&](FrameWriter& out) { put_parameters(out, next); });
    }

    void reserve(double aphids) override {
        run(Task::reserve, [&](FrameWriter& out) { out.put(aphids); });
    }

    void for_each_aphid(const std::function<void(const Aphid&)>& visit) const override {
        run(Task::for_each_aphid, {}, {.aphid = visit});
    }

    void for_each_bitten_plant(
        const std::function<void(const BittenPlant&)>& visit) const override {
        run(Task::for_each_bitten_plant, {}, {.plant = visit});
    }

    AphidCounts count_aphids(std::int64_t block) const override {
        AphidCounts counts{{parameters().field, block}, {parameters().field, block}};
        run(Task::count_aphids, [&](FrameWriter& out) { out.put(block); }, {.counts = &counts});
        return counts;
    }

    std::vector<Position> newly_infected() const override { return plants(Task::newly_infected); }
    std::vector<Position> newly_bitten() const override { return plants(Task::newly_bitten); }

    std::uint64_t digest() const override { return digest_of(own().totals(), *this); }

    void save(std::ostream& out, std::string_view notes) const override {
        write_checkpoint(out, parameters(), own().totals(), notes,
                         [&](FrameWriter& frames) { run(Task::put_tiles, {}, {.out = &frames}); });
    }

private:
    FieldPart& own() const { return tasks_->part(number_); }

    void run(Task task, const std::function<void(FrameWriter&)>& put = {},
             const TaskEnds& ends = {}) const {
        tasks_->run(task, number_, put, ends);
    }

    std::vector<Position> plants(Task task) const {
        std::vector<Position> all;
        run(task, {}, {.plants = &all});
        return all;
    }

    std::shared_ptr<Tasks> tasks_;
    std::uint64_t number_;
};

/// Starts fields on the ranks.
class ClusterRanks final : public scenarios::Ranks {
public:
    ClusterRanks(std::shared_ptr<Tasks> tasks,
                 const std::vector<experiment::detail::Capacity>& capacities)
        : tasks_{std::move(tasks)} {
        std::map<std::int32_t, Machine> machines;
        for (const auto& capacity : capacities) {
            const auto memory = static_cast<double>(capacity.memory);
            Machine& machine =
                machines.try_emplace(capacity.machine, Machine{memory, 0}).first->second;
            machine = {std::min(machine.memory, memory), machine.ranks + 1};
        }
        for (const auto& capacity : capacities) {
            machines_.push_back(machines[capacity.machine]);
            numbers_.push_back(capacity.machine);
        }
    }

    int count() const override { return static_cast<int>(machines_.size()); }
    Machine fullest() const override { return std::ranges::min(machines_, {}, memory_per_rank); }

    std::unique_ptr<AnySimulation> start(const scenarios::Plan& plan,
                                         const scenarios::Estimate& estimate,
                                         Checkpoint* checkpoint) override {
        std::vector<std::int64_t> max_aphids;
        for (const Machine& machine : machines_) {
            const double room = machine.memory - estimate.other_bytes * machine.ranks / count();
            max_aphids.push_back(static_cast<std::int64_t>(
                std::clamp(room / estimate.layout->bytes_per_aphid, 0.0, 1e18)));
        }
        auto field = std::make_unique<SplitField>(tasks_, ++fields_);
        field->start(plan, *estimate.layout, max_aphids, numbers_, checkpoint);
        return field;
    }

private:
    static double memory_per_rank(const Machine& machine) { return machine.memory / machine.ranks; }

    std::shared_ptr<Tasks> tasks_;
    std::vector<Machine> machines_;      // by rank
    std::vector<std::int32_t> numbers_;  // the number of each rank's machine
    std::uint64_t fields_ = 0;
};

}  // namespace padi::detail
