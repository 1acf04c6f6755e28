#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// What a user asks of an experiment, as plain data that every front fills in. Members are named
// like the program's flags and the packages' arguments.
namespace padi::scenarios {

/// A key and the values to compare, each as `Scenario::set` takes it.
struct Across {
    std::string key;
    std::vector<std::string> values;
};

/// A file, or with `contents` a table that a front has in memory and calls by that name.
struct ObservedTable {
    std::filesystem::path file{};
    std::optional<std::string> contents{};
};

/// These options settle what a table of observations leaves unclear.
struct ObservedOptions {
    std::vector<std::string> columns{};  ///< each is NAME=COLUMN, or a sum such as NAME=3*A+3*B
    std::string site{};
    std::string date_format{};
};

struct FitDesign {
    ObservedTable observed{};
    ObservedTable check{};    ///< observations that the fit does not see, if the file has a name
    std::string fit_until{};  ///< the fit does not see the observations after this day either
    ObservedOptions reading{};
    std::optional<std::size_t> particles{};
    std::optional<std::size_t> runs{};
};

/// Each kind of experiment reads only the members that apply to it.
struct Design {
    enum class Kind { ensemble, sensitivity, contrast, fit };

    Kind kind = Kind::ensemble;
    std::optional<std::size_t> replicates{};
    std::optional<double> precision{};
    std::string output{};
    std::string method{};
    std::vector<std::string> vary{};
    std::optional<std::size_t> samples{};
    std::vector<Across> across{};
    std::string years{};
    FitDesign fit{};
};

}  // namespace padi::scenarios
