#pragma once

#include "invocation.hpp"
#include "layouts.hpp"

#include <padi/files/folder.hpp>
#include <padi/runner/runner.hpp>

#include <string>
#include <string_view>
#include <vector>

// Between the command line's words and the library's. What is refused throws InvalidInput.
namespace padi::cli {

/// Makes the library's messages name flags.
extern const scenarios::Wording flag_wording;

/// Sets the keys of --set, its short forms and --add-weather.
void apply_overrides(Scenario& scenario, const Invocation& invocation);

/// The command's scenario file, or the defaults, with its overrides.
Scenario load_scenario(const Invocation& invocation);

/// For a run whose table is all that is kept.
RunOptions run_options(const Invocation& invocation);

scenarios::FolderOptions folder_options(const Invocation& invocation);

/// The words as a POSIX shell must be given them.
std::string shell_command(const std::vector<std::string>& arguments);

}  // namespace padi::cli
