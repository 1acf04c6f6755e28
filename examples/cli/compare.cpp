#include "commands.hpp"
#include "console.hpp"
#include "process.hpp"
#include "translate.hpp"

#include <padi/testing/compare.hpp>

#include <utility>

namespace padi::cli {

void compare_command(const Invocation& in) {
    const Scenario scenario = load_scenario(in);
    for (const char* flag : {"--out", "--force"}) {
        if (in.flags.contains(flag))
            detail::refuse(flag,
                           " does not apply to compare, which writes no files: use --csv > FILE");
    }
    if (in.flags.contains("--sides")) {
        if (in.sides.empty()) detail::refuse("--sides is empty");
        for (const char* key : {"field.width", "field.height"}) {
            if (scenario.settings().source_of(key) != scenarios::Source::caller) continue;
            detail::refuse(key, " (--side) does not apply with --sides: remove one of the two");
        }
    }
    const std::optional<Layout> only = run_options(in).layout;
    const testing::CompareOptions options{in.sides, in.repeats, in.threads,
                                          in.simd,  in.csv,     in.memory};
    auto comparisons = testing::detail::plan_comparisons(
        scenario, only ? std::vector{*only} : testing::all_layouts(), options);
    say_each(comparisons.front().rows.front().trial.unstarted.notices());
#if !defined(NDEBUG) || !defined(__OPTIMIZE__)
    say("this is not a release build, so its times say little about the layouts");
#endif

    catch_interruptions();
    const auto measure = [&](const testing::detail::Trial& trial) {
        return testing::detail::measure(trial, &interrupted,
                                        [&] { fail_before_memory_runs_out(in); });
    };
    try {
        print_comparisons(std::move(comparisons), options, measure, print);
    } catch (const experiment::Stopped&) {
        throw Interrupted{"interrupted"};
    }
}

}  // namespace padi::cli
