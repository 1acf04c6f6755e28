#include "program.hpp"

#include "commands.hpp"
#include "console.hpp"
#include "invocation.hpp"
#include "process.hpp"

#include <padi/error.hpp>

#include <exception>
#include <new>

namespace padi::cli {

void carry_out(const Invocation& invocation) {
    switch (invocation.command) {
        case Command::none:
            return;
        case Command::run:
            return run_command(invocation);
        case Command::resume:
            return resume_command(invocation);
        case Command::compare:
            return compare_command(invocation);
        case Command::experiment:
            return experiment_command(invocation);
        case Command::weather:
            return weather_command(invocation);
        case Command::scenario:
            return scenario_command(invocation);
    }
}

int exit_status_of(const std::function<void()>& work) {
    try {
        work();
        return 0;
    } catch (const Interrupted& interruption) {
        say(interruption.what());
        return 130;
    } catch (const InvalidInput& refusal) {
        say(refusal.what());
        return 2;
    } catch (const std::bad_alloc&) {
        say("out of memory");
        return 1;
    } catch (const std::exception& failure) {
        say(failure.what());
        return 1;
    }
}

int run_program(int argc, const char* const* argv) {
    occupy_closed_streams();
    return exit_status_of([&] { carry_out(parse_command_line(argc, argv)); });
}

}  // namespace padi::cli
