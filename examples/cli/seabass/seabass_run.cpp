#include "seabass_run.hpp"

#include "console.hpp"
#include "farm.hpp"
#include "farm_report.hpp"
#include "output/folder.hpp"
#include "output/progress.hpp"
#include "output/timing_log.hpp"
#include "scenario/write.hpp"
#include "stopwatch.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <ostream>

namespace padi::cli {
namespace {

using detail::join;

/// The plan up to the end of the step in which --until falls.
Plan cut_at_until(Plan plan, const std::string& until) {
    if (until.empty()) return plan;
    Season days{1, plan.season.first_date, {}};
    days.temperatures.resize(plan.season.temperatures.size() * seabass::days_per_step);
    plan.scenario.steps = days.index_within(until, "--until") / seabass::days_per_step + 1;
    plan.season.temperatures.resize(static_cast<std::size_t>(plan.scenario.steps));
    return plan;
}

void write_burdens(std::ostream& out, const Plan& plan, const FarmHistory& history) {
    out << "day,burden_low,burden_high,hosts\n";
    for (std::size_t step = 0; step < history.steps.size(); ++step) {
        int low = 0;
        for (const double hosts : history.burdens[step]) {
            const int next = std::min(low + history.bin, plan.farm.lethal);
            out << join(history.steps[step].day, ",", low, ",", next - 1, ",", real_text(hosts),
                        "\n");
            low = next;
        }
    }
}

FarmHistory run_to_terminal(const Invocation& invocation, const Plan& plan) {
    print(farm_header());
    const auto go_on = [](const seabass::Census& census) {
        print(farm_row(census));
        return !interrupted();
    };
    return run_farm(plan, {.threads = invocation.threads, .go_on = go_on});
}

FarmHistory run_to_folder(const Invocation& invocation, const Plan& plan,
                          const OutputFolder& folder) {
    folder.write("run.toml", run_toml(plan.scenario));
    OutputFile daily = folder.create("daily.csv");
    TimingLog timing{folder};
    daily.write(farm_header());

    const int days = plan.season.length() * seabass::days_per_step;
    ProgressBar bar;
    bar.show(0, "");
    Stopwatch simulating;
    const auto go_on = [&](const seabass::Census& census) {
        const double seconds = simulating.seconds();
        const Stopwatch writing;
        daily.write(farm_row(census));
        timing.add(static_cast<int>(census.day), seconds, writing.seconds());
        bar.show(census.day / days, join("day ", census.day, " of ", days));
        simulating = {};
        return !interrupted();
    };
    FarmHistory history =
        run_farm(plan, {.threads = invocation.threads, .burdens = true, .go_on = go_on});
    folder.write("burdens.csv", [&](std::ostream& out) { write_burdens(out, plan, history); });
    return history;
}

}  // namespace

void run_seabass(const Invocation& invocation, const Plan& whole) {
    refuse_aphid_flags(invocation);
    const Plan plan = cut_at_until(whole, invocation.until);
    farm_bytes(plan, memory_for(invocation));
    std::optional<OutputFolder> folder;
    if (!invocation.out.empty()) folder.emplace(invocation, plan.scenario);

    for (const std::string& notice : plan.scenario.notices) say(notice);
    catch_interruptions();
    const FarmHistory history =
        folder ? run_to_folder(invocation, plan, *folder) : run_to_terminal(invocation, plan);
    if (folder) {
        Report report = farm_report(plan, history);
        report.repeat("padi run run.toml --out again", run_toml(plan.scenario),
                      "In this report's folder.");
        report.typed(shell_command("padi", invocation.arguments));
        folder->publish(report.html());
    }
    if (history.steps.size() < plan.season.temperatures.size()) {
        throw Interrupted{join("interrupted after day ", history.steps.back().day)};
    }
}

}  // namespace padi::cli
