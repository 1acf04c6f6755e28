// A libFuzzer target. Any bytes are either refused with InvalidInput, or give possible
// temperatures.

#include <padi/io/weather.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include <type_traits>

namespace {

void require(bool condition) {
    if (!condition) std::abort();
}

/// Lines at the top such as "weather.unit=F" are settings, so that those are fuzzed too.
padi::WeatherOptions consume_options(std::string_view& bytes) {
    padi::WeatherOptions options;
    padi::detail::for_each_key(options,
                               [&bytes]<class Value>(const padi::detail::Key& key, Value& value) {
                                   if (!bytes.starts_with(std::string{key.name} + '=')) return;
                                   bytes.remove_prefix(key.name.size() + 1);
                                   const std::string_view text = bytes.substr(0, bytes.find('\n'));
                                   bytes.remove_prefix(std::min(text.size() + 1, bytes.size()));
                                   if constexpr (std::is_same_v<Value, int>) {
                                       value = static_cast<int>(text.size());
                                   } else {
                                       value = text;
                                   }
                               });
    return options;
}

/// A form feed parts the bytes into two files.
void check_joined(std::string_view first, std::string_view second,
                  const padi::WeatherOptions& options) {
    using padi::detail::weather::read_one_of_several;
    const auto series = padi::detail::weather::join_files(
        {read_one_of_several(first, options, 0), read_one_of_several(second, options, 1)});
    for (const double value : series.period(series.first_day(), 2, options.fill_gaps).celsius) {
        require(value > -90.001 && value < 60.001);
    }
}

void check(std::string_view bytes) {
    const std::string text = padi::detail::decode(bytes);
    require(padi::detail::from_bytes(text) == text);  // so it is valid UTF-8
    require(text.find('\r') == std::string::npos);
    require(padi::detail::valid_utf8(text) == text);

    const padi::WeatherOptions options = consume_options(bytes);
    if (const std::size_t cut = bytes.find('\f'); cut != std::string_view::npos) {
        return check_joined(bytes.substr(0, cut), bytes.substr(cut + 1), options);
    }
    const auto weather = padi::Weather::parse(bytes, options);
    const int span = padi::detail::days_between(weather.first_day(), weather.last_day()) + 1;
    require(span > 0);
    try {
        weather.period(weather.first_day(), 1);
        weather.period(weather.last_day(), 1);
    } catch (const padi::InvalidInput&) {
        std::abort();
    }
    const int days = std::min(span, 400);
    const auto celsius = weather.period(weather.first_day(), days).celsius;
    require(std::ssize(celsius) == days);
    for (const double value : celsius) require(value > -90.001 && value < 60.001);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        check({reinterpret_cast<const char*>(data), size});
    } catch (const padi::InvalidInput& refusal) {
        require(*refusal.what() != '\0');
    }
    return 0;
}
