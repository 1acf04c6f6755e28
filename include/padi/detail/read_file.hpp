#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>

#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace padi::detail {

/// "256 MB" for a whole number of megabytes, decimal or binary, and otherwise a count of bytes.
inline std::string size_text(std::size_t bytes) {
    if (bytes % (1U << 20U) == 0) return join(bytes >> 20U, " MB");
    if (bytes % 1'000'000 == 0) return join(bytes / 1'000'000, " MB");
    return join(bytes, " bytes");
}

inline constexpr std::size_t huge_page_bytes = std::size_t{1} << 21U;

/// Reserves one block, on huge pages if the system has them. Copying and page faults would
/// otherwise take most of the time of reading a long stream, and memory that is never touched costs
/// nothing.
inline void reserve_at_once(std::string& bytes, std::size_t size) {
    bytes.reserve(size);
#ifdef MADV_HUGEPAGE
    void* start = bytes.data();
    if (std::align(huge_page_bytes, 1, start, size)) madvise(start, size, MADV_HUGEPAGE);
#endif
}

/// The contents of files that a host holds in memory, by the names that are used in place of paths.
using HeldFiles = std::map<std::filesystem::path, std::shared_ptr<const std::string>>;

/// All the bytes of a file, a pipe or a device. `what` names it in messages: "weather file".
/// A file over `max_bytes` is refused unread, and a stream as soon as it passes the limit.
inline std::string read_file(const std::filesystem::path& path, std::size_t max_bytes,
                             std::string_view what, const HeldFiles& held = {}) {
    const auto refusal = [&](std::string_view cause) {
        return InvalidInput{join("cannot read the ", what, " ", path.string(), ": ", cause)};
    };
    const std::string too_large = join("it is larger than the limit of ", size_text(max_bytes));

    if (const auto found = held.find(path); found != held.end()) {
        if (found->second->size() > max_bytes) throw refusal(too_large);
        return *found->second;
    }

    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) throw refusal("it is a directory");
    const auto size = std::filesystem::file_size(path, unknown);
    if (!unknown && size > max_bytes) throw refusal(too_large);

    const auto close = [](std::FILE* file) { std::fclose(file); };
    const std::unique_ptr<std::FILE, decltype(close)> file{std::fopen(path.string().c_str(), "rb"),
                                                           close};
    if (!file) throw refusal(std::generic_category().message(errno));

    std::string bytes;
    if (!unknown) bytes.reserve(static_cast<std::size_t>(size));
    std::string block(std::size_t{1} << 16U, '\0');
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        const std::size_t total = bytes.size() + count;
        if (total > max_bytes) throw refusal(too_large);
        if (total > bytes.capacity() && total > huge_page_bytes) reserve_at_once(bytes, max_bytes);
        bytes.append(block, 0, count);
    }
    if (std::ferror(file.get())) throw refusal(std::generic_category().message(errno));
    return bytes;
}

}  // namespace padi::detail
