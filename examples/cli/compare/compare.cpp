#include "commands.hpp"
#include "console.hpp"
#include "scenario/read.hpp"
#include "table.hpp"

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <utility>

namespace padi::cli {
namespace {

void refuse_what_cannot_be_compared(const Invocation& invocation, const Scenario& scenario) {
    for (const char* flag : {"--out", "--force"}) {
        if (!invocation.flags.contains(flag)) continue;
        throw InvalidInput{detail::join(
            flag, " does not apply to compare, which writes no files: use --csv > FILE")};
    }
    if (scenario.model != "bydv") {
        throw InvalidInput{detail::join("compare does not apply with model = \"",
                                        scenario.model.text, "\": only aphids have layouts")};
    }
    if (!invocation.flags.contains("--sides")) return;
    if (invocation.sides.empty()) throw InvalidInput{"--sides is empty"};
    for (const char* key : {"field.width", "field.height"}) {
        if (scenario.source_of(key) != Source::command_line) continue;
        throw InvalidInput{
            detail::join(key, " (--side) does not apply with --sides: remove one of the two")};
    }
}

/// The user's own field or else each side, with the user's tile or else two sizes of tile.
std::vector<Field> fields_to_compare(const Invocation& invocation, const Scenario& scenario) {
    std::vector<Field> fields;
    const auto add = [&](Field field) {
        constexpr std::int64_t largest_tile = 4096;
        fields.push_back(field);
        field.tile = static_cast<int>(std::min(std::max(field.width, field.height), largest_tile));
        if (!scenario.given("field.tile") && field != fields.back()) fields.push_back(field);
    };
    Field field = scenario.parameters.field;
    const bool sized = scenario.given("field.width") || scenario.given("field.height");
    if (sized && !invocation.flags.contains("--sides")) {
        add(field);
        return fields;
    }
    for (const std::int64_t side : invocation.sides) {
        field.width = field.height = side;
        add(field);
    }
    return fields;
}

/// The layouts on the scalar code, then the last of them with each further means that is allowed.
std::vector<Contender> contenders_for(const Invocation& invocation, const Plan& plan) {
    const double memory = memory_for(invocation);
    std::vector<Contender> contenders;
    for (const Layout* layout : all_layouts) {
        if (invocation.flags.contains("--layout") && layout->name != invocation.layout) continue;
        contenders.push_back(
            {std::string{layout->name}, plan_trial(plan, *layout, 1, false, memory), {}});
    }
    Contender faster = contenders.back();
    if (invocation.simd && faster.trial.layout == &packed_columns) {
        faster.label += "+simd";
        faster.trial.execution.simd = true;
        contenders.push_back(faster);
    }
    if (invocation.threads > 1) {
        faster.label += "+threads";
        faster.trial.execution.threads = invocation.threads;
        contenders.push_back(faster);
    }
    return contenders;
}

/// The contenders take turns, so that a slow spell of the machine falls on all of them. Every other
/// turn goes backwards, since a run's cost depends on the memory that the one before it freed.
void run_heat(Heat& heat, int repeats) {
    const std::size_t last = heat.contenders.size() - 1;
    for (int repeat = 0; repeat < repeats; ++repeat) {
        for (std::size_t turn = 0; turn <= last; ++turn) {
            Contender& contender = heat.contenders[repeat % 2 == 0 ? turn : last - turn];
            try {
                const Measurement run = measure(heat.plan, contender.trial);
                if (repeat > 0 && run.digest != contender.best.digest) {
                    throw std::runtime_error{"two runs reached different states"};
                }
                if (repeat == 0 || run.seconds < contender.best.seconds) contender.best = run;
            } catch (const Interrupted&) {
                throw;
            } catch (const std::runtime_error& failure) {
                throw std::runtime_error{detail::join(contender.label, " failed on ", heat.name(),
                                                      ": ", failure.what())};
            }
        }
    }
}

}  // namespace

void compare_command(const Invocation& invocation) {
    Scenario scenario = load_scenario(invocation);
    refuse_what_cannot_be_compared(invocation, scenario);
    take_in_weather(scenario);  // once, since a pipe cannot be read again

    // All is planned first, so that a refusal comes before any row.
    std::vector<Heat> heats;
    for (const Field& field : fields_to_compare(invocation, scenario)) {
        scenario.parameters.field = field;
        Heat& heat = heats.emplace_back(Heat{make_plan(scenario), {}});
        heat.contenders = contenders_for(invocation, heat.plan);
    }
    for (const std::string& notice : heats.front().plan.scenario.notices) say(notice);
#if !defined(NDEBUG) || !defined(__OPTIMIZE__)
    say("this is not a release build, so its times say little about the layouts");
#endif

    catch_interruptions();
    if (invocation.csv) print(comparison_csv_header());
    for (Heat& heat : heats) {
        run_heat(heat, invocation.repeats);
        print(invocation.csv ? comparison_csv(heat) : comparison_text(heat));
        if (!heat.one_state()) {
            throw std::runtime_error{"the layouts reached different states on " + heat.name()};
        }
    }
    if (!invocation.csv) print(comparison_notes(heats));
}

}  // namespace padi::cli
