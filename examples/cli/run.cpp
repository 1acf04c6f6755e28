#include "aphid_run.hpp"
#include "checkpoint_file.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "machine.hpp"
#include "scenario/read.hpp"
#include "scenario/write.hpp"
#include "seabass/seabass_run.hpp"

#include <cerrno>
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
            ". The days before it are written. Use a smaller field (--side), fewer days "
            "(--days) or a lower aphid.plant_capacity")};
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

void run_to_the_end(const Invocation& invocation, AphidRun run) {
    const Season& season = run.plan.season;
    std::optional<CheckpointFile> checkpoint;
    if (!invocation.checkpoint.empty()) checkpoint.emplace(invocation.checkpoint, invocation.force);
    const auto done = [&] { return static_cast<int>(run.days.size()); };
    const auto save = [&] {
        checkpoint->save(*run.engine,
                         encode({run_toml(run.plan.scenario), run.days, run.changed_on_resume}));
    };

    for (const std::string& notice : run.plan.scenario.notices) say(notice);
    catch_interruptions();
    print(daily_header());
    int index = 0;
    for (const DayRecord& day : run.days) print(daily_row(season, index++, day));

    while (done() < run.last && !interrupted()) {
        DayRecord& day = run.days.emplace_back(run_one_day(run));
        if (checkpoint) {
            day.infections = pack_plants(run.engine->newly_infected(), run.plan.parameters.field);
        }
        print(daily_row(season, done() - 1, day));
        const int every = invocation.checkpoint_every;
        if (every > 0 && done() % every == 0 && done() < run.last) save();
    }
    if (checkpoint) save();
    if (done() < run.last) {
        throw Interrupted{detail::join(
            "interrupted after day ", season.first_day + done() - 1,
            checkpoint ? "; `padi resume` goes on from " + invocation.checkpoint.string() : "")};
    }
}

}  // namespace

void run_command(const Invocation& invocation) {
    fail_before_memory_runs_out(invocation.threads);
    Plan plan = make_plan(load_scenario(invocation));
    if (plan.scenario.model == "seabass") return run_seabass(invocation, plan);
    run_to_the_end(invocation, start_run(invocation, std::move(plan)));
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
    run_to_the_end(invocation, restore());
}

}  // namespace padi::cli
