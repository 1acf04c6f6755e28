#include "seabass_run.hpp"
#include "commands.hpp"

#include <stdexcept>

namespace padi::cli {

void run_seabass(const Invocation&, const Plan&) {
    throw std::runtime_error{"this command is not built yet"};
}

}  // namespace padi::cli
