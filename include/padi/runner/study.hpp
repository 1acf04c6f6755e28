#pragma once

#include <padi/experiment/model.hpp>
#include <padi/experiment/options.hpp>
#include <padi/runner/factors.hpp>
#include <padi/runner/replicates.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// A scenario and the keys to vary in it, as an experiment's model.
class Study {
public:
    /// Reads the weather, once for all runs. Each of `vary` is KEY or KEY=LOW:HIGH. The memory of
    /// the `options` is for all runs side by side, on the machine's `cores`. If the results are
    /// read `by_day`, the start always has an effect. Throws InvalidInput.
    Study(const Scenario& scenario, RunOptions options, int cores,
          const std::vector<std::string>& vary = {}, experiment::Method method = {},
          bool by_day = false)
        : given_{without_replicate(scenario.settings())},
          base_{given_},
          runs_{std::move(options), cores} {
        refuse_contradictions(scenario.settings());
        for (const std::string& text : vary) add_factor(factor_of(base_, text, method));
        for (const experiment::Factor& factor : factors_)
            require_effect(base_, known_key(base_, factor.name), by_day);
        weather_ = read_weather(base_);
        read_trap(base_);
        read_outlines(base_);
        reference_ = prepared(make_plan(base_, weather_), runs_.run_options());
        notices_ = reference_.notices();
        cover_all_seasons(method);
        notice_ends_of_ranges(method);
    }

    const std::vector<experiment::Factor>& factors() const { return factors_; }

    /// The run before any key is varied, without rows. A key that had no value has its low end.
    const Results& reference() const { return reference_; }
    const Plan& plan() const { return *reference_.plan; }

    /// The reference's notices, and those that only the end of a factor's range brings.
    const std::vector<std::string>& notices() const { return notices_; }

    /// The reference without the values that only a range gave, for a run.toml.
    Settings as_given() const {
        Settings whole = recorded();
        if (weather_) whole.temperature = weather_from_reference_;
        whole.weather_files.clear();
        for (const experiment::Factor& factor : factors_) {
            if (number_in(given_, known_key(given_, factor.name))) continue;
            known_key(whole, factor.name).visit([]([[maybe_unused]] auto& value) {
                if constexpr (requires { value.reset(); }) value.reset();
            });
        }
        return whole;
    }

    /// Whether some runs start before the reference's first temperature, which a run.toml lacks.
    bool needs_weather_file() const { return weather_ && moves_calendar(); }

    /// The place of a column in the runs' tables. If they lack it, they get all that a run keeps.
    std::size_t output_column(std::string_view name) {
        const std::size_t place = reference_.place_of(name, base_.wording.option("output"));
        if (place < reference_.columns().size()) return place;
        reference_.shows_all = true;
        reference_ = prepared(std::move(reference_), runs_.run_options());
        fingerprint_ += "with all columns\n";
        return place;
    }

    /// Takes the results' memory from that of the runs. If there is too little, it throws
    /// InvalidInput with the `remedy`.
    void set_aside_for_results(double bytes, std::string_view remedy) {
        runs_.set_aside(bytes, remedy);
    }

    /// With the threads, the memory and the fingerprint.
    experiment::Options options() const { return runs_.options(fingerprint_); }

    void check(std::span<const double> values) const { set_at(values); }

    std::uint64_t memory(std::span<const double> values) const {
        return runs_.memory(set_at(values));
    }

    experiment::Table operator()(const experiment::Run& run) const {
        return runs_.table(set_at(run.values), run, reference_.columns().size());
    }

    const Replicates& runs() const { return runs_; }

    /// The user's scenario with these values, as if they had been given.
    Settings given_at(std::span<const double> values) const {
        Settings scenario = given_;
        for (const experiment::Factor& factor : factors_)
            scenario.sources[std::string{key_in_file(factor.name)}] = Source::caller;
        return with_values(std::move(scenario), values);
    }

    Plan plan_at(std::span<const double> values) const {
        return make_plan(with_values(base_, values), weather_);
    }

private:
    bool moves_calendar() const {
        return std::ranges::any_of(
            std::array{"season.start", "season.end", "crop.sown", "crop.base"},
            [&](const char* key) { return base_.varied.contains(key); });
    }

    /// The reference on its own, but with the days that follow from a varied one still following.
    Settings recorded() const {
        Settings whole = plan().standalone();
        if (!moves_calendar()) return whole;
        whole.preset = base_.preset;
        for (const char* name :
             {"season.start", "season.days", "season.end", "crop.sown", "crop.age"}) {
            known_key(whole, name).assign(known_key(base_, name));
            whole.sources[name] = base_.source_of(name);
        }
        return whole;
    }

    void add_factor(experiment::Factor factor) {
        if (!base_.varied.insert(factor.name).second) {
            refuse(base_.wording.option("vary"), " names ", factor.name, " twice");
        }
        set_number(known_key(base_, factor.name), factor.reference, base_.start);
        factors_.push_back(std::move(factor));
    }

