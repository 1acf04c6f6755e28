#include "engine_on.hpp"

#include <padi/storage/arrays.hpp>

namespace padi::cli {

const Layout packed_array = EngineOn<PackedArray>::layout("packed-array", 8);

}  // namespace padi::cli
