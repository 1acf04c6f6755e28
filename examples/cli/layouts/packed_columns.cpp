#include "engine_on.hpp"

#include <padi/storage/packed_columns.hpp>

namespace padi::cli {

const Layout packed_columns = EngineOn<PackedColumns>::layout("packed-columns", 8);

}  // namespace padi::cli
