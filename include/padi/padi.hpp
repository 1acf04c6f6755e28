#pragma once

// The aphid model with all its policies. io/, experiment/ and seabass/ are included on their own.

#include <padi/digest.hpp>
#include <padi/dispersal/nearest_neighbour.hpp>
#include <padi/dispersal/radial.hpp>
#include <padi/dispersal/uniform_random.hpp>
#include <padi/error.hpp>
#include <padi/forecast.hpp>
#include <padi/plants/bitset_ring.hpp>
#include <padi/plants/plant_records.hpp>
#include <padi/plants/two_bitset_ring.hpp>
#include <padi/simulation.hpp>
#include <padi/storage/arrays.hpp>
#include <padi/storage/cohorts.hpp>
#include <padi/storage/lists.hpp>
#include <padi/storage/packed_columns.hpp>
#include <padi/storage/structure_of_arrays.hpp>
#include <padi/version.hpp>
