#include "engine_on.hpp"

#include <padi/storage/structure_of_arrays.hpp>

namespace padi::cli {

const Layout structure_of_arrays = EngineOn<StructureOfArrays>::layout("structure-of-arrays", 11);

}  // namespace padi::cli