    /// A day's number counts from the year of the start, and the day stays if that year changes.
    void follow_start(Settings& scenario) const {
        follow_preset(scenario);
        const Date* from = std::get_if<Date>(&base_.start);
        if (!from || detail::year_of(*from) == detail::year_of(std::get<Date>(scenario.start)))
            return;
        const auto keep = [&](Day& day) {
            day = detail::date_in_year(detail::year_of(*from), day_number(base_, day, ""));
        };
        for (ScheduledSpray& spray : scenario.sprays) keep(spray.day);
        if (scenario.end) keep(*scenario.end);
        if (scenario.sown) keep(*scenario.sown);
    }

    Settings with_values(Settings scenario, std::span<const double> values) const {
        for (std::size_t i = 0; i < values.size(); ++i) {
            set_number(known_key(scenario, factors_[i].name), values[i], base_.start);
        }
        follow_start(scenario);
        return scenario;
    }

    /// Each set is planned once, unless there are too many to keep.
    PlannedSet set_at(std::span<const double> values) const {
        constexpr std::size_t most_kept = 1024;
        std::vector<double> key{values.begin(), values.end()};
        const std::scoped_lock lock{mutex_};
        if (const auto known = sets_.find(key); known != sets_.end()) return known->second;
        if (sets_.size() == most_kept) sets_.clear();
        return sets_[std::move(key)] = runs_.planned(plan_at(values));
    }

    /// Reads the weather from the earliest start to the latest end that the factors reach, which
    /// is part of what tells this study from another.
    void cover_all_seasons(experiment::Method method) {
        Settings whole = recorded();
        std::string before_start;  // what the weather before any season does
        if (weather_) {
            Settings widest = base_;
            int& steps = widest.*clock_of(base_).steps;
            int starts_apart = 0;
            for (const experiment::Factor& factor : factors_) {
                const experiment::Interval reach = experiment::detail::reach_of(factor, method);
                const double low = std::min(reach.low, factor.reference);
                const double high = std::max(reach.high, factor.reference);
                const Setting key = known_key(widest, factor.name);
                if (key.is(steps) || key.is(widest.end)) set_number(key, high, base_.start);
                if (key.is(widest.start) || key.is(widest.sown)) set_number(key, low, base_.start);
                if (key.is(widest.start) || (key.is(widest.sown) && widest.starts_at_sowing()))
                    starts_apart = static_cast<int>(high - low);
            }
            follow_start(widest);
            steps += (starts_apart + plan().season.days_per_step - 1) / plan().season.days_per_step;
            std::vector<std::string> notices;
            Season all = make_season(widest, &*weather_, {}, notices);
            for (const std::string& notice : notices) add_notice(notice, notice);
            whole.temperature = all.daily;
            schedule_sowing(widest, all, &*weather_, notices);
            if (widest.sown) before_start = join(widest.parameters.crop.age);
            const int before = detail::days_between(*all.first_date, *plan().season.first_date);
            weather_from_reference_.assign(all.daily.begin() + before, all.daily.end());
        }
        whole.title.clear();
        whole.weather_files.clear();
        whole.trap_file.clear();
        // Journals must outlive a release, so this names the first one for good.
        fingerprint_ = run_toml(whole, usual_remark, "1.0.0") + before_start;
    }

    void add_notice(const std::string& notice, std::string text) {
        if (std::ranges::count(notices_, notice) == 0) notices_.push_back(std::move(text));
    }

    void notice_ends_of_ranges(experiment::Method method) {
        std::vector<double> values(factors_.size());
        std::ranges::transform(factors_, values.begin(), &experiment::Factor::reference);
        for (std::size_t i = 0; i < values.size(); ++i) {
            const experiment::Interval reach = experiment::detail::reach_of(factors_[i], method);
            for (const double end : {reach.low, reach.high}) {
                values[i] = end;
                try {
                    for (const std::string& notice : plan_at(values).notices) {
                        add_notice(notice,
                                   join("with ", factors_[i].name, " = ", end, ", ", notice));
                    }
                } catch (const InvalidInput&) {
                    // The analysis checks every set that it makes, and refuses with its values.
                }
            }
            values[i] = factors_[i].reference;
        }
    }

    Settings given_;
    Settings base_;  // with each factor at its reference
    Replicates runs_;
    std::vector<experiment::Factor> factors_;
    std::optional<Weather> weather_;
    std::vector<double> weather_from_reference_;  // to the latest end of any run
    Results reference_;
    std::vector<std::string> notices_;
    std::string fingerprint_;
    mutable std::mutex mutex_;
    mutable std::map<std::vector<double>, PlannedSet> sets_;
};

}  // namespace padi::scenarios
