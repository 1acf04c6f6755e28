#include "invocation.hpp"

#include "console.hpp"
#include "flags.hpp"
#include "process.hpp"

#include <padi/machine/resources.hpp>
#include <padi/version.hpp>

#include <algorithm>

namespace padi::cli {
namespace {

using detail::join;
using Kind = scenarios::Design::Kind;

void declare_runs(CLI::App& program, Invocation& in) {
    Flags run{program, in, Command::run, "run", "Runs a scenario and prints its daily table"};
    run.scenario();
    run.machine();
    run.single_run();

    Flags resume{program, in, Command::resume, "resume", "Goes on from a checkpoint"};
    resume.text("FILE", "", "The checkpoint, which is left as it is", in.file)->required();
    resume.settings();
    resume.machine();
    resume.single_run();
}

void declare_compare(CLI::App& program, Invocation& in) {
    Flags compare{program, in, Command::compare, "compare", "Times the storage layouts"};
    compare.scenario();
    compare.machine();
    compare.option("--sides", "N,...", "Field sides (default: 100,500,1000,1500,2000)",
                   [&in](const std::string& given) {
                       in.sides.clear();
                       for (const std::string& side : CLI::detail::split(given, ',')) {
                           in.sides.push_back(flag_number<std::int64_t>("--sides", side, {1, 1e9}));
                       }
                   });
    compare.number<int>("--repeats", "N", "Takes the best of N runs (default: 1)", {1, 1000},
                        in.repeats);
    compare.toggle("--csv", "Prints CSV", in.csv);
}

void declare_contrast(CLI::App& program, Invocation& in) {
    Flags contrast{program, in, Kind::contrast, "contrast",
                   "Compares choices over years and replicates"};
    contrast.scenario();
    contrast.machine();
    contrast
        .list("--across", "KEY=V1,V2,...",
              "Values to compare; can be repeated, for every combination", in.across)
        ->required();
    contrast.text("--years", "FIRST:LAST", "Moves the scenario to start in each of these years",
                  in.design.years);
    contrast.text("--output", "COLUMN", "The column to compare, on the last day", in.design.output)
        ->required();
    contrast.number<std::size_t>("--replicates", "R",
                                 "Runs of each choice in each year (default: 10)", {1, 1e9},
                                 in.design.replicates);
}

void declare_fit(CLI::App& program, Invocation& in) {
    Flags fit{program, in, Kind::fit, "fit", "Estimates keys from observations"};
    fit.scenario();
    fit.machine();
    fit.text("--observed", "FILE", "A table with a date or day, and columns named like padi's",
             in.design.fit.observed.file)
        ->required();
    fit.list("--vary", "KEY=LOW:HIGH[:log]", "Numeric keys to fit, each with its prior's range",
             in.design.vary)
        ->allow_extra_args()
        ->delimiter(',')
        ->required();
    fit.list("--columns", "NAME=COLUMN",
             "Takes one of padi's columns from others, as aphids_per_plant=3*nymphs+3*adults; can "
             "be repeated",
             in.design.fit.reading.columns);
    fit.text("--site", "NAME", "The site meant, in a table of several", in.design.fit.reading.site);
    fit.text("--date-format", "FORM", "The form of the table's dates, such as DD/MM/YYYY",
             in.design.fit.reading.date_format);
    fit.text("--fit-until", "DAY",
             "Fits the observations up to this day, and checks on the later ones",
             in.design.fit.fit_until);
    fit.text("--check", "FILE", "More observations, on which the fit is only checked",
             in.design.fit.check.file);
    fit.number<std::size_t>("--particles", "N", "Samples of the posterior (default: 500)",
                            {10, 1e5}, in.design.fit.particles);
    fit.number<std::size_t>("--runs", "N",
                            "The most runs (default: 60 × (keys + 1) for each particle; a third of "
                            "that for a table without errors)",
                            {40, 1e8}, in.design.fit.runs);
}

void declare_experiments(CLI::App& program, Invocation& in) {
    Flags ensemble{program, in, Kind::ensemble, "ensemble", "Sums up replicates of a scenario"};
    ensemble.scenario();
    ensemble.machine();
    ensemble
        .number<std::size_t>("--replicates", "R", "How many; with --precision, the most", {1, 1e9},
                             in.design.replicates)
        ->required();
    auto* precision = ensemble.number<double>(
        "--precision", "SHARE", "Stops when the 95 % interval is within this share of the mean",
        {1e-9, 1}, in.design.precision);
    auto* column =
        ensemble.text("--output", "COLUMN", "The column meant, on the last day", in.design.output);
    precision->needs(column);
    column->needs(precision);

    Flags sensitivity{program, in, Kind::sensitivity, "sensitivity",
                      "Finds which keys an output depends on"};
    sensitivity.scenario();
    sensitivity.machine();
    sensitivity.text("--method", "oat|morris|sobol", "The design", in.design.method)->required();
    sensitivity.list("--vary", "KEY[=LOW:HIGH]", "Numeric keys to vary", in.design.vary)
        ->allow_extra_args()
        ->delimiter(',')
        ->required();
    sensitivity
        .text("--output", "COLUMN", "The column to explain, on the last day", in.design.output)
        ->required();
    sensitivity.number<std::size_t>("--samples", "N",
                                    "Trajectories for morris (20), base points for sobol (512)",
                                    {1, 1e9}, in.design.samples);
    sensitivity.number<std::size_t>("--replicates", "R",
                                    "Runs of each set (default: 10 for oat, else 1)", {1, 1e9},
                                    in.design.replicates);
    declare_contrast(program, in);
    declare_fit(program, in);
}

void declare_inputs(CLI::App& program, Invocation& in) {
    Flags weather{program, in, Command::weather, "weather",
                  "Prints the temperatures that padi reads from a file"};
    weather.text("FILE", "", "A weather table, as its publisher serves it", in.file)->required();
    weather.set_and_period();

    Flags scenario{program, in, Command::scenario, "scenario",
                   "Prints the default scenario, or a changed one, with comments"};
    scenario.scenario();
    scenario.toggle("--markdown", "Prints the keys, or a preset's values, as a table instead",
                    in.markdown);
}

void declare_commands(CLI::App& program, Invocation& in) {
    std::string example = "padi run --side 500 --out results";
    if (in.ranks.cluster) {
        program.name("padi-mpi");
        program.description(
            "Shares padi's experiments, or one field, among the ranks of an MPI job.");
        example = "mpirun -n 2 padi-mpi ensemble --replicates 100 --out results";
        declare_runs(program, in);
        declare_experiments(program, in);
    } else {
        program.name("padi");
        program.description("Follows every aphid and plant in a cereal field as a virus spreads.");
        declare_runs(program, in);
        declare_compare(program, in);
        declare_experiments(program, in);
        declare_inputs(program, in);
    }
    program.footer(
        join("Try:  ", example, "\n`", program.get_name(),
             " COMMAND --help` lists a command's options.\n"
             "Exit status: 0 done, 1 failed while running, 2 bad input, 130 interrupted."));
}

}  // namespace

Invocation parse_command_line(int argc, const char* const* argv, const Ranks& ranks) {
    Invocation invocation;
    invocation.ranks = ranks;
    invocation.threads = std::min(machine::usable_cores(ranks.on_machine), ranks.cores);
    invocation.arguments.assign(argv + 1, argv + argc);

    CLI::App program;
    program.set_version_flag("--version",
                             join("padi ", version, ", stream version ", stream_version));
    program.require_subcommand(0, 1);
    declare_commands(program, invocation);

    try {
        program.parse(argc, argv);
    } catch (const CLI::CallForVersion& asked) {
        if (ranks.leads()) print(join(asked.what(), "\n"));
        return {};
    } catch (const CLI::CallForHelp&) {
        if (ranks.leads()) print(program.help());
        return {};
    } catch (const CLI::ParseError& error) {
        const bool lost = ranks.cluster && program.get_subcommands().empty();
        throw InvalidInput{join(
            error.what(),
            lost ? "; padi-mpi has only run, resume, ensemble, sensitivity, contrast and fit" : "",
            " (see --help)")};
    }
    if (invocation.command == Command::none)
        throw InvalidInput{"name a command\n" + program.help()};
    for (const CLI::Option* flag : program.get_subcommands().front()->parse_order()) {
        for (const std::string& name : flag->get_lnames()) invocation.flags.insert("--" + name);
    }
    limit_threads(invocation);
    return invocation;
}

}  // namespace padi::cli
