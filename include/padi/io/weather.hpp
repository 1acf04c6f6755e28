#pragma once

#include <padi/detail/key.hpp>
#include <padi/detail/read_file.hpp>
#include <padi/detail/text.hpp>
#include <padi/error.hpp>
#include <padi/io/date.hpp>
#include <padi/io/detail/weather/options.hpp>
#include <padi/io/detail/weather/reader.hpp>
#include <padi/io/detail/weather/series.hpp>

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace padi {

/// The daily mean air temperatures in a weather table, as its publisher serves it or as a
/// spreadsheet saves it. Whatever is unclear is refused, with an InvalidInput that names the
/// setting to use. See docs/weather.md.
class Weather {
public:
    static constexpr std::size_t max_bytes = 256'000'000;

    static Weather read(const std::filesystem::path& path, const WeatherOptions& options = {}) {
        return {detail::read_file(path, max_bytes, "weather file"), options, path.string() + ": "};
    }

    /// `bytes` are a file's contents, in any of the encodings that `read` accepts.
    static Weather parse(std::string_view bytes, const WeatherOptions& options = {}) {
        return {bytes, options, ""};
    }

    /// The first and the last day that have a temperature.
    Date first_day() const { return series_.first_day(); }
    Date last_day() const { return series_.last_day(); }

    /// Refuses a period in which a day has no sound value, unless `fill_gaps` bridges it.
    Temperatures period(Date start, int days) const {
        try {
            if (days < 0) throw InvalidInput{detail::join("a period cannot last ", days, " days")};
            return series_.period(start, days, fill_gaps_);
        } catch (const InvalidInput& refusal) {
            throw InvalidInput{source_ + refusal.what()};
        }
    }

private:
    Weather(std::string_view bytes, const WeatherOptions& options, std::string source)
        : source_{std::move(source)},
          series_{read_series(bytes, options, source_)},
          fill_gaps_{options.fill_gaps} {}

    static detail::weather::Series read_series(std::string_view bytes,
                                               const WeatherOptions& options,
                                               const std::string& source) {
        detail::for_each_key(options, detail::require_in_range);
        try {
            if (bytes.size() > max_bytes) {
                throw InvalidInput{"the weather is larger than the limit of " +
                                   detail::size_text(max_bytes)};
            }
            return detail::weather::read_series(bytes, options);
        } catch (const InvalidInput& refusal) {
            throw InvalidInput{source + refusal.what()};
        }
    }

    std::string source_;  // starts each message
    detail::weather::Series series_;
    int fill_gaps_;
};

}  // namespace padi
