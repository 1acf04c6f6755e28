#include "layouts.hpp"

namespace padi {

template Layout layout_of<LinkedList>();
template Layout layout_of<PackedList>();
template Layout layout_of<ArrayOfRecords>();
template Layout layout_of<StructureOfArrays>();
template Layout layout_of<PackedArray>();
template Layout layout_of<PackedColumns>();
template Layout layout_of<Cohorts>();

}  // namespace padi
