#pragma once

#include "invocation.hpp"
#include "scenario/scenario.hpp"

#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

// Every failure to write throws std::system_error, with the file's name and the cause.
namespace padi::cli {

/// Whether two paths, which need not exist yet, lead to one file or folder. False if one is empty.
bool same_place(const std::filesystem::path& one, const std::filesystem::path& other);

/// An open file or folder, which is closed with its owner.
class Descriptor {
public:
    explicit Descriptor(int number) : number_{number} {}
    Descriptor(Descriptor&& other) noexcept;
    Descriptor& operator=(Descriptor&& other) noexcept;
    ~Descriptor();

    int number() const { return number_; }

private:
    int number_;
};

/// A file that grows as a run goes. Nothing is buffered, so give it whole lines: a killed run
/// then leaves a valid table. A write that fails is taken back.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path path);

    /// `ending` follows the text until the next write replaces it, for a format that needs one.
    void write(std::string_view text, std::string_view ending = {});

private:
    std::filesystem::path path_;
    Descriptor file_;
    std::int64_t size_ = 0;  // without the ending
    std::string ending_;
};

/// The folder that --out names. Open it after every other check of the input, so that a refused
/// command leaves an earlier run alone.
class OutputFolder {
public:
    /// Where an experiment keeps its finished runs.
    static constexpr std::string_view journal = "runs.journal";

    enum class Entry {
        fresh,
        /// A folder with a `journal` is entered as it is, unless forced. It is the journal that
        /// refuses another experiment, so write nothing until it has been opened.
        pick_up,
        /// The folder holds the run that is being resumed, and no day beyond its checkpoint.
        go_on,
    };

    /// Creates the folder. Throws InvalidInput if it cannot be written, if another padi is at work
    /// in it, if one of the command's inputs would be lost, or if it holds results and --force is
    /// off. Otherwise removes every file that has one of padi's names (they are listed in
    /// folder.cpp), but for the rasters and aphid tables up to day `keep_until`.
    OutputFolder(const Invocation& invocation, const Scenario& scenario, Entry entry = Entry::fresh,
                 int keep_until = 0);

    std::filesystem::path operator/(std::string_view name) const;

    /// Starts a file that is written as the run goes.
    OutputFile create(std::string_view name) const { return OutputFile{*this / name}; }

    /// Writes a whole file, which appears only when it is complete.
    void write(std::string_view name, std::string_view text) const;
    void write(std::string_view name, const std::function<void(std::ostream&)>& fill) const;

    /// Writes report.html, and tells the user where it is.
    void publish(std::string_view html) const;

private:
    std::filesystem::path path_;
    Descriptor lock_{-1};
};

}  // namespace padi::cli
