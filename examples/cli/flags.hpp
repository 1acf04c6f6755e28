#pragma once

#include "invocation.hpp"

#include <padi/detail/key.hpp>

#include <CLI/CLI.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// The kinds of flag, and the groups of flags that several commands have.
namespace padi::cli {

/// Strict, where CLI11 would read 010 as 8.
template <class Number>
Number flag_number(const std::string& flag, const std::string& text, detail::Range range) {
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    const bool whole = std::is_integral_v<Number>;
    if (text.empty() || *end != '\0' || (whole && value != std::floor(value))) {
        throw InvalidInput{detail::join(flag, " = ", text, " is not a ", whole ? "whole " : "",
                                        "number: allowed ", range.text())};
    }
    detail::require(flag, value, range);
    return static_cast<Number>(value);
}

inline double flag_bytes(const std::string& text) {
    const std::map<std::string, double> units{{"m", 1e6},  {"mb", 1e6},  {"mib", 0x1p20},
                                              {"g", 1e9},  {"gb", 1e9},  {"gib", 0x1p30},
                                              {"t", 1e12}, {"tb", 1e12}, {"tib", 0x1p40}};
    using Size = CLI::AsNumberWithUnit;
    const Size size{units,
                    static_cast<Size::Options>(Size::CASE_INSENSITIVE | Size::UNIT_REQUIRED)};
    try {
        std::string number = text;
        const double bytes = size(number).empty() ? std::strtod(number.c_str(), nullptr) : 0;
        if (bytes > 0 && std::isfinite(bytes)) return bytes;
    } catch (const CLI::ValidationError&) {
        // Its message would not say how to write a size.
    }
    throw InvalidInput{
        detail::join("--memory = ", text, " is not a size: write it as 500MB or 16GB")};
}

/// Declares one command's flags.
class Flags {
public:
    Flags(CLI::App& program, Invocation& invocation, Command command, const std::string& name,
          const std::string& purpose)
        : app_{program.add_subcommand(name, purpose)}, in_{invocation} {
        app_->callback([&invocation, command, name] {
            invocation.command = command;
            invocation.command_name = name;
        });
    }

    /// For the command of an experiment.
    Flags(CLI::App& program, Invocation& invocation, scenarios::Design::Kind kind,
          const std::string& name, const std::string& purpose)
        : Flags{program, invocation, Command::experiment, name, purpose} {
        app_->preparse_callback(
            [&invocation, kind](std::size_t) { invocation.design.kind = kind; });
    }

    template <class Take>
    CLI::Option* option(const std::string& flag, const std::string& value, const std::string& help,
                        Take take) {
        return app_->add_option_function<std::string>(flag, take, help)
            ->type_name(value)
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    }

    template <class Text>
    CLI::Option* text(const std::string& flag, const std::string& value, const std::string& help,
                      Text& into) {
        return option(flag, value, help, [flag, &into](const std::string& given) {
            if (given.empty()) throw InvalidInput{flag + " is empty"};
            into = given;
        });
    }

    template <class Number, class Into>
    CLI::Option* number(const std::string& flag, const std::string& value, const std::string& help,
                        detail::Range range, Into& into) {
        return option(flag, value, help, [flag, range, &into](const std::string& given) {
            into = flag_number<Number>(flag, given, range);
        });
    }

    CLI::Option* list(const std::string& flag, const std::string& value, const std::string& help,
                      std::vector<std::string>& into) {
        return app_->add_option(flag, into, help)->type_name(value)->allow_extra_args(false);
    }

    CLI::Option* toggle(const std::string& flag, const std::string& help, bool& into) {
        return app_->add_flag(flag, into, help);
    }

