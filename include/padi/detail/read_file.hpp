#pragma once

#include <padi/detail/text.hpp>
#include <padi/error.hpp>

#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

namespace padi::detail {

/// "256 MB" for a whole number of megabytes, decimal or binary, and otherwise a count of bytes.
inline std::string size_text(std::size_t bytes) {
    if (bytes % (1U << 20U) == 0) return join(bytes >> 20U, " MB");
    if (bytes % 1'000'000 == 0) return join(bytes / 1'000'000, " MB");
    return join(bytes, " bytes");
}

/// All the bytes of a file, a pipe or a device. `what` names it in messages: "weather file".
/// A file over `max_bytes` is refused unread, and a stream as soon as it passes the limit.
inline std::string read_file(const std::filesystem::path& path, std::size_t max_bytes,
                             std::string_view what) {
    const auto refusal = [&](std::string_view cause) {
        return InvalidInput{join("cannot read the ", what, " ", path.string(), ": ", cause)};
    };
    const std::string too_large = join("it is larger than the limit of ", size_text(max_bytes));

    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) throw refusal("it is a directory");
    const auto size = std::filesystem::file_size(path, unknown);
    if (!unknown && size > max_bytes) throw refusal(too_large);

    const auto close = [](std::FILE* file) { std::fclose(file); };
    const std::unique_ptr<std::FILE, decltype(close)> file{std::fopen(path.string().c_str(), "rb"),
                                                           close};
    if (!file) throw refusal(std::generic_category().message(errno));

    // Blocks, because a string that grew to the limit would be copied again and again on the way.
    std::vector<std::string> blocks;
    std::size_t total = 0;
    std::size_t wanted = unknown ? std::size_t{1} << 16U : static_cast<std::size_t>(size) + 1;
    for (; !std::feof(file.get()); wanted = std::size_t{1} << 20U) {
        std::string& block = blocks.emplace_back(wanted, '\0');
        block.resize(std::fread(block.data(), 1, wanted, file.get()));
        if (std::ferror(file.get())) throw refusal(std::generic_category().message(errno));
        total += block.size();
        if (total > max_bytes) throw refusal(too_large);
    }
    std::string bytes = std::move(blocks.front());
    bytes.reserve(total);
    for (std::size_t i = 1; i < blocks.size(); ++i) bytes += blocks[i];
    return bytes;
}

}  // namespace padi::detail
