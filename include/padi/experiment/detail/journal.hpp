#pragma once

#include <padi/detail/bytes.hpp>
#include <padi/detail/platform.hpp>
#include <padi/experiment/detail/assignment.hpp>
#include <padi/experiment/model.hpp>

#ifdef PADI_POSIX
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#endif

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

using padi::detail::checksum;

/// A file of finished runs, which only ever grows at its end:
///
///     "padi journal\n", version (4 bytes), a record of the identity, then a record for each run
///     record: size (8 bytes), contents, CRC-32 of both (4 bytes)
///
/// A damaged record is skipped, and its run is done again. If the damage is to the record's size,
/// all later records are lost too.
class Journal {
public:
    static constexpr std::string_view magic = "padi journal\n";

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
            ByteReader fields{*record};
            const auto index = fields.get_size();
            recover(index, read_table(fields));
            sound = size_ - unread_;
        }
        cut_to(sound);
    }

    /// Once this returns, the runs outlive the process.
    void append(std::uint64_t first, std::span<const Table> tables) {
        std::string bytes;
        for (const Table& table : tables)
            bytes += record_of(to_bytes(first++) + table_bytes(table));
        write(bytes);
    }

    /// Flushes the file to the disk. A network file system may not report a full disk until then.
    void sync() const {
#ifdef PADI_POSIX
        if (::fsync(::fileno(file_.get())) != 0 && errno != EINVAL) fail("write");
#endif
    }

private:
    static constexpr std::uint32_t version = 1;

    struct Close {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    static std::string preamble() {
        return std::string{magic} + to_bytes(version);
    }

    static std::string record_of(const std::string& contents) {
        const std::string sized = to_bytes(contents);
        return sized + to_bytes(checksum(sized));
    }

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
        file_.reset(std::fopen(path_.string().c_str(), "a+b"));
        if (!file_) refuse(join("cannot be opened: ", std::generic_category().message(errno)));
        std::setvbuf(file_.get(), nullptr, _IONBF, 0);  // buffered runs would be lost in a crash
#ifdef PADI_POSIX
        ::fcntl(::fileno(file_.get()), F_SETFD, FD_CLOEXEC);
        // Some cluster file systems have no locks, which is no reason to refuse the work.
        if (::flock(::fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            refuse("is in use by an experiment that is still running");
        }
#endif
        std::rewind(file_.get());
        size_ = unread_ = file_size(path_);
    }

    /// Returns true if the file is this experiment's journal, and false if it holds no runs and can
    /// be started afresh. Throws InvalidInput for any other file.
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

    /// Reads `count` bytes, or fewer if the file ends first.
    std::string read(std::uint64_t count) {
        std::string bytes(static_cast<std::size_t>(std::min(count, unread_)), '\0');
        if (std::fread(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail("read");
        unread_ -= bytes.size();
        return bytes;
    }

    /// Returns the next record's contents, or nothing if the record is damaged. If its size runs
    /// past the end of the file, the rest of the file is skipped.
    std::optional<std::string> read_record() {
        std::string sized = read(sizeof(std::uint64_t));
        if (unread_ == 0) return std::nullopt;
        const auto size = ByteReader{sized}.get<std::uint64_t>();
        if (size > unread_) {
            unread_ = 0;
            return std::nullopt;
        }
        sized += read(size);
        if (read(sizeof(std::uint32_t)) != to_bytes(checksum(sized))) return std::nullopt;
        return sized.substr(sizeof size);
    }

    /// Truncates the file to `size` bytes, and switches from reading to appending.
    void cut_to(std::uint64_t size) const {
        std::filesystem::resize_file(path_, size);
        if (std::fseek(file_.get(), 0, SEEK_END) != 0) fail("write");
    }

    void write(std::string_view bytes) const {
        if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail("write");
    }

    std::filesystem::path path_;
    std::unique_ptr<std::FILE, Close> file_;
    std::uint64_t size_ = 0;  // the file's size when it was opened
    std::uint64_t unread_ = 0;
};

}  // namespace padi::experiment::detail
