#pragma once

#include <padi/experiment/contrast.hpp>
#include <padi/runner/choices.hpp>
#include <padi/runner/replicates.hpp>
#include <padi/scenario/years.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// From FIRST:LAST, or one year. Empty text gives none.
inline std::vector<double> parse_years(std::string_view text, const Wording& wording) {
    if (text.empty()) return {};
    const std::size_t colon = text.find(':');
    const int first = parse_number<int>(text.substr(0, colon)).value_or(0);
    const int last = colon == std::string_view::npos
                         ? first
                         : parse_number<int>(text.substr(colon + 1)).value_or(0);
    if (first < 1000 || last < first || last > 9980 || last - first >= 1000) {
        refuse(wording.option("years"), " = ", text,
               " is not of the form FIRST:LAST, as in 2015:2024, with at most 1,000 years");
    }
    std::vector<double> years;
    for (int year = first; year <= last; ++year) years.push_back(year);
    return years;
}

/// Every combination of some keys' values in every year, as a contrast's model. Its values are the
/// combination's number and the year.
class ContrastStudy {
public:
    /// `years` is FIRST:LAST, or empty. Throws InvalidInput.
    ContrastStudy(const Scenario& scenario, RunOptions options, int cores, std::vector<Across> keys,
                  std::string_view years, std::string_view output,
                  std::optional<std::size_t> replicates)
        : keys_{std::move(keys)},
          combinations_{combinations_of(scenario, keys_)},
          runs_{std::move(options), cores} {
        const Wording& words = scenario.settings().wording;
        plan_.years = parse_years(years, words);
        detail::require("the number of combinations times years",
                        combinations_.size() * plan_.years.size(), {0, 1e4});
        for (const Across& across : keys_) require_some_effect(combinations_, across.key);
        for (const Combination& combination : combinations_) add(combination);

        const Plan& first = *sets_.front().plan;
        reference_ = prepared(first, runs_.run_options());
        const bool stochastic = std::ranges::any_of(sets_, [](const PlannedSet& set) {
            return model_of(*set.plan).is_stochastic(*set.plan);
        });
        plan_.seed = first.parameters().seed;
        plan_.replicates = replicates.value_or(stochastic ? plan_.replicates : 1);
        plan_.column = reference_.place_of(output, words.option("output"));
        runs_.set_aside(
            32.0 * static_cast<double>(sets_.size()) * static_cast<double>(plan_.replicates),
            fewer_runs(words.option("replicates")));
        notice_unlike_seasons();
    }

    const experiment::ContrastPlan& plan() const { return plan_; }
    const std::vector<Across>& keys() const { return keys_; }
    const std::vector<Combination>& combinations() const { return combinations_; }
    std::string_view output() const { return reference_.kept()[plan_.column]; }

    /// The first combination's run in the first year, without rows.
    const Results& reference() const { return reference_; }

    const std::vector<std::string>& notices() const { return notices_; }
    experiment::Options options() const { return runs_.options(fingerprint_); }

    /// The files that any of the runs read.
    const Paths& inputs() const { return inputs_; }

    /// "KEY = VALUE, KEY = VALUE".
    std::string name_of(std::size_t combination) const {
        std::vector<std::string> parts;
        for (const std::string& value : combinations_[combination].values)
            parts.push_back(join(keys_[parts.size()].key, " = ", value));
        return detail::comma_list(parts);
    }

    std::uint64_t memory(std::span<const double> values) const {
        return runs_.memory(set_at(values));
    }

    experiment::Table operator()(const experiment::Run& run) const {
        return runs_.table(set_at(run.values), run, plan_.column + 1);
    }

private:
    const PlannedSet& set_at(std::span<const double> values) const {
        const auto years = static_cast<double>(plan_.years.size());
        return sets_[static_cast<std::size_t>(
            years == 0 ? values[0] : values[0] * years + values[1] - plan_.years.front())];
    }

    /// Each file is read once for all combinations that read it alike.
    const std::optional<Weather>& weather_for(const Settings& settings) {
        std::string key = settings.reads_weather() ? toml_of(settings.weather_files) : "";
        for (const auto& [name, value] : reader_settings(settings))
            key += join("\n", name, "=", value);
        if (!weather_.contains(key)) weather_.emplace(key, read_weather(settings));
        return weather_.at(key);
    }

    /// The year that the scenario's dates are of. The first combination with any decides for all.
    int dated_year() const {
        for (const Combination& combination : combinations_) {
            if (const auto year = own_year(combination.scenario.settings())) return *year;
        }
        return typical_year;
    }

    void add(const Combination& combination) {
        const std::size_t number = plan_.choices.size();
        plan_.choices.push_back({static_cast<double>(number)});
        Settings settings = without_replicate(settings_among(combination, combinations_));
        // A key that is idle in some combinations is no slip.
        for (const Across& across : keys_) settings.varied.insert(across.key);
        const std::optional<Weather>& weather = weather_for(settings);
        read_trap(settings);
        read_outlines(settings);
        for (const auto& file : settings.data_files()) inputs_.push_back(file);
        if (plan_.years.empty()) return add_set(settings, weather, name_of(number));

        if (plan_.years.size() > 1 && !weather)
            add_notice("every year has the same weather; ", settings.wording.name("weather.file"),
                       " gives each its own");
        if (plan_.years.size() > 1 && single_flight(settings))
            add_notice("the trap's table holds one year, so every year has that flight");
        for (const double year : plan_.years) {
            add_set(moved_to_year(settings, dated_year(), static_cast<int>(year)), weather,
                    join(name_of(number), " in ", year));
        }
    }

