#include "commands.hpp"
#include "seabass/seabass_run.hpp"

#include <stdexcept>

namespace padi::cli {

void compare_command(const Invocation&) {
    throw std::runtime_error{"this command is not built yet"};
}

}  // namespace padi::cli
