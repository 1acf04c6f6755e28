#pragma once

#include <padi/detail/text_writer.hpp>
#include <padi/files/detail/posix.hpp>
#include <padi/files/detail/unrecorded_files.hpp>
#include <padi/scenario/settings.hpp>

#include <sys/file.h>

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// Where results go.
struct FolderOptions {
    fs::path path;
    bool force = false;     ///< lets the files of an earlier run be replaced
    fs::path checkpoint{};  ///< which the run will write, and no result may replace
};

/// A folder of results. It keeps a record of the files that padi wrote there, and never removes or
/// replaces any other. Open it after every other check of the input, so that a refused command
/// leaves an earlier run alone.
class ResultsFolder {
public:
    static constexpr std::string_view record_name = ".padi-files";

    /// Creates and locks the folder. Throws InvalidInput if it cannot be written, if another padi
    /// is at work in it, or if a file that is not padi's has one of the `names` to be written.
    ResultsFolder(FolderOptions options, const Settings& scenario,
                  const std::vector<std::string>& names)
        : options_{std::move(options)},
          wording_{scenario.wording},
          inputs_{scenario.weather_files} {
        const fs::path& path = options_.path;
        inputs_.push_back(options_.checkpoint);
        // A run.toml of padi's will be written again.
        if (scenario.file.filename() != "run.toml" ||
            start_of(scenario.file, run_toml_opening.size()) != run_toml_opening) {
            inputs_.push_back(scenario.file);
        }
        std::error_code error;
        if (fs::exists(path, error) && !fs::is_directory(path, error))
            refuse_folder("it is not a folder");
        for (const std::string& name : names) spare_inputs(name);
        fs::create_directories(path, error);
        if (error) refuse_folder("cannot create it: ", error.message());
        if (access(path.c_str(), R_OK | W_OK | X_OK) != 0) {
            refuse_folder("cannot write in it: ", std::generic_category().message(errno));
        }
        // Not every file system has locks; only one that is held stops a run.
        if (flock(lock_.emplace(path, O_RDONLY).number(), LOCK_EX | LOCK_NB) != 0 &&
            errno == EWOULDBLOCK) {
            refuse_folder("another padi is writing there");
        }
        read_record();
        for (const std::string& name : names) {
            if (!exists(name) || own_.contains(name)) continue;
            refuse_folder(
                "padi needs the name ", name,
                ", and did not write what has it; move that away, or choose another folder");
        }
    }

    ResultsFolder(const ResultsFolder&) = delete;
    ResultsFolder& operator=(const ResultsFolder&) = delete;

    /// Leaves a record of just the files that are there, without the drafts that have gone.
    ~ResultsFolder() {
        if (!changed_) return;
        try {
            std::erase_if(own_, [&](const std::string& name) { return !exists(name); });
            write_record();
        } catch (const std::exception&) {
            // The longer record holds too.
        }
    }

    /// Whether padi wrote a file of this name there.
    bool holds(std::string_view name) const { return own_.contains(name); }

    /// Removes padi's files, but for those to `keep`. Throws InvalidInput, and removes none, if one
    /// is an input, or if there are any and they are neither forced nor `superseded`.
    void clear(const std::function<bool(const std::string&)>& keep = {}, bool superseded = false) {
        std::vector<std::string> old;
        for (const std::string& name : own_) {
            if (keep && keep(name)) continue;
            spare_inputs(name);
            old.push_back(name);
        }
        if (!old.empty() && !options_.force && !superseded) {
            refuse_folder("it holds an earlier run's results (", old.front(),
                          "); choose another folder, or replace them with ",
                          wording_.option("force"));
        }
        for (const std::string& name : old) {
            if (unlink((*this / name).c_str()) != 0)
                refuse_folder("cannot remove ", name, ": ", std::generic_category().message(errno));
            own_.erase(name);
        }
        write_record();
    }

    fs::path operator/(std::string_view name) const { return options_.path / name; }

    /// Records a file that is about to be made, and returns its path.
    fs::path claim(const std::string& name) {
        if (!own_.contains(name)) {
            if (exists(name))
                cannot("write", *this / name, EEXIST);  // it came while the run went on
            own_.insert(name);
            changed_ = true;
            if (!exists(record_name)) write_record();
            std::ofstream record{*this / record_name, std::ios::app};
            if (!(record << name << '\n').flush()) cannot("write", *this / record_name, errno);
        }
        return *this / name;
    }

    /// Writes a whole file, which appears only when it is complete.
    void write(const std::string& name, const Fill& fill) {
        claim(draft_of(name).string());
        replace_file(*this / name, [&](std::ostream& out) {
            fill(out);
            out.flush();
            claim(name);
        });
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
    static constexpr std::string_view record_opening =
        "# The files that padi wrote here, and may replace. Format 1.";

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

    /// Only a name that is in the folder now counts, so no line can lead out of it.
    void read_record() {
        if (!exists(record_name)) {
            for (const std::string& name : unrecorded_files(options_.path)) own_.insert(name);
            return;
        }
        std::ifstream record{*this / record_name};
        std::string line;
        if (!std::getline(record, line) || line != record_opening) {
            refuse_folder(record_name,
                          " in it is damaged or of a later padi; choose another folder");
        }
        std::set<std::string> listed;
        while (std::getline(record, line)) listed.insert(line);
        for (const auto& entry : fs::directory_iterator{options_.path}) {
            const std::string name = entry.path().filename().string();
            if (listed.contains(name) && fs::is_regular_file(entry.symlink_status()))
                own_.insert(name);
        }
    }

    void write_record() {
        replace_file(*this / record_name, [&](std::ostream& out) {
            out << record_opening << '\n';
            for (const std::string& name : own_) out << name << '\n';
        });
    }

    FolderOptions options_;
    Wording wording_;
    Paths inputs_;
    std::optional<Descriptor> lock_;
    std::set<std::string, std::less<>> own_;
    bool changed_ = false;
};

}  // namespace padi::scenarios
