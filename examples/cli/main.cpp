#include "program.hpp"

int main(int argc, char** argv) {
    return padi::cli::run_program(argc, argv);
}
