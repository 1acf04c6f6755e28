#include "campaign.hpp"

#include "console.hpp"
#include "machine.hpp"
#include "output/progress.hpp"
#include "scenario/write.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

namespace padi::cli {

using detail::join;

namespace {

/// For run.toml: the design, which is no part of a scenario.
std::string how_to_repeat(const Invocation& in, const Study& study) {
    std::vector<std::string> words{in.command == Command::ensemble ? "ensemble" : "sensitivity",
                                   "run.toml"};
    const auto add = [&](const char* flag, const auto& value) {
        words.insert(words.end(), {flag, join(value)});
    };
    if (!in.method.empty()) add("--method", in.method);
    for (const std::string& key : in.vary) add("--vary", key);
    if (in.samples) add("--samples", *in.samples);
    if (in.replicates) add("--replicates", *in.replicates);
    if (in.precision) add("--precision", *in.precision);
    if (!in.output.empty()) add("--output", in.output);
    if (study.varies_start_in_file()) {
        add("--weather", study.weather_file().filename().string());
        for (const Override& setting : reader_settings(study.reference().scenario.weather)) {
            add("--set", setting.key + "=" + setting.value);
        }
    }
    return "This repeats the experiment: " + shell_command("padi", words);
}

}  // namespace

Campaign::Campaign(const Invocation& invocation) : invocation_{invocation}, study_{invocation} {
    adopt(
        {std::min(memory_for(invocation), 1e18), invocation.threads * invocation.ranks.on_machine});
}

void Campaign::adopt(Room room) {
    room_ = room;
    subject_ = study_.reference().scenario.model == "seabass" ? seabass_subject(invocation_, room)
                                                              : aphid_subject(invocation_, room);
}

std::size_t Campaign::output_column() const {
    std::string allowed;
    std::size_t column = 0;
    for (const std::string_view variable : subject_->variables()) {
        if (variable == invocation_.output) return column;
        allowed += join(column++ == 0 ? "" : ", ", variable);
    }
    throw InvalidInput{join("--output = ", invocation_.output, " is unknown: allowed ", allowed)};
}

void Campaign::set_aside_for_results(double bytes) {
    if (bytes >= room_.bytes) {
        throw InvalidInput{join("the results cannot fit in memory: they need ", bytes_text(bytes),
                                " of the ", bytes_text(room_.bytes),
                                " available. Ask for fewer runs (--replicates",
                                invocation_.samples ? ", --samples)" : ")")};
    }
    adopt({room_.bytes - bytes, room_.cores});
}

std::uint64_t Campaign::memory(std::span<const double> values) const {
    return subject_->memory(study_.plan_at(values));
}

experiment::Table Campaign::operator()(const experiment::Run& run) const {
    experiment::Run watched = run;
    watched.unwanted = [&] {
        if (interrupted()) stop_ = true;
        return run.unwanted();
    };
    return subject_->run(study_.plan_at(run.values), watched);
}

experiment::Options Campaign::options() const {
    // Ranks on one machine look at its free memory at different moments, and the least offer
    // counts. Offering a little more than any run was planned for keeps the largest acceptable.
    const double slack = invocation_.memory ? 1 : 1.03;
    return {.threads = invocation_.threads,
            .memory = static_cast<std::uint64_t>(slack * room_.bytes),
            .fingerprint = study_.fingerprint()};
}

void Campaign::open_folder(const std::function<void(const experiment::Options&)>& work) {
    // An experiment that is stopped from the start makes all its checks and no run. So a command
    // that is refused leaves earlier results alone, even with --force.
    const std::atomic<bool> stopped = true;
    experiment::Options rehearsal = options();
    rehearsal.stop = &stopped;
    try {
        work(rehearsal);
    } catch (const experiment::Stopped&) {
        folder_.emplace(invocation_, study_.reference().scenario, OutputFolder::Entry::pick_up);
    }
}

/// Only now has the journal accepted the experiment, so that the folder may be written to.
void Campaign::begin(std::size_t recovered) const {
    for (const std::string& notice : study_.notices()) say(notice);
    if (recovered > 0) say(join("picking up after ", recovered, " finished runs"));
    // An earlier run.toml stays for as long as the runs and tables that it describes.
    if (folder_ && (recovered == 0 || !std::filesystem::exists(*folder_ / "run.toml")))
        write_run_toml();
}

void Campaign::write_run_toml() const {
    if (folder_)
        folder_->write("run.toml", run_toml(study_.as_given(), how_to_repeat(invocation_, study_)));
}

bool Campaign::conduct(const std::function<void(const experiment::Options&)>& work) {
    const bool leads = invocation_.ranks.leads();
    if (leads && !invocation_.out.empty()) open_folder(work);

    ProgressBar bar;
    bool begun = false;
    experiment::Options settings = options();
    settings.cluster = invocation_.ranks.cluster;
    settings.stop = &stop_;
    if (folder_) settings.journal = *folder_ / OutputFolder::journal;
    settings.progress = [&](const experiment::Progress& runs) {
        if (!std::exchange(begun, true)) begin(runs.recovered);
        bar.show(
            static_cast<double>(runs.done) / static_cast<double>(runs.total),
            join(runs.done, invocation_.precision ? " of at most " : " of ", runs.total, " runs"));
    };

    // Beside the threads between runs, there may be as many inside them.
    fail_before_memory_runs_out(2 * invocation_.threads);
    catch_interruptions();
    try {
        work(settings);
    } catch (const experiment::Stopped& stopped) {
        throw Interrupted{join("interrupted: ", stopped.what(),
                               folder_ ? "; the same command picks up from there" : "",
                               folder_ && invocation_.force ? ", without --force" : "")};
    } catch (const InvalidInput& refusal) {
        const std::string cause = refusal.what();
        if (!folder_ || !cause.starts_with(settings.journal.string())) throw;
        throw InvalidInput{cause + " (--force starts afresh)"};
    }
    write_run_toml();
    return leads;
}

Report Campaign::start_report(std::string_view subtitle,
                              const std::vector<std::string>& notes) const {
    const Scenario& scenario = study_.reference().scenario;
    Report report{scenario.title.empty() ? subject_->title() : scenario.title, subtitle};
    for (const std::string& note : notes) report.note(note);
    report.repeat(shell_command("padi", invocation_.arguments), run_toml(study_.as_given()));
    return report;
}

}  // namespace padi::cli