    CLI::Option* shorthand(std::string_view flag) {
        const Shorthand& form = *std::ranges::find(shorthands, flag, &Shorthand::flag);
        const std::string help = detail::join(
            "Sets ", form.key, form.second_key.empty() ? "" : " and ", form.second_key);
        return option(form.flag, form.value, help,
                      [&in = in_, &form](const std::string& given) {
                          for (const std::string_view key : {form.key, form.second_key}) {
                              if (!key.empty())
                                  in.overrides.push_back({std::string{key}, given,
                                                          std::string_view{form.value} == "FILE"});
                          }
                      })
            ->trigger_on_parse();
    }

    void set_and_period() {
        option("--set", "KEY=VALUE", "Sets a scenario key; can be repeated",
               [&in = in_](const std::string& given) {
                   const std::size_t equals = given.find('=');
                   if (equals == std::string::npos) {
                       throw InvalidInput{"--set " + given + " is not of the form KEY=VALUE"};
                   }
                   in.overrides.push_back({CLI::detail::trim_copy(given.substr(0, equals)),
                                           CLI::detail::trim_copy(given.substr(equals + 1))});
               })
            ->trigger_on_parse();
        shorthand("--start");
        shorthand("--days");
        list("--add-weather", "FILE", "Joins one more weather file; can be repeated",
             in_.more_weather);
    }

    void settings() {
        set_and_period();
        shorthand("--side");
        shorthand("--seed");
        shorthand("--weather");
    }

    void scenario() {
        text("SCENARIO", "", "A TOML scenario; without one, the papers'", in_.file);
        shorthand("--preset")
            ->description("A crop's whole season, under SCENARIO: winter-barley or winter-wheat");
        settings();
    }

    void machine() {
        text("--layout", "NAME",
             "How aphids are stored: linked-list, packed-list, array-of-records, "
             "structure-of-arrays, packed-array, packed-columns, cohorts, or auto (the default) "
             "for the fastest",
             in_.layout);
        number<int>("--threads", "N",
                    in_.ranks.cluster ? "Threads in each rank (default: its share of the cores)"
                                      : "Threads to use (default: all cores)",
                    {1, 4096}, in_.threads);
        option("--simd", "auto|off", "Whether to use the vector kernels (default: auto)",
               [&in = in_](const std::string& given) {
                   if (given != "auto" && given != "off") {
                       throw InvalidInput{"--simd = " + given + " is unknown: allowed auto, off"};
                   }
                   in.simd = given == "auto";
               });
        option("--memory", "SIZE", "Memory to plan for, as 16GB (default: 95 % of what is free)",
               [&in = in_](const std::string& given) { in.memory = flag_bytes(given); });
        text("--out", "DIR",
             app_->get_name() == "compare" ? "Also writes the table and a report there"
                                           : "Writes tables and a report there, and no table here",
             in_.out);
        toggle("--force", "Lets results from an earlier run be replaced", in_.force);
    }

    void single_run() {
        shorthand("--replicate");
        text("--until", "DAY", "Stops after this day, a number or a date", in_.until);
        auto* checkpoint =
            text("--checkpoint", "FILE", "Saves the run there when it ends or is interrupted",
                 in_.checkpoint);
        number<std::size_t>("--checkpoint-every", "N", "Also saves it every N days", {1, 3660},
                            in_.checkpoint_every)
            ->needs(checkpoint);
        auto* rasters = list("--rasters", "DAY,...", "Writes maps for these days", in_.rasters);
        rasters->delimiter(',')->needs("--out");
        number<std::int64_t>("--raster-block", "N", "Sums the maps over N × N plants", {1, 1e9},
                             in_.raster_block)
            ->needs(rasters);
        list("--raster-format", "npy,asc,tif",
             "Their formats (default: npy,asc); tif needs field.boundary", in_.raster_format)
            ->delimiter(',')
            ->needs(rasters);
        list("--aphids", "DAY,...", "Writes every aphid on these days", in_.aphids)
            ->delimiter(',')
            ->needs("--out");
    }

private:
    CLI::App* app_;
    Invocation& in_;
};

}  // namespace padi::cli
