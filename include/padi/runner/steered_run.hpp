#pragma once

#include <padi/runner/actions.hpp>
#include <padi/runner/changeable_run.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// A run of the aphid model that someone watches and changes between its days. It keeps what was
/// done to it, so the same plan and actions repeat it. With none it gives a `Runner`'s table.
class SteeredRun {
public:
    using Held = Simulation<Cohorts, AnyKernel>;

    static constexpr double spray_kill = 0.9;
    static constexpr int released_aphids = 10;  ///< healthy wingless adults
    static constexpr double usual_scale = 0.2;  ///< metres, for a radial kernel that has no scale

    /// Each of the `actions` is done when its day comes. Throws InvalidInput, also if the season is
    /// not expected to fit in the bytes of `memory`.
    SteeredRun(const Plan& plan, std::vector<Action> actions, double memory)
        : actions_{in_order(std::move(actions), plan.season)},
          weather_{plan.season.temperatures},
          run_{started(plan, memory)} {
        do_due_actions();
    }

    bool done() const { return results().rows() == results().last; }
    int next_day() const { return plan().season.day_of(static_cast<int>(results().rows())); }

    const Results& results() const { return run_.results(); }

    /// The plan has every change so far.
    const Plan& plan() const { return run_.plan(); }

    /// Null once the memory has run out.
    const Held* field() const { return run_.has_field() ? run_.simulation_on<Cohorts>() : nullptr; }

    /// The actions that were done come first, and then those whose day is still to come.
    const std::vector<Action>& actions() const { return actions_; }

    /// Runs the next day. After PopulationLimit the results are still good, and the run has ended.
    /// After InvalidInput the day was run, and an action for the next was refused and dropped.
    void step() {
        require_running();
        const double temperature = plan().season.temperatures[results().rows()];
        run_.step(rates_at(temperature, plan().parameters().aphid));
        do_due_actions();
    }

    /// Does an action before the next day. One that is refused changes nothing. The temperature
    /// "none" brings back the scenario's own weather.
    void act(std::string name, std::string value) {
        require_running();
        Action action{next_day(), std::move(name), std::move(value)};
        require_known(action, plan().season);
        apply(action);
        const auto place = actions_.begin() + static_cast<std::ptrdiff_t>(done_);
        // A slider gives many values in a day. A kernel also sets other keys, so each one is kept.
        if (done_ > 0 && place[-1].day == action.day && place[-1].name == action.name &&
            !is_intervention(action) && action.name != "dispersal.kernel") {
            place[-1] = std::move(action);
            return;
        }
        actions_.insert(place, std::move(action));
        ++done_;
    }

    /// The actions with which a new run starts from the keys as they have been left.
    std::vector<Action> actions_to_start_again() const {
        std::vector<Action> again;
        const auto end = actions_.rend();
        const auto last_of = [&](std::string_view key) {
            return std::find_if(end - static_cast<std::ptrdiff_t>(done_), end,
                                [&](const Action& action) { return action.name == key; });
        };
        const bool new_kernel = last_of("dispersal.kernel") != end;
        for (const std::string_view name : steerable_keys) {
            const auto last = last_of(name);
            const Setting key = known_key(plan().given(), name);
            const bool with_kernel = new_kernel && name.starts_with("dispersal.");
            if ((last == end && !with_kernel) || overruled_by(plan().given(), key)) continue;
            again.push_back({plan().season.first_day, std::string{name},
                             name == "weather.temperature" ? last->value
                             : name == "dispersal.kernel"
                                 ? std::string{word_for(plan().given().kernel)}
                                 : value_text(key)});
        }
        return again;
    }

    /// Whether the program repeats the run from `scenario_text`. A scenario can hold each day's
    /// temperature and the sprays, but only one way to move, and no single aphid or plant.
    bool scenario_repeats_it() const {
        return std::all_of(
            actions_.begin(), actions_.begin() + static_cast<std::ptrdiff_t>(done_),
            [&](const Action& action) {
                return action.name == "spray" || action.name == "weather.temperature" ||
                       (!is_intervention(action) && action.day == plan().season.first_day);
            });
    }

