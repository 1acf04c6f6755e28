#pragma once

#include <padi/experiment/cluster.hpp>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace padi::cli {

enum class Command { none, run, resume, compare, ensemble, sensitivity, weather, scenario };

/// A scenario key that the command line sets.
struct Override {
    std::string key;
    std::string value;     ///< a TOML value, or a bare word
    bool literal = false;  ///< text to take as it is, such as a file's name
};

/// The processes that were started with the same command line: one, except under padi-mpi.
struct Ranks {
    experiment::Cluster* cluster = nullptr;
    int on_machine = 1;  ///< that share this one's memory
    int cores = 4096;    ///< this one's part of the machine

    /// Whether this is the one that prints and writes.
    bool leads() const { return !cluster || cluster->rank() == 0; }
};

/// A command line, taken apart. Members are named like the flags.
struct Invocation {
    Command command = Command::none;     ///< none if only help or the version was asked for
    std::vector<std::string> arguments;  ///< as typed, without the program's name
    std::set<std::string> flags;         ///< those that were given, as "--layout"
    std::filesystem::path file;          ///< the scenario, checkpoint or weather file; may be empty
    std::vector<Override> overrides;     ///< from --set and its short forms, in the order given
    Ranks ranks;

    std::string layout = "packed-columns";
    int threads = 1;  ///< all cores, unless given
    bool simd = true;
    std::optional<double> memory;  ///< bytes

    std::filesystem::path out;
    bool force = false;

    // run and resume
    std::string until;
    std::filesystem::path checkpoint;
    int checkpoint_every = 0;
    std::vector<std::string> rasters;  ///< days
    std::vector<std::string> aphids;   ///< days
    std::int64_t raster_block = 1;
    std::vector<std::string> raster_format{"npy", "asc"};

    // compare
    std::vector<std::int64_t> sides{100, 500, 1000, 1500, 2000};
    int repeats = 1;
    bool csv = false;

    // ensemble and sensitivity
    std::optional<int> replicates;
    std::optional<double> precision;
    std::string output;
    std::string method;
    std::vector<std::string> vary;
    std::optional<int> samples;

    // scenario
    bool markdown = false;
};

/// The bytes to plan for: --memory, or else most of what is free now.
double memory_for(const Invocation& invocation);

/// Prints help or the version if asked. Throws InvalidInput for a command line that is wrong.
Invocation parse_command_line(int argc, const char* const* argv, const Ranks& ranks = {});

}  // namespace padi::cli
