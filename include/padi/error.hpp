#pragma once

#include <stdexcept>

namespace padi {

/// The exception for a setting, an argument or a file that padi refuses. Its message names the
/// cause. A call that refuses its arguments has changed nothing.
class InvalidInput : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// The exception for a population that has outgrown `Execution::max_aphids`, or the memory of a
/// `Runner`. The day that threw it was not finished, and its simulation cannot go on.
class PopulationLimit : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace padi
