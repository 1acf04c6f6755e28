#pragma once

#include <padi/experiment/cluster.hpp>
#include <padi/runner/design.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

enum class Command { none, run, resume, compare, experiment, weather, scenario };

/// A scenario key that the command line sets.
struct Override {
    std::string key;
    std::string value;     ///< a TOML value, or a bare word
    bool is_file = false;  ///< if so, the value is a name to take as it is
};

/// A short form of --set.
struct Shorthand {
    const char* flag;
    const char* value;  ///< as the help shows it
    std::string_view key;
    std::string_view second_key{};
};

inline constexpr std::array<Shorthand, 7> shorthands{
    {{"--preset", "NAME", "preset"},
     {"--start", "DATE", "season.start"},
     {"--days", "N", "season.days"},
     {"--side", "N", "field.width", "field.height"},
     {"--seed", "N", "seed"},
     {"--weather", "FILE", "weather.file"},
     {"--replicate", "K", "replicate"}}};

/// The processes that were started with the same command line: one, except under padi-mpi.
struct Ranks {
    experiment::Cluster* cluster = nullptr;
    int on_machine = 1;    ///< that share this one's memory
    int cores = 4096;      ///< this one's part of the machine
    int unused_cores = 0;  ///< on this machine, which the launcher has and bound no rank to

    /// Whether this is the one that prints and writes.
    bool leads() const { return !cluster || cluster->rank() == 0; }
};

/// A command line, taken apart. Members are named like the flags.
struct Invocation {
    Command command = Command::none;  ///< none if only help or the version was asked for
    std::string command_name;
    std::vector<std::string> arguments;  ///< as typed, without the program's name
    std::set<std::string> flags;         ///< those that were given, as "--layout"
    std::filesystem::path file;          ///< the scenario, checkpoint or weather file; may be empty
    std::vector<Override> overrides;     ///< from --set and its short forms, in the order given
    std::vector<std::string> more_weather;  ///< from --add-weather
    Ranks ranks;

    std::string layout;
    int threads = 1;  ///< all cores, unless given
    bool simd = true;
    std::optional<double> memory;  ///< bytes

    std::filesystem::path out;
    bool force = false;

    // run and resume
    std::string until;
    std::filesystem::path checkpoint;
    std::size_t checkpoint_every = 0;
    std::vector<std::string> rasters;  ///< days
    std::vector<std::string> aphids;   ///< days
    std::int64_t raster_block = 1;
    std::vector<std::string> raster_format{"npy", "asc"};

    // compare
    std::vector<std::int64_t> sides;
    int repeats = 1;
    bool csv = false;

    // experiments
    scenarios::Design design;         ///< without its `across`
    std::vector<std::string> across;  ///< as typed

    // scenario
    bool markdown = false;
};

/// Prints help or the version if asked. Throws InvalidInput for a command line that is wrong.
Invocation parse_command_line(int argc, const char* const* argv, const Ranks& ranks = {});

}  // namespace padi::cli
