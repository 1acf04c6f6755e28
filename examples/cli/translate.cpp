#include "translate.hpp"

#include <padi/detail/decode.hpp>
#include <padi/testing/compare.hpp>

#include <algorithm>

namespace padi::cli {
namespace {

std::string flag_for_option(std::string_view name) {
    if (name == "resume") return "`padi resume`";
    std::string flag = detail::join("--", name);
    std::replace(flag.begin(), flag.end(), '_', '-');
    return flag;
}

std::string flag_for_key(std::string_view key) {
    const auto* found = std::ranges::find(shorthands, key, &Shorthand::key);
    return found == shorthands.end() ? "" : found->flag;
}

std::optional<Layout> layout_named(std::string_view name) {
    if (name == "auto") return std::nullopt;
    std::vector<std::string_view> names{"auto"};
    for (const Layout& layout : testing::all_layouts()) {
        if (layout.name == name) return layout;
        names.push_back(layout.name);
    }
    detail::refuse("--layout = ", name, " is unknown: allowed ", detail::comma_list(names));
}

}  // namespace

const scenarios::Wording flag_wording{flag_for_option, flag_for_key,
                                      [](std::string_view key, std::string_view value) {
                                          return detail::join("--set ", key, "=", value);
                                      }};

void apply_overrides(Scenario& scenario, const Invocation& invocation) {
    for (const auto& [key, value, is_file] : invocation.overrides) {
        is_file ? scenario.set(key, std::filesystem::path{value}) : scenario.set(key, value);
    }
    for (const std::string& file : invocation.more_weather) scenario.add_weather(file);
}

Scenario load_scenario(const Invocation& invocation) {
    Scenario scenario = invocation.file.empty() ? Scenario{flag_wording}
                                                : Scenario::read(invocation.file, flag_wording);
    apply_overrides(scenario, invocation);
    if (scenario.settings().model == scenarios::ModelName::bydv ||
        invocation.command == Command::compare)
        return scenario;
    for (const char* flag : {"--layout", "--simd", "--checkpoint-every", "--checkpoint",
                             "--raster-block", "--raster-format", "--rasters", "--aphids"}) {
        if (invocation.flags.contains(flag))
            detail::refuse(flag, " does not apply with model = ", scenario.get("model"));
    }
    return scenario;
}

RunOptions run_options(const Invocation& invocation) {
    RunOptions options{.threads = invocation.threads,
                       .simd = invocation.simd,
                       .memory = invocation.memory,
                       .until = invocation.until,
                       .pictures = false,
                       .resumable = false};
    if (!invocation.layout.empty()) options.layout = layout_named(invocation.layout);
    return options;
}

scenarios::FolderOptions folder_options(const Invocation& invocation) {
    return {invocation.out, invocation.force, invocation.checkpoint};
}

std::string shell_command(const std::vector<std::string>& arguments) {
    constexpr std::string_view plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%";
    std::string command = "padi";
    for (const std::string& word : arguments) {
        if (!word.empty() && word[0] != '=' && word.find_first_not_of(plain) == std::string::npos) {
            command += ' ' + word;
            continue;
        }
        // The command goes into files in UTF-8, so a name in another encoding is spelt in bytes.
        const bool utf8 = detail::valid_utf8(word) == word;
        command += " '";
        for (const char c : word) {
            const auto byte = static_cast<unsigned char>(c);
            if (byte >= 0x80 && !utf8) {
                command += detail::join(R"('"$(printf '\)", byte / 64, byte / 8 % 8, byte % 8,
                                        R"sh(')"')sh");
            } else {
                command += c == '\'' ? std::string{R"('\'')"} : std::string{c};
            }
        }
        command += '\'';
    }
    return command;
}

}  // namespace padi::cli
