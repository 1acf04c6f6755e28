// doctest without its main(): the MPI tests have their own, which holds the cluster.

#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>
