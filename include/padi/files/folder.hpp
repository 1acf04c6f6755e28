#pragma once

#include <padi/detail/text_writer.hpp>
#include <padi/files/detail/file_record.hpp>
#include <padi/files/detail/posix.hpp>
#include <padi/scenario/settings.hpp>

#include <sys/file.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// Where results go.
struct FolderOptions {
    fs::path path;
    bool force = false;     ///< lets the files of an earlier run be replaced
    fs::path checkpoint{};  ///< the run's checkpoint file, which no result may replace
};

/// A folder of results. It keeps a record of the files that padi wrote there, and never removes or
/// replaces any other. Open it after every other check of the input, so that a refused command
/// leaves an earlier run alone.
class ResultsFolder {
public:
    /// Creates and locks the folder. Throws InvalidInput if it cannot be written, if another padi
    /// is at work in it, or if a file that is not padi's has one of the `names` to be written.
    ResultsFolder(FolderOptions options, const Settings& scenario,
                  const std::vector<std::string>& names)
        : options_{std::move(options)}, wording_{scenario.wording}, inputs_{scenario.data_files()} {
        const fs::path& path = options_.path;
        inputs_.push_back(options_.checkpoint);
        // If the scenario is the folder's own run.toml, edited or not, it may be written again.
        const bool rerun = same_place(scenario.file, *this / "run.toml") &&
                           start_of(scenario.file, run_toml_opening.size()) == run_toml_opening;
        if (!rerun) inputs_.push_back(scenario.file);
        std::error_code error;
        if (fs::exists(path, error) && !fs::is_directory(path, error))
            refuse_folder("it is not a folder");
        for (const std::string& name : names) spare_inputs(name);
        fs::create_directories(path, error);
        if (error) refuse_folder("cannot create it: ", error.message());
        if (access(path.c_str(), R_OK | W_OK | X_OK) != 0) {
            refuse_folder("cannot write in it: ", std::generic_category().message(errno));
        }
        // Not every file system has locks, so only a lock that another process holds stops the run.
        if (flock(lock_.emplace(path, O_RDONLY).number(), LOCK_EX | LOCK_NB) != 0 &&
            errno == EWOULDBLOCK) {
            refuse_folder("another padi is writing there");
        }
        record_.emplace(path);
        for (const std::string& name : names) {
            if (!exists(name) || holds(name)) continue;
            if (!rerun || name != "run.toml" || !options_.force) {
                refuse_folder("padi needs the name ", name,
                              ", and did not write that file as it now is; move it away, or choose "
                              "another folder");
            }
            edited_scenario_ = true;
        }
    }

    /// Whether padi wrote a file of this name there.
    bool holds(const std::string& name) const { return record_->files().contains(name); }

    /// Removes padi's files, except those for which `keep` is true. Throws InvalidInput, and
    /// removes nothing, if one of them is an input of the run, or if there are files to remove and
    /// neither `force` nor `superseded` is set.
    void clear(const std::function<bool(const std::string&)>& keep = {}, bool superseded = false) {
        std::vector<std::string> old;
        for (const auto& [name, checksum] : record_->files()) {
            if (keep && keep(name)) continue;
            spare_inputs(name);
            old.push_back(name);
        }
        if (!old.empty() && !options_.force && !superseded) {
            refuse_folder("it holds an earlier run's results (", old.front(),
                          "); choose another folder, or replace them with ",
                          wording_.option("force"));
        }
        for (const std::string& name : old) record_->remove(name);
        if (edited_scenario_) record_->add("run.toml", true);
    }

    fs::path operator/(std::string_view name) const { return options_.path / name; }

    /// Records a file that is about to be made or to grow, and returns its path.
    fs::path claim(const std::string& name) {
        // The user may have made a file of this name since the run began.
        if (exists(name) && !record_->holds(name)) cannot("write", *this / name, EEXIST);
        record_->add(name, false);
        return *this / name;
    }

    /// Records that a claimed file will change no more.
    void finish(const std::string& name) { record_->add(name, true); }

    /// Writes report.html, which comes last, and returns its path.
    fs::path publish(const Fill& fill) {
        write("report.html", fill);
        record_->rewrite();
        return *this / "report.html";
    }

    /// Writes a whole file, which appears only when it is complete.
    void write(const std::string& name, const Fill& fill) {
        const std::string draft = draft_of(name).string();
        claim(draft);
        replace_file(*this / name, [&](std::ostream& out) {
            fill(out);
            out.flush();
            claim(name);
        });
        record_->rename(draft, name);
    }

    void write(const std::string& name, std::string_view text) {
        write(name, [text](std::ostream& out) { out << text; });
    }

    void write_table(const std::string& name, const std::function<void(detail::TextWriter&)>& put) {
        write(name, [&](std::ostream& out) {
            detail::TextWriter writer{out};
            put(writer);
            writer.finish();
        });
    }

private:
    template <class... Cause>
    [[noreturn]] void refuse_folder(const Cause&... cause) const {
        refuse(wording_.option("out"), " ", options_.path.string(), ": ", join(cause...));
    }

    bool exists(std::string_view name) const {
        std::error_code unknown;
        return fs::exists(fs::symlink_status(*this / name, unknown));
    }

    void spare_inputs(const std::string& name) const {
        for (const fs::path& input : inputs_) {
            if (input.empty() || real_path(input).filename() != name ||
                !same_place(*this / name, input))
                continue;
            refuse_folder("padi writes a file called ", name,
                          " there, and yours would be lost; choose another folder or name");
        }
    }

    FolderOptions options_;
    Wording wording_;
    Paths inputs_;
    std::optional<Descriptor> lock_;
    std::optional<FileRecord> record_;
    bool edited_scenario_ = false;
};

}  // namespace padi::scenarios
