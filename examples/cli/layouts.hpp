#pragma once

#include <padi/runner/layout.hpp>

// The layouts are compiled once, in a file of their own beside the commands. Include this first.
namespace padi {

extern template Layout layout_of<LinkedList>();
extern template Layout layout_of<PackedList>();
extern template Layout layout_of<ArrayOfRecords>();
extern template Layout layout_of<StructureOfArrays>();
extern template Layout layout_of<PackedArray>();
extern template Layout layout_of<PackedColumns>();
extern template Layout layout_of<Cohorts>();

}  // namespace padi
