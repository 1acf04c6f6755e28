#include "checkpoint_file.hpp"

#include "output/folder.hpp"

#include <padi/io/checkpoint.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <string>
#include <system_error>

namespace padi::cli {
namespace {

namespace fs = std::filesystem;

bool holds_something_else(const fs::path& path) {
    std::string start(detail::checkpoint_magic.size(), '\0');
    std::ifstream in{path, std::ios::binary};
    in.read(start.data(), static_cast<std::streamsize>(start.size()));
    start.resize(static_cast<std::size_t>(in.gcount()));
    return !detail::checkpoint_magic.starts_with(start);
}

/// Returns whether a file's or a folder's contents have reached the disk.
bool sync_to_disk(const fs::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY);
    if (descriptor < 0) return false;
    const bool synced = fsync(descriptor) == 0;
    close(descriptor);
    return synced;
}

/// Whether `place` is `folder` or one of those above it.
bool leads_to(const fs::path& place, fs::path folder) {
    for (; folder.has_relative_path(); folder = folder.parent_path()) {
        if (same_place(place, folder)) return true;
    }
    return false;
}

}  // namespace

CheckpointFile::CheckpointFile(const Invocation& invocation, const Scenario& scenario)
    : path_{invocation.checkpoint} {
    const fs::path& path = invocation.checkpoint;
    const auto refuse = [&](std::string_view cause) {
        throw InvalidInput{detail::join("--checkpoint ", path.string(), ": ", cause)};
    };
    std::error_code error;
    if (fs::is_directory(path, error) || !path.has_filename() || leads_to(path, invocation.out)) {
        refuse("it is a folder");
    }
    if (same_place(path, scenario.weather_file) ||
        (invocation.command == Command::run && same_place(path, invocation.file))) {
        refuse("the run reads that file, and it would be lost");
    }
    // It may be meant for a new --out folder, but is checked before an old one is emptied.
    if (leads_to(path.parent_path(), invocation.out))
        fs::create_directories(path.parent_path(), error);
    device_ = fs::is_other(path, error);
    if (device_) return;
    path_ = fs::weakly_canonical(fs::absolute(path), error);
    if (error) refuse(error.message());
    if (access(path_.parent_path().c_str(), W_OK | X_OK) != 0) {
        refuse("cannot write in its folder: " + std::generic_category().message(errno));
    }
    if (!invocation.force && holds_something_else(path_)) {
        refuse("that file exists and is no checkpoint; --force replaces it");
    }
}

void CheckpointFile::save(const Engine& engine, std::string_view notes) const {
    const fs::path draft =
        device_ ? path_ : fs::path{detail::join(path_.string(), ".", getpid(), ".part")};
    bool saved = false;
    try {
        std::ofstream out{draft, std::ios::binary};
        engine.save(out, notes);
        out.close();
        saved =
            out && (device_ || (sync_to_disk(draft) && rename(draft.c_str(), path_.c_str()) == 0));
    } catch (const std::ios_base::failure&) {
        // errno has the cause.
    }
    if (!saved) {
        const int cause = errno;
        if (!device_) unlink(draft.c_str());
        throw std::system_error{cause, std::generic_category(),
                                "cannot save the checkpoint " + path_.string()};
    }
    if (!device_) sync_to_disk(path_.parent_path());  // the new name; not every file system can
}

}  // namespace padi::cli
