#pragma once

#include "folder.hpp"

#include <padi/field.hpp>

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace padi::cli {

/// infections.csv.gz, which is a whole gzip file after every day. Each day's lines are written
/// over the stream's ending, and a new ending after them. A gzip member for each day would be
/// simpler, but some readers stop silently after the first.
class InfectionLog {
public:
    /// The bytes written do not depend on the threads.
    InfectionLog(const std::filesystem::path& path, int threads);

    void add(int day, std::span<const Position> plants);

private:
    /// Text that was compressed on its own, so that threads can share a day's work.
    struct Piece {
        std::string deflated;
        unsigned long checksum = 0;
        std::int64_t length = 0;
    };

    static Piece compress(std::string text);
    void append(std::string bytes, const std::vector<Piece>& pieces);

    OutputFile file_;
    int threads_;
    unsigned long checksum_ = 0;
    std::int64_t length_ = 0;
};

}  // namespace padi::cli
