#pragma once

#include "invocation.hpp"
#include "scenario/season.hpp"

#include <padi/census.hpp>
#include <padi/field.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

/// What one day of the aphid model gave.
struct DayRecord {
    double temperature = 0;
    Census census;
    /// The plants newly infected, by `pack_plants`. Kept only by a run that writes checkpoints.
    std::string infections;
};

/// Positions in order of y and x, as the gaps between them, at about two bytes each.
std::string pack_plants(const std::vector<Position>& plants, const Field& field);
std::vector<Position> unpack_plants(std::string_view packed, const Field& field);

/// The lines of the daily table.
std::string daily_header();
std::string daily_row(const Season& season, int index, const DayRecord& record);

/// What the program keeps in a checkpoint's notes, so that a resume needs no other file.
struct History {
    std::string run_toml;
    std::vector<DayRecord> days;
    bool changed_on_resume = false;
    std::vector<Override> reader_settings{};  ///< with which the run's weather file was read
};

std::string encode(const History& history);

/// Throws InvalidInput unless `notes` came from `encode`.
History decode_history(const std::string& notes);

}  // namespace padi::cli
