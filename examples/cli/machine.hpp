#pragma once

#include <optional>
#include <string>

namespace padi::cli {

/// The cores that this process may run on.
int usable_cores();

/// A figure of this process's memory, by its label in /proc/self/status, such as "VmRSS:".
std::optional<double> own_bytes(const std::string& label);

/// The bytes that this process can still take: the least that the system, its control groups and
/// its own limits leave.
double free_memory();

/// Makes an allocation past `free_memory()` throw, where the system would let it through and kill
/// the process later.
void fail_before_memory_runs_out(int threads);

}  // namespace padi::cli
