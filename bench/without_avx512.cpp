// The padi program as it runs on a processor that has AVX2 and no more.

#include "program.hpp"

#include <hwy/targets.h>

int main(int argc, char** argv) {
    hwy::DisableTargets(HWY_AVX2 - 1);  // the better a target, the lower its bit
    return padi::cli::run_program(argc, argv);
}
