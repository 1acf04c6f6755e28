#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/read_file.hpp>
#include <padi/engine/calendar.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/trap_table.hpp>
#include <padi/parameters.hpp>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi {

/// A trap's samples on a simulation's clock, as `Trap::period` returns them.
struct Catches {
    /// All the trap's samples, even those outside the period, ready for `Immigration::trap`.
    std::vector<TrapCatch> samples;
    /// Sentences to show the user about the missing samples, the long gaps and the ends of the
    /// table that fall in the period.
    std::vector<std::string> notices;
};

/// The catches of a suction trap, by date. Its table may have any of the forms, encodings and dates
/// of a weather table. docs/season.md describes them.
class Trap {
public:
    /// The size of the largest file that `read` accepts, in bytes.
    static constexpr std::size_t max_bytes = 256'000'000;

    /// Makes a trap from `samples` in any order. Throws InvalidInput if there is none, if two have
    /// the same date, or if a count is outside 0 to 10⁹.
    explicit Trap(std::vector<TrapSample> samples) : samples_{std::move(samples)} {
        if (samples_.empty()) throw InvalidInput{"a trap needs at least one sample"};
        std::ranges::stable_sort(samples_, {}, &TrapSample::date);
        const auto twice = std::ranges::adjacent_find(samples_, {}, &TrapSample::date);
        if (twice != samples_.end())
            detail::refuse("the trap has two samples for ", detail::iso_text(twice->date));
        for (const TrapSample& sample : samples_)
            detail::require("a trap's count", sample.count.value_or(0), detail::catches);
    }

    /// Reads a trap's table from a file. Throws InvalidInput, which names the file, if that cannot
    /// be read, is larger than `max_bytes`, or leaves something unclear that `options` do not
    /// settle.
    static Trap read(const std::filesystem::path& path, const TrapOptions& options = {}) {
        return read(path, options, {});
    }

    /// \cond
    /// For padi's fronts: the same, where the file may be one of those `held` in memory.
    static Trap read(const std::filesystem::path& path, const TrapOptions& options,
                     const detail::HeldFiles& held) {
        const std::string bytes = detail::read_file(path, max_bytes, "trap table", held);
        try {
            return parse(bytes, options);
        } catch (const InvalidInput& refusal) {
            detail::refuse(detail::valid_utf8(path.string()), ": ", refusal.what());
        }
    }
    /// \endcond

    /// Reads a trap's table from `bytes`, which are a file's contents. Throws InvalidInput if the
    /// table is faulty, or leaves something unclear that `options` do not settle.
    static Trap parse(std::string_view bytes, const TrapOptions& options = {}) {
        std::vector<std::string> notices;
        Trap trap{detail::weather::read_trap_table(bytes, options, notices)};
        trap.notices_ = std::move(notices);
        return trap;
    }

    /// Returns the samples by rising date. The reference is valid while the trap is.
    const std::vector<TrapSample>& samples() const { return samples_; }

    /// Returns sentences to show the user, which say which columns and which site were read. The
    /// reference is valid while the trap is.
    const std::vector<std::string>& notices() const { return notices_; }

    /// Returns the samples on the clock of a run whose day 0 is `start`, with notices about its
    /// first so many `days`. A missing sample gets a count of 0, so it brings no arrivals.
    Catches period(Date start, int days) const {
        Catches result;
        for (const TrapSample& sample : samples_)
            result.samples.push_back(
                {detail::days_between(start, sample.date), sample.count.value_or(0)});
        std::vector<int> lengths(samples_.size());
        std::vector<std::size_t> within;
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            lengths[i] = detail::days_covered(result.samples, i);
            const int last = result.samples[i].day;
            if (last >= 0 && last - lengths[i] + 1 < days) within.push_back(i);
        }
        notice_missing(within, result.notices);
        notice_gaps(within, lengths, result.notices);
        const int first = result.samples.front().day - lengths.front() + 1;
        if (first > 14 && first < days)
            result.notices.push_back(
                detail::join("the trap's table starts ", first,
                             " days into the season, so no aphid arrives before ",
                             detail::iso_text(start + std::chrono::days{first})));
        if (const TrapCatch last = result.samples.back();
            last.count > 0 && last.day >= 0 && last.day + lengths.back() < days)
            result.notices.push_back(
                detail::join("the trap's table ends on ", detail::iso_text(samples_.back().date),
                             " with ", last.count, " caught, and no aphid arrives after that"));
        return result;
    }

private:
    void notice_missing(std::vector<std::size_t> within, std::vector<std::string>& notices) const {
        std::erase_if(within, [&](std::size_t i) { return samples_[i].count.has_value(); });
        if (within.empty()) return;
        notices.push_back(detail::join(
            "the trap's sample of ", detail::iso_text(samples_[within.front()].date),
            within.size() > 1 ? detail::join(" and ", within.size() - 1, " more are") : " is",
            " missing, so no aphid arrives on the days that ",
            within.size() > 1 ? "they cover" : "it covers"));
    }

    /// A gap is long if a sample was skipped in it, or if it is over a fortnight.
    void notice_gaps(std::vector<std::size_t> within, const std::vector<int>& lengths,
                     std::vector<std::string>& notices) const {
        std::vector<int> sorted = lengths;
        std::ranges::sort(sorted);
        const int longest_usual = std::min(2 * sorted[(sorted.size() - 1) / 2] - 1, 14);
        std::erase_if(within, [&](std::size_t i) { return lengths[i] <= longest_usual; });
        if (within.empty()) return;
        const std::size_t worst =
            std::ranges::max(within, {}, [&](std::size_t i) { return lengths[i]; });
        notices.push_back(detail::join(
            "the trap's table has a gap of ", lengths[worst], " days up to ",
            detail::iso_text(samples_[worst].date), ", over which that date's count is spread",
            within.size() > 1 ? detail::join(", and ", within.size() - 1, " more in the season")
                              : ""));
    }

    std::vector<TrapSample> samples_;
    std::vector<std::string> notices_;
};

}  // namespace padi
