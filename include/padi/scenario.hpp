#pragma once

// From a scenario to its table and its report, for either model. Link padi::scenarios.

#include <padi/detail/platform.hpp>
#include <padi/report/run_report.hpp>
#include <padi/runner/runner.hpp>
#include <padi/scenario/scenario.hpp>

#ifdef PADI_POSIX
#include <padi/files/checkpoint_file.hpp>
#include <padi/files/run_files.hpp>
#endif
