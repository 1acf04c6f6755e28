#pragma once

#include <stdexcept>

namespace padi {

/// A setting, an argument or a file was refused. The message names the cause, and nothing changed.
class InvalidInput : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// The population outgrew `Execution::max_aphids`.
class PopulationLimit : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace padi
