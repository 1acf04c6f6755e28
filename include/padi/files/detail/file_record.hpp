#pragma once

#include <padi/files/detail/first_bytes.hpp>
#include <padi/files/detail/posix.hpp>

#include <zlib.h>

#include <cstdint>
#include <fstream>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>

namespace padi::scenarios {

/// The list of the files that padi wrote in a folder. A file is listed before it is made, and gets
/// a checksum once it is finished. A file that no longer matches its entry is treated as the
/// user's.
class FileRecord {
public:
    static constexpr std::string_view name = ".padi-files";

    /// Throws InvalidInput for a record that it cannot read.
    explicit FileRecord(fs::path folder) : folder_{std::move(folder)} {
        std::ifstream record{folder_ / name};
        std::map<std::string, std::string> listed;
        if (std::string line; !record) {
            for (const std::string& file : unrecorded_files(folder_))
                listed[file] = checksum_of(file);
        } else if (!std::getline(record, line) || line != opening) {
            detail::refuse((folder_ / name).string(),
                           " is damaged or of a later padi; choose another folder");
        }
        for (std::string file, sum; std::getline(record, file, '\t') && std::getline(record, sum);)
            listed[file] = sum;
        // Only names that are in the folder now are accepted, so an edited record cannot point at a
        // file outside it.
        for (const auto& entry : fs::directory_iterator{folder_}) {
            const auto known = listed.find(entry.path().filename().string());
            if (known != listed.end() && fits(known->first, known->second))
                checksums_.insert(*known);
        }
    }

    /// Each file's name, with its checksum if it is finished.
    const std::map<std::string, std::string>& files() const { return checksums_; }

    /// Whether the file is there, and is still what padi wrote.
    bool holds(const std::string& file) const {
        return checksums_.contains(file) && fits(file, checksums_.at(file));
    }

    void add(const std::string& file, bool finished) {
        checksums_[file] = finished ? checksum_of(file) : "";
        if (!std::exchange(rewritten_, true)) return rewrite();
        std::ofstream record{folder_ / name, std::ios::app};  // the last entry for a file counts
        if (!(record << file << '\t' << checksums_[file] << '\n').flush())
            cannot("write", folder_ / name, errno);
    }

    /// Records that a draft has been renamed to the finished `file`.
    void rename(const std::string& draft, const std::string& file) {
        checksums_.erase(draft);
        add(file, true);
    }

    void remove(const std::string& file) {
        if (unlink((folder_ / file).c_str()) != 0) cannot("remove", folder_ / file, errno);
        checksums_.erase(file);
    }

    /// Writes the record afresh, with one entry for each file.
    void rewrite() const {
        replace_file(folder_ / name, [&](std::ostream& out) {
            out << opening << '\n';
            for (const auto& [file, sum] : checksums_) {
                out << file << '\t' << sum << '\n';
            }
        });
    }

private:
    static constexpr std::string_view opening =
        "# The files that padi wrote here, and may replace. Format 1.";

    bool fits(const std::string& file, const std::string& sum) const {
        if (std::error_code unknown; !fs::is_regular_file(folder_ / file, unknown)) return false;
        return sum.empty() ? file.ends_with(".part") || kind_of(folder_ / file)
                           : sum == checksum_of(file);
    }

    /// The file's size and CRC-32, as text. A journal gets none, since a journal that was cut short
    /// can still be resumed.
    std::string checksum_of(const std::string& file) const {
        if (file == "runs.journal") return {};
        std::ifstream in{folder_ / file, std::ios::binary};
        std::string block(std::size_t{1} << 16, '\0');
        std::int64_t size = 0;
        uLong crc = 0;
        while (const std::streamsize count = in.read(block.data(), std::ssize(block)).gcount()) {
            crc =
                crc32(crc, reinterpret_cast<const Bytef*>(block.data()), static_cast<uInt>(count));
            size += count;
        }
        return detail::join(size, " ", crc);
    }

    fs::path folder_;
    std::map<std::string, std::string> checksums_;
    bool rewritten_ = false;
};

}  // namespace padi::scenarios
