#pragma once

#include <padi/experiment/detail/journal.hpp>
#include <padi/files/detail/posix.hpp>
#include <padi/scenario/write.hpp>

#include <algorithm>
#include <array>
#include <fstream>
#include <optional>
#include <set>
#include <string>
#include <string_view>

// Recognises padi's files by their names and first bytes, for files without a recorded checksum.
namespace padi::scenarios {

struct FileKind {
    std::string_view command;  ///< the command that writes the file; empty for any command
    std::string_view name;     ///< # stands for a day, and * for the name of a raster
    std::string_view start;
};

inline constexpr std::array<FileKind, 15> file_kinds{{
    {"", "run.toml", run_toml_opening},
    {"", "report.html", "<!doctype html>\n<html lang=\"en-GB\">\n<head>\n<meta charset"},
    {"", "runs.journal", experiment::detail::Journal::magic},
    {"run", "daily.csv", "day,date,temperature,immigrants,nymphs,"},
    {"run", "daily.csv", "day,temperature,hosts,parasites,"},
    {"run", "timing.csv", "day,seconds,output_seconds,"},
    {"run", "infections.csv.gz", {"\x1f\x8b\x08\0\0\0\0\0\x04\xff", 10}},
    {"run", "burdens.csv", "day,burden_low,burden_high,hosts\n"},
    {"run", "aphids_#.csv", "x,y,stage,age,virus,incubation\n"},
    {"run", "*#.npy", {"\x93NUMPY\1\0v\0{'descr': '<u4'", 25}},
    {"run", "*#.asc", "ncols "},
    {"ensemble", "summary.csv", "day,variable,mean,sd,ci_low,"},
    {"ensemble", "replicates.csv", "replicate,day,"},
    {"sensitivity", "indices.csv", "parameter,index,value,ci_low,"},
    {"sensitivity", "runs.csv", "set,replicate,"},
}};

/// The first run of digits in a file's name, which is the day of a snapshot.
inline std::string day_in(const std::string& name) {
    const std::size_t from = std::min(name.find_first_of("0123456789"), name.size());
    return name.substr(from, name.find_first_not_of("0123456789", from) - from);
}

/// The kind that matches the file's name and first bytes. A file that was cut short need match only
/// as far as it goes.
inline std::optional<FileKind> kind_of(const fs::path& file) {
    std::string name = file.filename().string();
    if (const std::string day = day_in(name); !day.empty())
        name.replace(name.find(day), day.size(), "#");
    for (const std::string_view raster : {"plants_#", "plants_incubating_#", "plants_infected_#",
                                          "aphids_healthy_#", "aphids_carriers_#"}) {
        if (name.starts_with(raster)) name.replace(0, raster.size(), "*#");
    }
    for (const FileKind& kind : file_kinds) {
        if (kind.name == name && kind.start.starts_with(start_of(file, kind.start.size())))
            return kind;
    }
    return std::nullopt;
}

/// Finds padi's files in a folder written by the first release, which kept no record. The folder's
/// timing.csv or journal shows which command was run there, and its daily.csv shows for which days.
inline std::set<std::string> unrecorded_files(const fs::path& folder) {
    std::string_view command = start_of(folder / "timing.csv", 12) == "day,seconds," ? "run" : "";
    const std::string journal = start_of(folder / "runs.journal", 50);
    for (const std::string_view experiment : {"ensemble", "sensitivity"}) {
        if (journal.find(detail::join(experiment, " of seed")) != std::string::npos)
            command = experiment;
    }
    std::set<std::string> files;
    if (command.empty()) return files;

    std::set<std::string> days{""};
    std::ifstream daily{folder / "daily.csv"};
    for (std::string row; std::getline(daily, row);) days.insert(row.substr(0, row.find(',')));
    for (const auto& entry : fs::directory_iterator{folder}) {
        const std::string name = entry.path().filename().string();
        const std::optional<FileKind> kind = kind_of(entry);
        if (kind && (kind->command.empty() || kind->command == command) &&
            days.contains(day_in(name)))
            files.insert(name);
    }
    return files;
}

}  // namespace padi::scenarios
