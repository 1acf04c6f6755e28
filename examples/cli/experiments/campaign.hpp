#pragma once

#include "invocation.hpp"
#include "output/folder.hpp"
#include "output/report.hpp"
#include "study.hpp"
#include "subject.hpp"

#include <padi/experiment/model.hpp>
#include <padi/experiment/options.hpp>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace padi::cli {

/// What `ensemble` and `sensitivity` share: the scenario as an experiment::Model, the machine, the
/// output folder and the terminal. Every rank makes one.
class Campaign {
public:
    /// Throws InvalidInput.
    explicit Campaign(const Invocation& invocation);

    const Study& study() const { return study_; }
    const Subject& subject() const { return *subject_; }

    /// The place of --output among the variables. Throws InvalidInput.
    std::size_t output_column() const;

    /// Takes the results' memory from that of the runs. Throws InvalidInput if there is too little.
    void set_aside_for_results(double bytes);

    // The model.
    void check(std::span<const double> values) const { memory(values); }
    std::uint64_t memory(std::span<const double> values) const;
    experiment::Table operator()(const experiment::Run& run) const;

    /// Has `work` call the library with the right options. Returns whether this process has the
    /// results. Throws Interrupted after a signal.
    bool conduct(const std::function<void(const experiment::Options&)>& work);

    /// The folder of --out, once the experiment has been conducted.
    const std::optional<OutputFolder>& folder() const { return folder_; }

    /// A report with its title, the notes and the command that repeats it.
    Report start_report(std::string_view subtitle, const std::vector<std::string>& notes) const;

private:
    void adopt(Room room);
    experiment::Options options() const;
    void open_folder(const std::function<void(const experiment::Options&)>& work);
    void begin(std::size_t recovered) const;
    void write_run_toml() const;

    const Invocation& invocation_;
    Study study_;
    Room room_;
    std::unique_ptr<Subject> subject_;
    std::optional<OutputFolder> folder_;
    mutable std::atomic<bool> stop_ = false;
};

}  // namespace padi::cli
