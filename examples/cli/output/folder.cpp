#include "folder.hpp"

#include "console.hpp"
#include "scenario/write.hpp"

#include <padi/detail/key.hpp>
#include <padi/error.hpp>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <set>
#include <system_error>
#include <utility>

namespace padi::cli {
namespace {

/// Every name that padi writes in a folder. # stands for a day's number.
constexpr auto result_names = std::to_array<std::string_view>({
    "daily.csv",
    "timing.csv",
    "infections.csv.gz",
    "summary.csv",
    "replicates.csv",
    "indices.csv",
    "runs.csv",
    "compare.csv",
    "burdens.csv",
    "run.toml",
    "report.html",
    OutputFolder::journal,
    "aphids_#.csv",
    "plants_#.npy",
    "plants_#.asc",
    "plants_incubating_#.npy",
    "plants_incubating_#.asc",
    "plants_infected_#.npy",
    "plants_infected_#.asc",
    "aphids_healthy_#.npy",
    "aphids_healthy_#.asc",
    "aphids_carriers_#.npy",
    "aphids_carriers_#.asc",
});
constexpr std::string_view draft_suffix = ".part";

bool is_result(std::string name) {
    constexpr std::string_view digits = "0123456789";
    if (name.find('#') != std::string::npos) return false;
    if (name.ends_with(draft_suffix)) name.resize(name.size() - draft_suffix.size());
    if (const std::size_t day = name.find_first_of(digits); day != std::string::npos) {
        name.replace(day, name.find_first_not_of(digits, day) - day, "#");
    }
    return std::count(result_names.begin(), result_names.end(), name) > 0;
}

/// The day of a raster or an aphid table. For other results, later than any.
long day_in(const std::string& name) {
    const std::size_t digit = name.find_first_of("0123456789");
    return digit == std::string::npos ? std::numeric_limits<long>::max()
                                      : std::strtol(&name[digit], nullptr, 10);
}

/// With links followed, and no separator at its end.
std::filesystem::path real_path(const std::filesystem::path& path) {
    std::error_code unknown;
    const auto real = std::filesystem::weakly_canonical(std::filesystem::absolute(path), unknown);
    return real.has_filename() ? real : real.parent_path();
}

/// Refuses a command whose own files lie in the folder under the name of a result.
void spare_inputs(const Invocation& invocation, const Scenario& scenario) {
    std::string first_line;
    if (invocation.file.filename() == "run.toml")
        std::getline(std::ifstream{invocation.file}, first_line);
    const bool own = first_line.starts_with(run_toml_opening);  // it will be written again
    for (const std::filesystem::path& input :
         {own ? "" : invocation.file, scenario.weather_file, invocation.checkpoint}) {
        if (input.empty()) continue;
        const std::string name = real_path(input).filename().string();
        if (is_result(name) && same_place(invocation.out / name, input)) {
            detail::refuse("--out ", invocation.out.string(), ": padi writes a file called ", name,
                           " there, and yours would be lost; choose another folder or name");
        }
    }
}

[[noreturn]] void cannot_write(const std::filesystem::path& path, int cause) {
    throw std::system_error{cause == 0 ? EIO : cause, std::generic_category(),
                            "cannot write " + path.string()};
}

bool write_at(const Descriptor& file, std::int64_t offset, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = pwrite(file.number(), bytes.data(), bytes.size(), offset);
        if (written < 0 && errno == EINTR) continue;
        if (written <= 0) return false;
        bytes.remove_prefix(static_cast<std::size_t>(written));
        offset += written;
    }
    return true;
}

}  // namespace

bool same_place(const std::filesystem::path& one, const std::filesystem::path& other) {
    if (one.empty() || other.empty()) return false;
    const std::filesystem::path real = real_path(one);
    return !real.empty() && real == real_path(other);
}

Descriptor::Descriptor(Descriptor&& other) noexcept : number_{std::exchange(other.number_, -1)} {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
}

Descriptor::~Descriptor() {
    if (number_ >= 0) close(number_);
}

OutputFile::OutputFile(std::filesystem::path path)
    : path_{std::move(path)},
      file_{open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)} {
    if (file_.number() < 0) cannot_write(path_, errno);
}

void OutputFile::write(std::string_view text, std::string_view ending) {
    if (!write_at(file_, size_, detail::join(text, ending))) {
        const int cause = errno;
        if (ftruncate(file_.number(), size_) == 0) write_at(file_, size_, ending_);
        cannot_write(path_, cause);
    }
    size_ += std::ssize(text);
    ending_ = ending;
}

OutputFolder::OutputFolder(const Invocation& invocation, const Scenario& scenario, Entry entry,
                           int keep_until)
    : path_{invocation.out} {
    const bool force = invocation.force;
    const auto refuse = [&](const auto&... cause) {
        throw InvalidInput{detail::join("--out ", path_.string(), ": ", cause...)};
    };
    std::error_code error;
    if (std::filesystem::exists(path_, error) && !std::filesystem::is_directory(path_, error)) {
        refuse("it is not a folder");
    }
    spare_inputs(invocation, scenario);
    std::filesystem::create_directories(path_, error);
    if (error) refuse("cannot create it: ", error.message());
    if (access(path_.c_str(), R_OK | W_OK | X_OK) != 0) {
        refuse("cannot write in it: ", std::generic_category().message(errno));
    }
    // Not every file system has locks; only one that is held stops a run.
    lock_ = Descriptor{open(path_.c_str(), O_RDONLY | O_CLOEXEC)};
    if (flock(lock_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        refuse("another padi is writing there");
    }
    if (entry == Entry::pick_up && !force && std::filesystem::exists(path_ / journal)) return;

    std::set<std::string> results;
    for (const auto& file : std::filesystem::directory_iterator{path_}) {
        const std::string name = file.path().filename().string();
        if (!is_result(name) || day_in(name) <= keep_until) continue;
        if (file.is_directory(error)) refuse(name, " in it is a folder, where padi writes a file");
        results.insert(name);
    }
    if (!results.empty() && !force && entry != Entry::go_on) {
        refuse("it holds an earlier run's results (", *results.begin(),
               "); choose another folder, or replace them with --force");
    }
    for (const std::string& name : results) {
        std::filesystem::remove(path_ / name, error);
        if (error) refuse("cannot remove ", name, ": ", error.message());
    }
}

std::filesystem::path OutputFolder::operator/(std::string_view name) const {
    return path_ / name;
}

void OutputFolder::publish(std::string_view html) const {
    write("report.html", html);
    say("the report is " + (*this / "report.html").string());
}

void OutputFolder::write(std::string_view name, std::string_view text) const {
    write(name, [text](std::ostream& out) { out << text; });
}

void OutputFolder::write(std::string_view name,
                         const std::function<void(std::ostream&)>& fill) const {
    const std::filesystem::path draft = *this / detail::join(name, draft_suffix);
    try {
        errno = 0;
        std::ofstream out;
        out.exceptions(std::ios::failbit | std::ios::badbit);
        out.open(draft, std::ios::binary);
        fill(out);
        out.close();
        if (rename(draft.c_str(), (*this / name).c_str()) != 0) cannot_write(*this / name, errno);
    } catch (const std::ios_base::failure&) {
        const int cause = errno;
        unlink(draft.c_str());
        cannot_write(*this / name, cause);
    } catch (...) {
        unlink(draft.c_str());
        throw;
    }
}

}  // namespace padi::cli
