#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/detail/parallel.hpp>
#include <padi/files/detail/posix.hpp>
#include <padi/io/table.hpp>

#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>
#include <span>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// Writes infections.csv.gz, which is a complete gzip file after every day. Each day's lines
/// overwrite the stream's trailer, and a new trailer follows them. A gzip member for each day would
/// be simpler, but some readers stop silently after the first member.
class InfectionLog {
public:
    /// The bytes written do not depend on the threads.
    InfectionLog(const fs::path& path, int threads) : file_{path}, threads_{threads} {
        std::ostringstream header;
        write_infections_header(header);
        append(std::string{gzip_header}, {compress(header.str())});
    }

    void add(int day, std::span<const Position> plants) {
        constexpr std::size_t plants_per_piece = 2048;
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

private:
    /// RFC 1952: the magic number, deflate, no flags, no time, the fastest setting, any system.
    static constexpr std::string_view gzip_header{"\x1f\x8b\x08\0\0\0\0\0\x04\xff", 10};

    /// Text that was compressed on its own, so that threads can share a day's work.
    struct Piece {
        std::string deflated;
        unsigned long checksum = 0;
        std::int64_t length = 0;
    };

    static Piece compress(std::string text) {
        // Only neighbouring lines are alike, so a small window and hash table compress as well as
        // large ones, and are quicker to set up.
        constexpr int window_bits = 12;
        constexpr int memory_level = 6;
        z_stream stream{};
        if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -window_bits, memory_level,
                         Z_DEFAULT_STRATEGY) != Z_OK) {
            throw std::bad_alloc{};
        }
        const std::unique_ptr<z_stream, decltype(&deflateEnd)> end{&stream, deflateEnd};
        stream.next_in = reinterpret_cast<Bytef*>(text.data());
        stream.avail_in = static_cast<uInt>(text.size());
        // A flush ends the piece on a whole byte, which can exceed zlib's bound by six bytes.
        Piece piece{std::string(deflateBound(&stream, text.size()) + 16, '\0'),
                    crc32(0, stream.next_in, stream.avail_in), std::ssize(text)};
        stream.next_out = reinterpret_cast<Bytef*>(piece.deflated.data());
        stream.avail_out = static_cast<uInt>(piece.deflated.size());
        deflate(&stream, Z_SYNC_FLUSH);
        piece.deflated.resize(stream.total_out);
        piece.deflated.shrink_to_fit();
        return piece;
    }

    void append(std::string bytes, const std::vector<Piece>& pieces) {
        for (const Piece& piece : pieces) {
            bytes += piece.deflated;
            checksum_ = crc32_combine(checksum_, piece.checksum, piece.length);
            length_ += piece.length;
        }
        // An empty last block, then the text's CRC-32 and its length modulo 2³².
        file_.write(bytes, detail::to_bytes(std::uint16_t{3}, static_cast<std::uint32_t>(checksum_),
                                            static_cast<std::uint32_t>(length_)));
    }

    GrowingFile file_;
    int threads_;
    unsigned long checksum_ = 0;
    std::int64_t length_ = 0;
};

}  // namespace padi::scenarios
