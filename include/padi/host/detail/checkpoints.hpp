#pragma once

#include <padi/files/checkpoint_file.hpp>
#include <padi/host/detail/arguments.hpp>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <system_error>

namespace padi::host {

/// Returns `read(stream)` for the file that the argument `path` names. A refusal names the file.
auto from_checkpoint_file(const Arguments& arguments, const auto& read) {
    const std::filesystem::path path = arguments.path("path");
    try {
        if (std::error_code unknown; std::filesystem::is_directory(path, unknown))
            refuse("it is a folder");
        std::ifstream file{path, std::ios::binary};
        if (!file) refuse(std::generic_category().message(errno));
        return read(file);
    } catch (const InvalidInput& refusal) {
        refuse("cannot resume ", path.string(), ": ", refusal.what());
    }
}

/// The place that the argument of this `name` gives, once it has been checked.
inline scenarios::CheckpointFile checkpoint_file(const Arguments& arguments, std::string_view name,
                                                 const scenarios::Settings& scenario) {
    if (scenario.model != scenarios::ModelName::bydv)
        refuse(name, " does not apply with model = ", scenarios::toml_of(scenario.model));
    return {{.path = {}, .checkpoint = arguments.path(name)}, scenario};
}

}  // namespace padi::host
