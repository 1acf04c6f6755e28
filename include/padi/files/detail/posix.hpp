#pragma once

#include <padi/detail/text.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

// Every failure to write throws std::system_error, with the file's name and the cause.
namespace padi::scenarios {

namespace fs = std::filesystem;

/// Writes a file's contents.
using Fill = std::function<void(std::ostream&)>;

[[noreturn]] inline void cannot(std::string_view action, const fs::path& path, int cause) {
    throw std::system_error{cause == 0 ? EIO : cause, std::generic_category(),
                            detail::join("cannot ", action, " ", path.string())};
}

/// The absolute path, with links followed and no separator at its end.
inline fs::path real_path(const fs::path& path) {
    std::error_code unknown;
    const auto real = fs::weakly_canonical(fs::absolute(path), unknown);
    return real.has_filename() ? real : real.parent_path();
}

/// Whether two paths, which need not exist yet, lead to one file or folder. False if one is empty.
inline bool same_place(const fs::path& one, const fs::path& other) {
    return !one.empty() && !other.empty() && !real_path(one).empty() &&
           real_path(one) == real_path(other);
}

/// A file's first bytes: fewer if it is shorter, and none if it is no ordinary file.
inline std::string start_of(const fs::path& file, std::size_t size) {
    if (std::error_code unknown; !fs::is_regular_file(file, unknown)) return {};
    std::string start(size, '\0');
    std::ifstream in{file, std::ios::binary};
    in.read(start.data(), std::ssize(start));
    start.resize(static_cast<std::size_t>(in.gcount()));
    return start;
}

/// Owns the descriptor of an open file or folder. `number()` is negative if it could not be opened.
class Descriptor {
public:
    Descriptor(const fs::path& path, int flags)
        : number_{open(path.c_str(), flags | O_CLOEXEC, 0666)} {}
    Descriptor(Descriptor&& other) noexcept : number_{std::exchange(other.number_, -1)} {}
    Descriptor& operator=(Descriptor&&) = delete;
    ~Descriptor() {
        if (number_ >= 0) close(number_);
    }

    int number() const { return number_; }

private:
    int number_;
};

/// A file that grows during a run. Nothing is buffered, so if each write is of whole lines, a
/// killed run leaves a valid table. A write that fails is undone.
class GrowingFile {
public:
    explicit GrowingFile(fs::path path)
        : path_{std::move(path)}, file_{path_, O_WRONLY | O_CREAT | O_TRUNC} {
        if (file_.number() < 0) cannot("write", path_, errno);
    }

    /// Appends `text`. For a format that needs a trailer, `ending` is written after the text, and
    /// the next write overwrites it.
    void write(std::string_view text, std::string_view ending = {}) {
        if (!write_at_end(detail::join(text, ending))) {
            const int cause = errno;
            if (ftruncate(file_.number(), size_) == 0) write_at_end(ending_);
            cannot("write", path_, cause);
        }
        size_ += std::ssize(text);
        ending_ = ending;
    }

private:
    bool write_at_end(std::string_view bytes) const {
        for (std::int64_t offset = size_; !bytes.empty();) {
            const ssize_t written = pwrite(file_.number(), bytes.data(), bytes.size(), offset);
            if (written < 0 && errno == EINTR) continue;
            if (written <= 0) return false;
            bytes.remove_prefix(static_cast<std::size_t>(written));
            offset += written;
        }
        return true;
    }

    fs::path path_;
    Descriptor file_;
    std::int64_t size_ = 0;  // without the ending
    std::string ending_;
};

/// Returns false if the stream failed, and errno then has the cause.
inline bool write_file(const fs::path& path, const Fill& fill) {
    try {
        errno = 0;
        std::ofstream out;
        out.exceptions(std::ios::failbit | std::ios::badbit);
        out.open(path, std::ios::binary);
        fill(out);
        out.close();
        return true;
    } catch (const std::ios_base::failure&) {
        return false;
    }
}

inline fs::path draft_of(const fs::path& path) {
    return detail::join(path.string(), ".", getpid(), ".part");
}

/// Writes a draft beside the file, and renames it into place once it is complete. If `durable` is
/// set, the draft is flushed to the disk first. `action` is the verb of the error message, as in
/// "cannot write".
inline void replace_file(const fs::path& path, const Fill& fill, bool durable = false,
                         std::string_view action = "write") {
    const auto sync = [&](const fs::path& file) {
        return !durable || fsync(Descriptor{file, O_RDONLY}.number()) == 0;
    };
    const fs::path draft = draft_of(path);
    try {
        if (!write_file(draft, fill) || !sync(draft) || rename(draft.c_str(), path.c_str()) != 0)
            cannot(action, path, errno);
    } catch (...) {
        unlink(draft.c_str());
        throw;
    }
    sync(path.parent_path());  // makes the rename durable, where the file system allows
}

}  // namespace padi::scenarios
