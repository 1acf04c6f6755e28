#pragma once

#include <padi/experiment/detail/journal.hpp>
#include <padi/files/detail/posix.hpp>
#include <padi/scenario/write.hpp>

#include <array>
#include <set>
#include <string>
#include <string_view>

namespace padi::scenarios {

/// The first release kept no record of the files that it wrote in a folder. One counts as its own
/// if it has the name and the first bytes that it gave it, and if the run.toml there is of a
/// command that writes such a file.
inline std::set<std::string> unrecorded_files(const fs::path& folder) {
    using namespace std::string_view_literals;
    struct Kind {
        std::string_view command;  // empty for any
        std::string_view name;     // # stands for a day, and * for the name of a raster
        std::string_view start;
    };
    constexpr std::array<Kind, 15> kinds{{
        {"", "run.toml", run_toml_opening},
        {"", "report.html", "<!doctype html>\n<html lang=\"en-GB\">\n<head>\n<meta charset"},
        {"run", "daily.csv", "day,date,temperature,immigrants,nymphs,"},
        {"run", "daily.csv", "day,temperature,hosts,parasites,"},
        {"run", "timing.csv", "day,seconds,output_seconds,"},
        {"run", "infections.csv.gz", "\x1f\x8b\x08\0\0\0\0\0\x04\xff"sv},
        {"run", "burdens.csv", "day,burden_low,burden_high,hosts\n"},
        {"run", "aphids_#.csv", "x,y,stage,age,virus,incubation\n"},
        {"run", "*#.npy", "\x93NUMPY\1\0v\0{'descr': '<u4', 'fortran_order': False"sv},
        {"run", "*#.asc", "ncols "},
        {"ensemble", "summary.csv", "day,variable,mean,sd,ci_low,"},
        {"ensemble", "replicates.csv", "replicate,day,"},
        {"sensitivity", "indices.csv", "parameter,index,value,ci_low,"},
        {"sensitivity", "runs.csv", "set,replicate,"},
        {"", "runs.journal", experiment::detail::Journal::magic},
    }};
    const std::string settings = start_of(folder / "run.toml", 100);
    std::string_view command = settings.starts_with(run_toml_opening) ? "run" : "";
    for (const std::string_view experiment : {"ensemble", "sensitivity"}) {
        if (settings.find(detail::join("experiment: padi ", experiment)) != std::string::npos)
            command = experiment;
    }

    std::set<std::string> files;
    for (const auto& entry : fs::directory_iterator{folder}) {
        const std::string name = entry.path().filename().string();
        std::string pattern = name;
        if (const std::size_t day = name.find_first_of("0123456789"); day != std::string::npos) {
            pattern.replace(day, name.find_first_not_of("0123456789", day) - day, "#");
        }
        for (const std::string_view raster :
             {"plants_#", "plants_incubating_#", "plants_infected_#", "aphids_healthy_#",
              "aphids_carriers_#"}) {
            if (pattern.starts_with(raster)) pattern.replace(0, raster.size(), "*#");
        }
        for (const Kind& kind : kinds) {
            const bool expected = command.empty() ? &kind == &kinds.back()
                                                  : kind.command.empty() || kind.command == command;
            if (expected && kind.name == pattern &&
                start_of(entry, kind.start.size()) == kind.start)
                files.insert(name);
        }
    }
    return files;
}

}  // namespace padi::scenarios
