#pragma once

#include <padi/detail/stopwatch.hpp>
#include <padi/machine/resources.hpp>
#include <padi/runner/detail/aphid_model.hpp>
#include <padi/runner/detail/farm_model.hpp>
#include <padi/runner/detail/resume.hpp>
#include <padi/runner/results.hpp>

#include <algorithm>
#include <atomic>
#include <functional>
#include <istream>
#include <memory>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

namespace padi {

/// These options say how a scenario is run. None of them changes a row of its table.
struct RunOptions {
    int threads = 1;  ///< The number of threads to use, from 1 to 4096.
    bool simd =
        true;  ///< Whether to use the vector kernels, if the layout and the build have them.

    /// The bytes to plan for. The default is 95 % of what is free when the run starts.
    std::optional<double> memory{};

    /// How the aphids are stored. The default is the fastest layout for the scenario.
    std::optional<Layout> layout{};

    /// The last day to run, as a number of the `day` column or a date such as "2025-10-31". If it
    /// is empty, the run goes to the end of the season.
    std::string until{};

    /// Whether to keep the map, or the sea bass's burdens, for the report. That takes time.
    bool pictures = true;

    /// Whether to keep each day's infections, which `Runner::save` needs. That takes memory.
    bool resumable = true;

    /// \cond
    std::shared_ptr<scenarios::Ranks> ranks{};  // only `on_ranks` sets it
    /// \endcond
};

namespace scenarios {

/// The models are never destroyed, since a run on another thread may outlive main().
inline const Model& model_of(ModelName name) {
    static const Model& aphids = *new AphidModel;
    static const Model& farm = *new FarmModel;
    return name == ModelName::seabass ? farm : aphids;
}

inline const Model& model_of(const Plan& plan) {
    return model_of(plan.settings.model);
}

/// Sets results up for the steps that they have yet to get from their plan.
inline Results prepared(Results results, const RunOptions& options) {
    const Plan& plan = *results.plan;
    const Wording& words = plan.settings.wording;
    detail::require(words.option("threads"), options.threads, {1, machine::most_threads});
    if (options.memory)
        detail::require(words.option("memory"), *options.memory, {0, machine::detail::unlimited});
    results.shows_all = results.shows_all || plan.uses_season();
    results.facts = &model_of(plan).facts;
    if (results.shows_all && results.facts->longer) results.facts = results.facts->longer;
    results.resources = {options.threads, options.simd,
                         options.memory ? *options.memory : machine::usable_memory(options.threads),
                         options.layout, options.ranks};
    results.keeps_pictures = options.pictures;
    results.keeps_infections = options.resumable;
    results.last = static_cast<std::size_t>(
        options.until.empty() ? plan.season.steps()
                              : plan.season.step_holding(options.until, "until", words) + 1);
    if (results.last < results.rows()) {
        refuse(words.option("until"), " = ", options.until, " has passed: the run is at day ",
               plan.season.day_of(static_cast<int>(results.rows()) - 1));
    }
    return results;
}

/// The results of a run that has yet to start.
inline Results prepared(Plan plan, const RunOptions& options) {
    Results results;
    if (plan.settings.reads_weather()) results.reader_settings = reader_settings(plan.settings);
    results.plan = std::make_shared<Plan>(std::move(plan));
    return prepared(std::move(results), options);
}

/// Throws InvalidInput if the run cannot fit in its memory.
inline Estimate estimate_for(const Results& results) {
    return model_of(*results.plan).estimate(results, results.resources);
}

/// The exception for a run whose next day does not fit. It says what to change.
inline PopulationLimit out_of_memory(const Results& so_far,
                                     std::string_view cause = "no more could be allocated") {
    const Plan& plan = *so_far.plan;
    return PopulationLimit{join("out of memory on day ",
                                plan.season.day_of(static_cast<int>(so_far.rows())), ": ", cause,
                                ". Use ", model_of(plan).how_to_shrink(plan))};
}

class ChangeableRun;

}  // namespace scenarios

class Runner;

/// An observer is called after each step, on the thread that called `run`. It ends the run early by
/// returning false, and an exception from it passes to the caller.
using Observer = std::function<bool(const Runner&)>;

/// A runner takes a scenario of either model through its season, one step at a time. It can be
/// moved but not copied, and only one thread at a time may use it.
class Runner {
public:
    /// Reads the weather and makes every check, so that InvalidInput comes before the first day. A
    /// season that is not expected to fit in the memory is refused too.
    explicit Runner(const Scenario& scenario, const RunOptions& options = {})
        : Runner{scenarios::prepared(scenarios::make_plan(scenario), options)} {}

    /// Goes on from what `save` or the padi program wrote. `change` may set keys of the saved
    /// scenario, which hold from the next day. Throws InvalidInput.
    static Runner resume(std::istream& checkpoint, const RunOptions& options = {},
                         const std::function<void(Scenario&)>& change = {},
                         const scenarios::Wording& wording = {}) {
        Checkpoint saved{checkpoint};
        Runner runner{scenarios::prepared(scenarios::resumed_run(saved, change, wording), options),
                      {},
                      &saved};
        if (checkpoint.peek() != std::istream::traits_type::eof())
            detail::damaged("bytes follow its end");
        return runner;
    }

    /// \cond
    /// For padi's own use. Without an `estimate` it makes one.
    explicit Runner(Results so_far, const std::optional<scenarios::Estimate>& estimate = {},
                    Checkpoint* checkpoint = nullptr)
        : results_{std::move(so_far)},
          estimate_{estimate ? *estimate : scenarios::estimate_for(results_)},
          simulator_{model().start(results_, estimate_, checkpoint)} {}

