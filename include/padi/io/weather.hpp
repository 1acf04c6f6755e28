#pragma once

#include <padi/detail/decode.hpp>
#include <padi/detail/key.hpp>
#include <padi/detail/read_file.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/join_files.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/detail/weather/series.hpp>

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace padi {

/// The daily mean air temperatures of a weather table, as its publisher serves it or as a
/// spreadsheet saves it. Whatever is unclear is refused, with an InvalidInput that names the
/// setting to use. docs/weather.md describes the forms that are read.
class Weather {
public:
    /// The size of the largest file that is accepted, in bytes.
    static constexpr std::size_t max_bytes = 256'000'000;

    /// Reads a weather file. Throws InvalidInput, which names the file, if that cannot be read, is
    /// larger than `max_bytes`, or leaves something unclear that `options` do not settle.
    static Weather read(const std::filesystem::path& path, const WeatherOptions& options = {}) {
        return read_joined({path}, options);
    }

    /// Reads several files as one, such as a file for each year, or one of minima and one of
    /// maxima. The `options` apply to each, and the files may overlap. It throws as `read` does,
    /// and also throws InvalidInput if `paths` is empty or two files differ about a day.
    static Weather read_joined(const std::vector<std::filesystem::path>& paths,
                               const WeatherOptions& options = {}) {
        return read_joined(paths, options, {});
    }

    /// \cond
    /// For padi's fronts: the same, with some of the files `held` in memory.
    static Weather read_joined(const std::vector<std::filesystem::path>& paths,
                               const WeatherOptions& options, const detail::HeldFiles& held) {
        if (paths.empty()) throw InvalidInput{"the list of weather files is empty"};
        detail::for_each_key(options, detail::require_in_range);
        const bool alone = paths.size() == 1;
        Files files;
        for (const auto& path : paths) {
            const std::string bytes = detail::read_file(path, max_bytes, "weather file", held);
            const std::string name = detail::valid_utf8(path.string());
            files.push_back(with_prefix(name + ": ", [&] {
                return alone ? detail::weather::read_rows(bytes, options, true)
                             : detail::weather::read_one_of_several(bytes, options, files.size());
            }));
            files.back().source.name = name;
        }
        std::string prefix = alone ? files.front().source.name + ": " : "";
        return {std::move(files), std::move(prefix), options};
    }
    /// \endcond

    /// Does as `read` for a file whose contents are in `bytes`, and throws as it does.
    static Weather parse(std::string_view bytes, const WeatherOptions& options = {}) {
        detail::for_each_key(options, detail::require_in_range);
        if (bytes.size() > max_bytes) {
            throw InvalidInput{"the weather is larger than the limit of " +
                               detail::size_text(max_bytes)};
        }
        Files files;
        files.push_back(detail::weather::read_rows(bytes, options, true));
        return {std::move(files), "", options};
    }

    /// Returns the first day that has a temperature.
    Date first_day() const { return series_.first_day(); }

    /// Returns the last day that has a temperature.
    Date last_day() const { return series_.last_day(); }

    /// Returns the temperatures of so many `days` from `start` on. Throws InvalidInput if `days` is
    /// negative, or if a day has no sound value and `WeatherOptions::fill_gaps` does not bridge it.
    Temperatures period(Date start, int days) const {
        return with_prefix(prefix_, [&] {
            if (days < 0) throw InvalidInput{detail::join("a period cannot last ", days, " days")};
            return series_.period(start, days, fill_gaps_);
        });
    }

private:
    using Files = std::vector<detail::weather::Rows>;

    Weather(Files files, std::string prefix, const WeatherOptions& options)
        : prefix_{std::move(prefix)},
          series_{
              with_prefix(prefix_, [&] { return detail::weather::join_files(std::move(files)); })},
          fill_gaps_{options.fill_gaps} {}

    template <class Action>
    static std::invoke_result_t<Action> with_prefix(const std::string& prefix, Action action) {
        try {
            return action();
        } catch (const InvalidInput& refusal) {
            throw InvalidInput{prefix + refusal.what()};
        }
    }

    std::string prefix_;  // names a lone file at the start of each message
    detail::weather::Series series_;
    int fill_gaps_;
};

}  // namespace padi