    /// A scenario file for the whole season, which needs no other file.
    std::string scenario_text() const {
        return run_toml(plan().standalone(),
                        scenario_repeats_it()
                            ? usual_remark
                            : "Aphids were released, plants infected or movement changed during "
                              "it, so `padi run` on this file does not repeat it.");
    }

private:
    static std::vector<Action> in_order(std::vector<Action> actions, const Season& season) {
        for (const Action& action : actions) require_known(action, season);
        std::ranges::stable_sort(actions, {}, &Action::day);
        return actions;
    }

    static ChangeableRun started(const Plan& plan, double memory) {
        const Results unstarted = prepared(plan, {.memory = memory,
                                                  .layout = layout_of<Cohorts>(),
                                                  .pictures = false,
                                                  .resumable = false});
        try {
            return {unstarted, estimate_for(unstarted)};
        } catch (const PopulationLimit& limit) {
            throw out_of_memory(unstarted, limit.what());
        } catch (const std::bad_alloc&) {
            throw out_of_memory(unstarted);
        }
    }

    void require_running() const {
        if (done() || !run_.has_field()) refuse("the run has ended, so start it again first");
    }

    void do_due_actions() {
        std::optional<std::string> refusal;
        while (done_ < actions_.size() && actions_[done_].day == next_day()) {
            try {
                apply(actions_[done_]);
                ++done_;
            } catch (const InvalidInput& cause) {
                if (!refusal) refusal = join("on day ", next_day(), ", ", cause.what());
                actions_.erase(actions_.begin() + static_cast<std::ptrdiff_t>(done_));
            }
        }
        if (refusal) refuse(*refusal);
    }

    void apply(const Action& action) {
        if (action.name != "release" && action.name != "inoculate")
            return follow(changed_by(action));
        const std::vector<std::int64_t> numbers = numbers_of(action, 2);
        const Position plant{numbers[0], numbers[1]};
        run_.change_field([&](auto& simulation) {
            if (action.name == "inoculate") simulation.inoculate(plant);
            for (int i = 0; action.name == "release" && i < released_aphids; ++i)
                simulation.add_aphid({.position = plant, .stage = Stage::wingless});
        });
    }

    /// It goes through a file's text, over which a new kernel may leave the old one's keys behind.
    Settings changed_by(const Action& action) const {
        Scenario scenario = Scenario::parse(run_toml(plan().standalone()), plan().settings.wording);
        if (action.name == "weather.temperature") {
            scenario.set(action.name, temperatures_from(action.value));
        } else if (action.name != "spray") {
            scenario.set(action.name, action.value);
        }
        refuse_contradictions(scenario.settings());
        Settings settings = scenario.settings();
        if (action.name == "dispersal.kernel" && !settings.scale &&
            !overruled_by(settings, known_key(settings, "dispersal.scale")))
            settings.scale = usual_scale;
        if (action.name == "spray") {
            const std::vector<std::int64_t> edges = numbers_of(action, 4);
            const Area area{edges[0], edges[1], edges[2], edges[3]};
            settings.sprays.push_back({action.day, {.kill = spray_kill, .area = area}});
        }
        return settings;
    }

    /// Those of the days done, and then this one, or with "none" the scenario's own.
    std::vector<double> temperatures_from(const std::string& value) const {
        std::vector<double> days = weather_;
        if (value != "none") {
            const std::optional<double> constant = parse_number<double>(value);
            if (!constant) refuse("weather.temperature = ", value, " is not a number");
            detail::require("weather.temperature", *constant, detail::temperatures);
            days.assign(days.size(), *constant);
        }
        std::ranges::copy(results().temperatures, days.begin());
        return days;
    }

    void follow(Settings settings) {
        Plan next = make_plan(std::move(settings), std::nullopt);
        next.notices = plan().notices;
        run_.follow(std::move(next));
    }

    std::vector<Action> actions_;
    std::size_t done_ = 0;  // of the actions
    std::vector<double> weather_;
    ChangeableRun run_;
};

}  // namespace padi::scenarios
