#include "infection_log.hpp"

#include <padi/detail/parallel.hpp>
#include <padi/io/table.hpp>

#include <zlib.h>

#include <algorithm>
#include <memory>
#include <new>
#include <sstream>
#include <utility>

namespace padi::cli {
namespace {

constexpr std::size_t plants_per_piece = 2048;

// Only neighbouring lines are alike, so small tables find as much and are quicker to set up.
constexpr int window_bits = 12;
constexpr int memory_level = 6;

/// RFC 1952: the magic number, deflate, no flags, no time, the fastest setting, any system.
constexpr std::string_view gzip_header{"\x1f\x8b\x08\0\0\0\0\0\x04\xff", 10};

/// An empty last block, then the text's CRC-32 and its length modulo 2³².
std::string gzip_ending(unsigned long checksum, std::int64_t length) {
    std::string bytes{'\3', '\0'};
    for (const std::uint64_t number :
         {std::uint64_t{checksum}, static_cast<std::uint64_t>(length)}) {
        for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(number >> shift);
    }
    return bytes;
}

}  // namespace

InfectionLog::InfectionLog(const std::filesystem::path& path, int threads)
    : file_{path}, threads_{threads} {
    std::ostringstream header;
    write_infections_header(header);
    append(std::string{gzip_header}, {compress(header.str())});
}

void InfectionLog::add(int day, std::span<const Position> plants) {
    if (plants.empty()) return;
    std::vector<Piece> pieces((plants.size() + plants_per_piece - 1) / plants_per_piece);
    detail::parallel_for(pieces.size(), threads_, [&](std::size_t index, std::size_t) {
        const auto rest = plants.subspan(index * plants_per_piece);
        std::ostringstream lines;
        lines.exceptions(std::ios::badbit);
        write_infections(lines, day, rest.first(std::min(rest.size(), plants_per_piece)));
        pieces[index] = compress(std::move(lines).str());
    });
    append({}, pieces);
}

InfectionLog::Piece InfectionLog::compress(std::string text) {
    z_stream stream{};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -window_bits, memory_level,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        throw std::bad_alloc{};
    }
    const std::unique_ptr<z_stream, decltype(&deflateEnd)> end{&stream, deflateEnd};
    stream.next_in = reinterpret_cast<Bytef*>(text.data());
    stream.avail_in = static_cast<uInt>(text.size());
    // A flush ends the piece on a whole byte, which takes up to six more than zlib's bound.
    Piece piece{std::string(deflateBound(&stream, text.size()) + 16, '\0'),
                crc32(0, stream.next_in, stream.avail_in), std::ssize(text)};
    stream.next_out = reinterpret_cast<Bytef*>(piece.deflated.data());
    stream.avail_out = static_cast<uInt>(piece.deflated.size());
    deflate(&stream, Z_SYNC_FLUSH);
    piece.deflated.resize(stream.total_out);
    piece.deflated.shrink_to_fit();
    return piece;
}

void InfectionLog::append(std::string bytes, const std::vector<Piece>& pieces) {
    for (const Piece& piece : pieces) {
        bytes += piece.deflated;
        checksum_ = crc32_combine(checksum_, piece.checksum, piece.length);
        length_ += piece.length;
    }
    file_.write(bytes, gzip_ending(checksum_, length_));
}

}  // namespace padi::cli
