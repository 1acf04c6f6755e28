#include "engine_on.hpp"

#include <padi/storage/lists.hpp>

namespace padi::cli {

const Layout linked_list = EngineOn<LinkedList>::layout("linked-list", 32);

}  // namespace padi::cli
