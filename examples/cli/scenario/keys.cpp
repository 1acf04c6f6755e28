#include "keys.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace padi::cli {
namespace {

/// Levenshtein's: the letters to add, drop or change.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t changed = diagonal + (letter != b[j - 1]);
            diagonal = row[j];
            row[j] = std::min({changed, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

std::string_view last_part(std::string_view key) {
    return key.substr(key.rfind('.') + 1);
}

std::optional<std::string_view> overruled_weather(const Scenario& scenario, std::string_view key) {
    const bool file = scenario.reads_weather();
    const bool curve =
        scenario.model == "seabass" && !file && !scenario.given("weather.temperature");
    if (key == "weather.temperature") {
        if (file || curve) return "weather.file";
    } else if (key.starts_with("weather.") || (key == "season.start" && curve)) {
        if (!file) return "weather.temperature";
    } else if (key == "seabass.mean" || key == "seabass.amplitude" ||
               key == "seabass.warmest_day") {
        if (!curve) return file ? "weather.file" : "weather.temperature";
    }
    return std::nullopt;
}

}  // namespace

bool in_model(const Scenario& scenario, std::string_view key) {
    const bool shared = key == "model" || key == "title" || key == "seed" || key == "replicate" ||
                        key == "season.start" || key.starts_with("weather.");
    return shared || key.starts_with("seabass.") == (scenario.model == "seabass");
}

std::optional<std::string_view> overruled_by(const Scenario& scenario, std::string_view key) {
    if (!in_model(scenario, key)) return "model";
    const bool neighbour = scenario.kernel == "neighbour";
    if (key == "dispersal.along" || key == "dispersal.across" || key == "dispersal.diagonal") {
        if (!neighbour) return "dispersal.kernel";
    } else if (key == "dispersal.scale" || key.starts_with("dispersal.wind_")) {
        if (neighbour || scenario.kernel == "uniform") return "dispersal.kernel";
    }
    return overruled_weather(scenario, key);
}

void refuse_unknown_key(const Scenario& scenario, std::string_view key) {
    key = key.substr(0, 200);
    if (key.starts_with("spray.")) {
        const std::size_t sprays = scenario.sprays.size();
        detail::refuse("unknown key ", key,
                       ": sprays are set together, as spray=[{day=85, kill=0.9}]. ",
                       "On the command line, spray.N.day, spray.N.kill and spray.N.days then name "
                       "the N-th, from 1, and this scenario has ",
                       sprays, sprays == 1 ? " spray" : " sprays");
    }
    std::string_view nearest;
    std::size_t least = std::string_view::npos;
    for_each_scenario_key(scenario, [&](const Key& known, const auto&) {
        // The right name in the wrong table is nearly right.
        const std::size_t distance =
            std::min(edit_distance(key, known.name),
                     2 + 2 * edit_distance(last_part(key), last_part(known.name)));
        if (distance < least) {
            least = distance;
            nearest = known.name;
        }
    });
    throw InvalidInput{detail::join("unknown key ", key, ": the nearest known one is ", nearest)};
}

}  // namespace padi::cli