    void add_set(const Settings& settings, const std::optional<Weather>& weather,
                 const std::string& name) {
        try {
            sets_.push_back(runs_.planned(make_plan(settings, weather)));
        } catch (const InvalidInput& refusal) {
            // Shorter seasons would answer another question, so they are no remedy here.
            const std::string_view cause = refusal.what();
            if (plan_.years.size() > 1 &&
                cause.ends_with(join("would fit (", clock_of(settings).steps_key, ")"))) {
                refuse("with ", name, ": ", cause.substr(0, cause.rfind(';')),
                       ". Leave that year out of ", settings.wording.option("years"),
                       ", or give more weather");
            }
            refuse("with ", name, ": ", cause);
        }
        const Plan& plan = *sets_.back().plan;
        for (const std::string& notice : plan.notices) {
            const bool routine = std::ranges::count(plan.season.routine_notices, notice) > 0;
            const bool is_first = sets_.size() == 1;
            if (seen_.insert(notice).second && (is_first || !routine))
                notices_.push_back(is_first ? notice : join("with ", name, ", ", notice));
        }
        Settings whole = plan.standalone();
        whole.title.clear();
        whole.weather_files.clear();
        whole.trap_file.clear();
        fingerprint_ += join(detail::checksum(run_toml(whole, "", "")), "\n");
    }

    void add_notice(const auto&... parts) {
        if (seen_.insert(join(parts...)).second) notices_.push_back(join(parts...));
    }

    void notice_unlike_seasons() {
        const auto last_day = [](const PlannedSet& set) {
            const Season& season = set.plan->season;
            return season.day_text(season.days() - 1);
        };
        const std::size_t years = std::max<std::size_t>(plan_.years.size(), 1);
        for (std::size_t set = years; set < sets_.size(); set += years) {
            const Season& season = sets_[set].plan->season;
            const Season& first = sets_[0].plan->season;
            if (last_day(sets_[set]) == last_day(sets_[0]) ||
                (season.first_date &&
                 season.date_text(season.days()) == first.date_text(first.days())))
                continue;
            return add_notice("the choices end on different days, such as ", last_day(sets_[0]),
                              " and ", last_day(sets_[set]),
                              ", and each is taken on its own last day");
        }
    }

    std::vector<Across> keys_;
    std::vector<Combination> combinations_;
    Replicates runs_;
    experiment::ContrastPlan plan_;
    std::map<std::string, std::optional<Weather>> weather_;
    std::vector<PlannedSet> sets_;  // by combination, then by year
    Results reference_;
    Paths inputs_;
    std::set<std::string> seen_;  // the notices, without their combinations
    std::vector<std::string> notices_;
    std::string fingerprint_;
};

/// A user's values as cells. A spreadsheet would take text such as =A1 for a formula.
inline std::vector<std::string> cells_of(const Combination& combination) {
    std::vector<std::string> cells;
    for (const std::string& value : combination.values) {
        const bool formula = value.find_first_of("=+-@") == 0 && !detail::weather::is_number(value);
        cells.push_back(detail::quoted_cell((formula ? "'" : "") + detail::valid_utf8(value)));
    }
    return cells;
}

inline std::vector<std::string> key_names(const ContrastStudy& study) {
    std::vector<std::string> names(study.keys().size());
    std::ranges::transform(study.keys(), names.begin(), &Across::key);
    return names;
}

inline void put_choices(detail::TextWriter& out, const ContrastStudy& study,
                        const experiment::Contrast& contrast) {
    out.row(key_names(study), "mean", "ci_low", "ci_high", "difference", "difference_low",
            "difference_high");
    auto combination = study.combinations().begin();
    for (const experiment::Choice& choice : contrast.choices) {
        const auto [mean, low, high] = choice.mean;
        const auto [difference, least, most] = choice.difference;
        out.row(cells_of(*combination++), mean, low, high, difference, least, most);
    }
}

inline void put_runs(detail::TextWriter& out, const ContrastStudy& study,
                     const experiment::Contrast& contrast) {
    const experiment::ContrastPlan& plan = study.plan();
    out.row(key_names(study), "year", "replicate", study.output());
    auto combination = study.combinations().begin();
    for (const experiment::Choice& choice : contrast.choices) {
        const std::vector<std::string> cells = cells_of(*combination++);
        for (std::size_t run = 0; run < choice.outputs.size(); ++run) {
            out.row(cells, plan.years.empty() ? "" : join(plan.years[run / plan.replicates]),
                    run % plan.replicates, choice.outputs[run]);
        }
    }
}

}  // namespace padi::scenarios
