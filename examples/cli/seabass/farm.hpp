#pragma once

#include "invocation.hpp"
#include "plan.hpp"

#include <padi/seabass/census.hpp>

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

struct FarmColumn {
    std::string_view name;
    double seabass::Census::*value;
};

/// The columns after `day` and `temperature`.
inline constexpr std::array<FarmColumn, 7> farm_columns{{
    {"hosts", &seabass::Census::hosts},
    {"parasites", &seabass::Census::parasites},
    {"adults", &seabass::Census::adults},
    {"eggs", &seabass::Census::eggs},
    {"recruited", &seabass::Census::recruited},
    {"host_deaths", &seabass::Census::host_deaths},
    {"dispersion", &seabass::Census::dispersion},
}};

std::string farm_header();
std::string farm_row(const seabass::Census& census);

/// Throws InvalidInput for a flag that only the aphid model has.
void refuse_aphid_flags(const Invocation& invocation);

/// The bytes that a run needs. Throws InvalidInput if they are more than `memory`.
double farm_bytes(const Plan& plan, double memory);

inline bool is_deterministic(const Plan& plan) {
    return plan.scenario.method == "deterministic";
}

/// The plan with the deterministic simulator in place of its own.
Plan limit_of(Plan plan);

/// What a run gave, step by step.
struct FarmHistory {
    std::vector<seabass::Census> steps;
    int bin = 1;                               ///< burdens to a bin
    std::vector<std::vector<double>> burdens;  ///< hosts by step and bin, if they were asked for
};

struct FarmOptions {
    int threads = 1;
    bool burdens = false;

    /// Sees each step, and ends the run early by returning false.
    std::function<bool(const seabass::Census&)> go_on{};
};

/// Runs the plan's season on the simulator that it names.
FarmHistory run_farm(const Plan& plan, const FarmOptions& options);

}  // namespace padi::cli
