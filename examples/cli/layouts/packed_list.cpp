#include "engine_on.hpp"

#include <padi/storage/lists.hpp>

namespace padi::cli {

const Layout packed_list = EngineOn<PackedList>::layout("packed-list", 32);

}  // namespace padi::cli
