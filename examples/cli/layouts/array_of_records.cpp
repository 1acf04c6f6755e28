#include "engine_on.hpp"

#include <padi/storage/arrays.hpp>

namespace padi::cli {

const Layout array_of_records = EngineOn<ArrayOfRecords>::layout("array-of-records", 12);

}  // namespace padi::cli
