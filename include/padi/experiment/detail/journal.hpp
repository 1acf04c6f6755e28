#pragma once

#include <padi/experiment/detail/bytes.hpp>
#include <padi/experiment/detail/failure.hpp>
#include <padi/experiment/model.hpp>

#include <boost/crc.hpp>

#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace padi::experiment::detail {

inline std::uint32_t checksum(std::string_view bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

/// A file of finished runs, which only ever grows at its end:
///
///     "padi journal\n", version (4 bytes), a record of the identity, then a record for each run
///     record: size (8 bytes), contents, CRC-32 of both (4 bytes)
///
/// A damaged record is passed over, and its run done again. If its size is damaged, so are all
/// later.
class Journal {
public:
    /// Opens or creates the file, and calls `recover(index, table)` for each run in it.
    /// Throws InvalidInput, and leaves the file alone, if it holds anything else.
    template <class Recover>
    Journal(std::filesystem::path path, const std::string& identity, const Recover& recover)
        : path_{std::move(path)} {
        open();
        if (!read_header(identity)) {
            cut_to(0);
            write(preamble() + record_of(identity));
            return;
        }
        std::uint64_t sound = size_ - unread_;
        while (unread_ > 0) {
            const auto record = read_record();
            if (!record) continue;
            Unpacker fields{*record};
            const auto index = fields.plain<std::uint64_t>();
            recover(index, fields.table());
            sound = size_ - unread_;
        }
        cut_to(sound);
    }

    /// Once this returns, the runs outlive the process.
    void append(std::uint64_t first, std::span<const Table> tables) {
        std::string bytes;
        for (const Table& table : tables) bytes += record_of(pack(first++, table));
        write(bytes);
    }

    /// Network file systems may report a full disk no sooner than this.
    void sync() const {
        if (::fsync(descriptor()) != 0 && errno != EINVAL) fail("write");
    }

private:
    static constexpr std::string_view magic = "padi journal\n";
    static constexpr std::uint32_t version = 1;

    struct Close {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    static std::string preamble() { return std::string{magic} + pack(version); }

    static std::string record_of(const std::string& contents) {
        const std::string sized = pack(contents);
        return sized + pack(checksum(sized));
    }

    int descriptor() const { return ::fileno(file_.get()); }

    [[noreturn]] void fail(std::string_view action) const {
        const int cause = errno;
        throw std::system_error{cause, std::generic_category(),
                                join("cannot ", action, " the journal ", path_.string())};
    }

    [[noreturn]] void refuse(std::string_view reason) const {
        throw InvalidInput{join(path_.string(), " ", reason)};
    }

    void open() {
        if (exists(path_) && !is_regular_file(path_)) refuse("is not a file");
        file_.reset(std::fopen(path_.c_str(), "a+be"));
        if (!file_)
            refuse(
                padi::detail::join("cannot be opened: ", std::generic_category().message(errno)));
        // Some cluster file systems have no locks, which is no reason to refuse the work.
        if (::flock(descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            refuse("is in use by an experiment that is still running");
        }
        std::rewind(file_.get());
        size_ = unread_ = file_size(path_);
    }

    /// False if the file has no runs to lose, and is to be started afresh.
    bool read_header(const std::string& identity) {
        const std::string expected = preamble() + record_of(identity);
        const std::string found = read(expected.size());
        if (found == expected) return true;
        if (expected.starts_with(found)) return false;
        if (!found.starts_with(magic)) refuse("is not a padi journal");
        if (!found.starts_with(preamble())) {
            refuse("is a journal of another version of padi: remove it to start again");
        }
        std::rewind(file_.get());
        unread_ = size_;
        read(preamble().size());
        if (!read_record()) refuse("has a damaged header: remove it to start again");
        if (unread_ > 0) {
            refuse("holds the runs of another experiment: remove it, or write somewhere else");
        }
        return false;
    }

    /// Fewer bytes at the file's end.
    std::string read(std::uint64_t count) {
        std::string bytes(std::min(count, unread_), '\0');
        if (std::fread(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail("read");
        unread_ -= bytes.size();
        return bytes;
    }

    /// Nothing if it is damaged. A torn one takes the rest of the file with it.
    std::optional<std::string> read_record() {
        std::string sized = read(sizeof(std::uint64_t));
        if (unread_ == 0) return std::nullopt;
        const auto size = Unpacker{sized}.plain<std::uint64_t>();
        if (size > unread_) {
            unread_ = 0;
            return std::nullopt;
        }
        sized += read(size);
        if (read(sizeof(std::uint32_t)) != pack(checksum(sized))) return std::nullopt;
        return sized.substr(sizeof size);
    }

    void cut_to(std::uint64_t size) const {
        if (::ftruncate(descriptor(), static_cast<off_t>(size)) != 0) fail("write");
    }

    /// Goes round the stream's buffer, which would die with the process.
    void write(std::string_view bytes) const {
        while (!bytes.empty()) {
            const auto written = ::write(descriptor(), bytes.data(), bytes.size());
            if (written < 0 && errno != EINTR) fail("write");
            if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
        }
    }

    std::filesystem::path path_;
    std::unique_ptr<std::FILE, Close> file_;
    std::uint64_t size_ = 0;  // when it was opened
    std::uint64_t unread_ = 0;
};

}  // namespace padi::experiment::detail
