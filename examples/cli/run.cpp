#include "aphid_run.hpp"
#include "checkpoint_file.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "machine.hpp"
#include "output/progress.hpp"
#include "output/report.hpp"
#include "output/run_files.hpp"
#include "output/run_report.hpp"
#include "scenario/read.hpp"
#include "scenario/write.hpp"
#include "seabass/seabass_run.hpp"
#include "stopwatch.hpp"

#include <padi/forecast.hpp>

#include <cerrno>
#include <csignal>
#include <fstream>
#include <new>
#include <optional>
#include <stdexcept>
#include <system_error>

namespace padi::cli {
namespace {

/// Runs one day, and turns a lack of memory into a message that says how far the run got.
DayRecord run_one_day(AphidRun& run) {
    const double temperature = run.plan.season.temperatures[run.days.size()];
    const auto stop = [&](std::string_view cause) {
        return std::runtime_error{detail::join(
            "out of memory on day ", run.plan.season.first_day + static_cast<int>(run.days.size()),
            ": ", cause,
            ". The days before it are written, and no new checkpoint is. Use a smaller field "
            "(--side), fewer days (--days) or ",
            run.plan.parameters.aphid.plant_capacity ? "a lower aphid.plant_capacity"
                                                     : "crowding (aphid.plant_capacity)")};
    };
    try {
        return {temperature, run.engine->step(temperature), {}};
    } catch (const PopulationLimit& limit) {
        throw stop(limit.what());
    } catch (const std::bad_alloc&) {
        run.engine.reset();
        throw stop("no more could be allocated");
    }
}

/// A progress bar that weighs each day by its expected aphids, since the last days of a growing
/// population take most of the time.
class SeasonProgress {
public:
    explicit SeasonProgress(const AphidRun& run) : run_{run} {
        if (!on_terminal()) return;
        const Parameters& parameters = run.plan.parameters;
        const double room = parameters.aphid.plant_capacity.value_or(1e9) *
                            static_cast<double>(parameters.field.plants());
        const auto temperatures =
            std::span{run.plan.season.temperatures}.first(static_cast<std::size_t>(run.last));
        for (const double aphids : forecast(parameters, temperatures)) {
            work_before_.push_back(work_before_.back() + std::min(aphids, room) + 1000);
        }
    }

    void show() {
        const std::size_t done = run_.days.size();
        if (done >= work_before_.size() - 1) return;
        const std::int64_t aphids = done == 0 ? 0 : run_.days.back().census.aphids;
        bar_.show(work_before_[done] / work_before_.back(),
                  detail::join("day ", done + 1, " of ", run_.last, ", ",
                               readable(static_cast<double>(aphids)), " aphids"));
    }

    void clear() { bar_.clear(); }

private:
    const AphidRun& run_;
    std::vector<double> work_before_{0};
    ProgressBar bar_;
};

/// Takes a run to its last day, and its results to standard output, --out and --checkpoint.
class Runner {
public:
    Runner(const Invocation& invocation, AphidRun run)
        : invocation_{invocation}, run_{std::move(run)} {
        catch_interruptions();
        if (!invocation.checkpoint.empty()) {
            checkpoint_.emplace(invocation, run_.plan.scenario);
            // A closed pipe then fails a write, and the run is saved.
            std::signal(SIGPIPE, SIG_IGN);
        }
        if (!invocation.out.empty()) files_.emplace(invocation, run_);
    }

    void run() {
        for (const std::string& notice : run_.plan.scenario.notices) say(notice);
        try {
            run_days();
            if (checkpoint_) save();
        } catch (const std::exception& failure) {
            report_what_there_is(failure);
            throw;
        }
        sum_up(files_ ? files_->finish(done() < run_.last ? "it was interrupted" : "") : "");
        if (done() < run_.last) {
            throw Interrupted{detail::join(
                "interrupted after day ", last_day(),
                checkpoint_ ? "; `padi resume` goes on from " + invocation_.checkpoint.string()
                            : "")};
        }
    }

private:
    int done() const { return static_cast<int>(run_.days.size()); }
    int last_day() const { return run_.plan.season.first_day + done() - 1; }

    void run_days() {
        const Season& season = run_.plan.season;
        if (!files_) {
            print(daily_header());
            int index = 0;
            for (const DayRecord& day : run_.days) print(daily_row(season, index++, day));
        }
        SeasonProgress progress{run_};
        while (done() < run_.last && !interrupted()) {
            progress.show();
            const Stopwatch simulating;
            DayRecord& day = run_.days.emplace_back(run_one_day(run_));
            const double seconds = simulating.seconds();

            std::vector<Position> infected;
            if (files_ || checkpoint_) infected = run_.engine->newly_infected();
            if (checkpoint_) day.infections = pack_plants(infected, run_.plan.parameters.field);
            if (!files_) progress.clear();
            write_day(infected, seconds);
            const int every = invocation_.checkpoint_every;
            if (every > 0 && done() % every == 0 && done() < run_.last) save();
        }
    }

    /// If the results cannot be written, the run itself is still sound and worth saving.
    void write_day(const std::vector<Position>& infected, double seconds) {
        try {
            if (files_) return files_->add_day(infected, seconds);
            print(daily_row(run_.plan.season, done() - 1, run_.days.back()));
        } catch (const std::system_error& failure) {
            if (!checkpoint_) throw;
            say(failure.what());
            save();
            throw std::runtime_error{"stopped; `padi resume` goes on from " +
                                     invocation_.checkpoint.string()};
        }
    }

    void save() const {
        checkpoint_->save(*run_.engine, encode({run_toml(run_.plan.scenario), run_.days,
                                                run_.changed_on_resume, run_.reader_settings}));
    }

    void report_what_there_is(const std::exception& failure) {
        if (!files_) return;
        run_.engine.reset();  // it may be broken, and its memory may be needed
        const bool memory = dynamic_cast<const std::bad_alloc*>(&failure) != nullptr;
        try {
            sum_up(files_->finish(memory ? "out of memory" : failure.what()));
        } catch (const std::exception&) {
            say("no report could be written");  // the first failure tells why
        }
    }

    void sum_up(const std::filesystem::path& report) const {
        if (done() == 0 || (!files_ && !on_terminal())) return;
        say(detail::join("day ", last_day(), ", after ", seconds_text(since_start_.seconds()), ": ",
                         outcome_text(run_.days.back().census, run_.plan.parameters.field)));
        say(files_ ? "the report is " + report.string() : "--out DIR also writes a report");
    }

    const Invocation& invocation_;
    AphidRun run_;
    Stopwatch since_start_;
    std::optional<RunFiles> files_;
    std::optional<CheckpointFile> checkpoint_;
};

}  // namespace

void run_command(const Invocation& invocation) {
    fail_before_memory_runs_out(invocation.threads);
    Plan plan = make_plan(load_scenario(invocation));
    if (plan.scenario.model == "seabass") return run_seabass(invocation, plan);
    Runner{invocation, start_run(invocation, std::move(plan))}.run();
}

void resume_command(const Invocation& invocation) {
    fail_before_memory_runs_out(invocation.threads);
    const auto restore = [&] {
        try {
            std::ifstream checkpoint{invocation.file, std::ios::binary};
            if (!checkpoint) throw InvalidInput{std::generic_category().message(errno)};
            return restore_run(invocation, checkpoint);
        } catch (const InvalidInput& refusal) {
            throw InvalidInput{
                detail::join("cannot resume ", invocation.file.string(), ": ", refusal.what())};
        }
    };
    Runner{invocation, restore()}.run();
}

}  // namespace padi::cli
