#include "commands.hpp"
#include "seabass/seabass_run.hpp"

#include <stdexcept>

namespace padi::cli {

void ensemble_command(const Invocation&) {
    throw std::runtime_error{"this command is not built yet"};
}
void sensitivity_command(const Invocation&) {
    throw std::runtime_error{"this command is not built yet"};
}

}  // namespace padi::cli