    /// \endcond

    /// Whether the run has reached the end of its season, or the day of `RunOptions::until`.
    bool done() const { return results_.rows() == results_.last; }

    /// Runs the next day, or the sea bass's next two. It throws PopulationLimit if the memory runs
    /// out, and std::logic_error if the run is done. After an exception from the day itself the
    /// results are still good, but the run cannot go on until it has been recovered.
    void step() {
        if (done() || !simulator_)
            throw std::logic_error{"the run has ended, and has no next step"};
        const double temperature = results_.plan->season.temperatures[results_.rows()];
        advance(temperature, [&](scenarios::Simulator& simulator) {
            simulator.step(temperature, results_.values);
        });
        if (done()) within_memory([&] { finish_map(); });
    }

    /// Steps until the run is done, or the observer ends it, and returns `done()`. A run that an
    /// observer ended can go on. It throws as `step` does.
    bool run(const Observer& observer = {}) {
        for (bool wanted = true; wanted && !done(); wanted = !observer || observer(*this)) step();
        finish_map();
        return done();
    }

    /// The rows so far. The reference lasts as long as the runner, and shows later steps too.
    const Results& results() const& { return results_; }

    /// Moves the rows out of a runner that is no longer needed.
    Results results() && { return std::move(results_); }

    /// The aphids and plants as they are now. The pointer is null for the sea bass. A step that
    /// fails invalidates it, and it is then null until the run has been recovered.
    const AnySimulation* field() const { return simulator_ ? simulator_->field() : nullptr; }

    /// Writes a checkpoint to a binary stream, for `resume` or `padi resume`. It needs a `field()`
    /// and `RunOptions::resumable`. Throws std::ios_base::failure if the stream fails.
    void save(std::ostream& out) const {
        if (!field() || !results_.keeps_infections) {
            throw std::logic_error{
                "only a resumable run of the aphid model can be saved, until a step fails"};
        }
        field()->save(out, scenarios::history_notes(results_));
    }

    /// Brings the field back to the end of the last day done, after a step ran out of memory, so
    /// that the run can be saved and resumed with more. It runs the days again, from the start or
    /// from a `checkpoint` of this run. One that was changed on a resume needs a checkpoint from
    /// then or later. Returns false, and recovers nothing, once `stop` is set.
    bool recover(std::istream* checkpoint = nullptr, const std::atomic<bool>* stop = nullptr) {
        if (results_.changed_on_resume && !checkpoint)
            throw std::logic_error{
                "a run that was changed on a resume is recovered from a checkpoint"};
        std::optional<Checkpoint> saved;
        if (checkpoint) saved.emplace(*checkpoint);
        Results again;
        again.plan = results_.plan;
        again.resources = results_.resources;
        auto simulator = model().start(again, estimate_, saved ? &*saved : nullptr);
        const std::size_t rows = results_.rows();
        auto row = static_cast<std::size_t>(saved ? saved->day() : 0);
        for (; row < rows && !(stop && *stop); ++row)
            simulator->step(results_.temperatures[row], again.values);
        if (row < rows) return false;
        results_.values.resize(rows * results_.kept().size());
        results_.infections.resize(std::min(rows, results_.infections.size()));
        results_.field_days.resize(std::min(rows, results_.field_days.size()));
        if (row > rows ||
            !std::equal(again.values.rbegin(), again.values.rend(), results_.values.rbegin()))
            detail::refuse("that checkpoint is not of this run's past");
        simulator_ = std::move(simulator);
        return true;
    }

    /// \cond
    // The rest is for padi's fronts, and may change in any release.

    const scenarios::Model& model() const { return scenarios::model_of(*results_.plan); }

    /// The time since the last step was simulated.
    double seconds_since_step() const { return since_step_.seconds(); }

    /// \endcond

private:
    friend class scenarios::ChangeableRun;

    Runner(Results so_far, const scenarios::Estimate& estimate,
           std::unique_ptr<scenarios::Simulator> simulator, std::in_place_t)
        : results_{std::move(so_far)}, estimate_{estimate}, simulator_{std::move(simulator)} {}

    /// Adds a row by `simulate(simulator)`. The simulator is held outside the runner meanwhile, so
    /// any exception frees its memory.
    void advance(double temperature, const auto& simulate) {
        within_memory([&] {
            auto simulator = std::move(simulator_);
            const detail::Stopwatch simulating;
            simulate(*simulator);
            const double seconds = simulating.seconds();
            since_step_ = {};
            simulator->record(results_);
            results_.seconds.push_back(seconds);
            results_.temperatures.push_back(temperature);
            simulator_ = std::move(simulator);
        });
    }

    /// Work that was cut short leaves the field in no state to go on, so its memory is freed.
    void within_memory(const auto& work) {
        try {
            work();
        } catch (const PopulationLimit& limit) {
            simulator_.reset();
            throw scenarios::out_of_memory(results_, limit.what());
        } catch (const std::bad_alloc&) {
            simulator_.reset();
            throw scenarios::out_of_memory(results_);
        }
    }

    void finish_map() {
        if (auto* map = std::get_if<scenarios::MapFrames>(&results_.pictures)) map->finish(field());
    }

    Results results_;
    scenarios::Estimate estimate_;
    std::unique_ptr<scenarios::Simulator> simulator_;
    detail::Stopwatch since_step_;
};

/// Runs a scenario to its end, or until the observer ends it. It throws as `Runner` does.
inline Results run(const Scenario& scenario, const RunOptions& options = {},
                   const Observer& observer = {}) {
    Runner runner{scenario, options};
    runner.run(observer);
    return std::move(runner).results();
}

}  // namespace padi
