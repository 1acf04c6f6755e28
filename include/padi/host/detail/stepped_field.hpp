#pragma once

#include <padi/host/detail/checkpoints.hpp>
#include <padi/host/detail/field_columns.hpp>
#include <padi/host/detail/host_days.hpp>
#include <padi/host/detail/run_outcome.hpp>
#include <padi/host/detail/settings.hpp>
#include <padi/host/interface.hpp>
#include <padi/runner/changeable_run.hpp>

#include <algorithm>
#include <memory>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace padi::host {

/// This class checks a host's arguments, and hands them to a `ChangeableRun`.
class FieldWithHistory final : public SteppedField {
public:
    /// `so_far` has a plan of the aphid model, and the days of any `checkpoint`.
    FieldWithHistory(Results so_far, RunOptions options, Checkpoint* checkpoint)
        : options_{std::move(options)},
          run_{started(scenarios::prepared(std::move(so_far), options_), checkpoint)} {}

    Table step(const Value& day) override {
        const Arguments arguments{day, wording()};
        const std::size_t index = results().rows();
        if (index >= scenarios::max_season_days)
            refuse("a field can be stepped for ", scenarios::max_season_days, " days at most");
        const std::optional<double> planned = planned_temperature(plan(), index);
        std::optional<double> temperature = arguments.number("temperature", detail::temperatures);
        if (!temperature && !arguments.has("rates")) {
            if (!planned) {
                refuse("the scenario's weather ends on ",
                       plan().season.day_text(static_cast<int>(index) - 1),
                       ": give the day's temperature, or more weather with a later season.end");
            }
            temperature = planned;
        }
        const Rates rates = rates_of(arguments["rates"], temperature, field().parameters().aphid);
        require_temperature(rates);
        if (const std::vector<double>& season = plan().season.temperatures;
            index == season.size() &&
            lengthen(run_.plan(), planned.value_or(temperature.value_or(season.back()))))
            field().set_parameters(plan().parameters());
        if (arguments.has("rates") || temperature != planned) mark_as_changed();
        run_.step(rates);
        return census();
    }

    Table census() const override {
        std::vector<double> row;
        scenarios::append_row(field().census(), plan().zone_map->crop_plants(), row);
        const int last = static_cast<int>(results().rows()) - 1;
        return read_table("census", detail::text_from([&](detail::TextWriter& out) {
                              out.row("day", "date", "temperature", results().kept());
                              out.row(plan().season.day_of(last), plan().season.date_text(last),
                                      last < 0 ? missing : results().temperatures.back(), row);
                          }));
    }

    AphidColumns aphids() const override {
        return run_.visit<AphidColumns>(
            [](const auto& simulation) { return aphid_columns(simulation); });
    }

    Raster<std::int64_t> count_aphids(const Value& table) const override {
        const Arguments arguments{table, wording()};
        const std::int64_t block = arguments.whole<std::int64_t>("block", {1, 1e9}).value_or(1);
        const bool only_carriers = arguments.flag("carriers");
        constexpr double bytes_per_block = 24;
        require_memory(bytes_per_block * static_cast<double>(plan().parameters().field.plants()) /
                           static_cast<double>(block * block),
                       "the counts", ": use a larger block");
        const auto [healthy, carriers] = field().count_aphids(block);
        Raster<std::int64_t> counts{carriers.rows(),
                                    carriers.columns(),
                                    {carriers.values().begin(), carriers.values().end()}};
        if (!only_carriers)
            std::ranges::transform(counts.cells, healthy.values(), counts.cells.begin(),
                                   std::plus{});
        return counts;
    }

    Raster<std::int8_t> plants() const override { return plant_raster(field(), *plan().zone_map); }

    void add_aphids(const Table& table) override {
        const std::vector<Aphid> aphids = aphids_in(table, plan());
        intervene(aphids, [](auto& simulation, const Aphid& aphid) {
            simulation.add_aphid(aphid);
            return true;
        });
    }

    std::int64_t remove_aphids(std::span<const std::uint8_t> picked) override {
        if (std::ssize(picked) != field().census().aphids) {
            refuse("the choice is among ", picked.size(), " aphids, but the field has ",
                   field().census().aphids, ": read its aphids again after each change");
        }
        const auto removed =
            run_.visit<std::int64_t>([flag = picked.begin()](auto& simulation) mutable {
                return simulation.remove_aphids_if([&](const Aphid&) { return *flag++ != 0; });
            });
        if (removed > 0) mark_as_changed();
        return removed;
    }

    std::int64_t inoculate(const Table& plants) override {
        return intervene(plants_in(plants, plan()), [](auto& simulation, Position plant) {
            return simulation.inoculate(plant);
        });
    }

    void change(const Value& table) override {
        const Arguments arguments{table, wording()};
        Scenario scenario = Scenario::parse(run_toml(plan().standalone()), wording());
        const scenarios::Plan was = scenarios::make_plan(scenario.settings(), std::nullopt);
        apply_settings(scenario, arguments["settings"], arguments);
        scenarios::KeyValues reader_settings = results().reader_settings;
        scenarios::Plan next = scenarios::changed_plan(was, scenario.settings(),
                                                       results().temperatures, reader_settings);

        // The host may yet add aphids or days, so no key is sure to have no effect.
        scenarios::Plan compared = next;
        const auto done = static_cast<int>(results().rows());
        const bool differs = compare_plans(was, compared, done, true);
        adopt(std::move(next));
        if (differs) mark_as_changed();
        run_.results().reader_settings = std::move(reader_settings);
    }

    std::vector<std::string> take_notices() override {
        std::vector<std::string> fresh;
        for (; notices_taken_ < plan().notices.size(); ++notices_taken_) {
            const std::string notice = detail::valid_utf8(plan().notices[notices_taken_]);
            const bool of_weather = notice.starts_with(scenarios::made_up_weather);
            fresh.push_back(
                join(of_weather ? "on a day that is given no temperature, " : "", notice));
        }
        return fresh;
    }

    std::string summary() const override {
        const Field& size = plan().parameters().field;
        const std::string start = join(size.width, " x ", size.height, " plants after ",
                                       results().rows(), results().rows() == 1 ? " day" : " days");
        if (!run_.has_field()) return start + ", out of memory";
        return join(start, ", with ", detail::readable(field().census().aphids), " aphids and ",
                    detail::readable(field().census().plants_infected), " plants infected");
    }

    std::string vector_target() const override {
        return run_.has_field() ? std::string{field().vector_target()} : "";
    }

    Outcome outcome() const override {
        if (results().rows() == 0) refuse("the field has no results until it has been stepped");
        Results so_far = results();
        so_far.last = so_far.rows();
        const auto shown = std::make_shared<scenarios::Plan>(plan());
        shown->notices = notices_of_days_done(so_far);
        so_far.plan = shown;
        const AnySimulation* now = run_.has_field() ? &field() : nullptr;
        if (auto* map = std::get_if<scenarios::MapFrames>(&so_far.pictures)) map->finish(now);
        Outcome outcome = outcome_of(so_far, now);
        for (const std::string& notice : shown->notices)
            outcome.notices.push_back(detail::valid_utf8(notice));
        return outcome;
    }

    std::unique_ptr<SteppedField> copy() const override {
        require_memory(bytes_of_aphids(), "a copy of the field");
        return std::unique_ptr<SteppedField>{new FieldWithHistory{*this}};
    }

    std::string checkpoint() const override {
        constexpr double bytes_per_aphid = 3 * 8;  // as the text grows, and with the host's copy
        require_memory(bytes_per_aphid * static_cast<double>(field().census().aphids),
                       "the field's checkpoint", ": save it to a file instead");
        std::ostringstream bytes;
        write_checkpoint(bytes);
        return std::move(bytes).str();
    }

    void save(const Value& table) const override {
        checkpoint_file({table, wording()}, "path", plan().settings)
            .save([this](std::ostream& out) { write_checkpoint(out); });
    }

private:
    FieldWithHistory(const FieldWithHistory& other)
        : options_{other.options_}, run_{other.run_.copy()}, notices_taken_{other.notices_taken_} {}

    /// The host's own weather and predators may keep a season in bounds that its scenario would
    /// not. So only the next day has to fit.
    static scenarios::ChangeableRun started(Results so_far, Checkpoint* checkpoint) {
        scenarios::Estimate estimate;
        try {
            estimate = scenarios::estimate_for(so_far);
        } catch (const InvalidInput&) {
            so_far.last = std::min(so_far.last, so_far.rows() + 1);
            estimate = scenarios::estimate_for(so_far);
        }
        return {std::move(so_far), estimate, checkpoint};
    }

    const Results& results() const { return run_.results(); }
    const scenarios::Plan& plan() const { return run_.plan(); }
    const Wording& wording() const { return plan().settings.wording; }
    AnySimulation& field() const { return run_.field(); }

    /// From now on the scenario alone does not repeat the run.
    void mark_as_changed() { run_.results().changed_on_resume = true; }

    double bytes_of_aphids() const {
        return static_cast<double>(field().census().aphids) * scenarios::spare_room *
               results().resources.layout->bytes_per_aphid;
    }

    void require_temperature(const Rates& rates) const {
        try {
            detail::validate(rates, field().parameters());
        } catch (const InvalidInput& refusal) {
            const std::string_view cause = refusal.what();
            refuse(cause.substr(0, cause.find(", so it needs")),
                   ", so give the day's temperature beside its rates");
        }
    }

    /// Calls `change(simulation, item)` for each item, and counts those for which it is true.
    std::int64_t intervene(const auto& items, const auto& change) {
        std::int64_t changes = 0;
        run_.change_field([&](auto& simulation) {
            for (const auto& item : items) changes += change(simulation, item);
        });
        if (changes > 0) mark_as_changed();
        return changes;
    }

    /// The notices so far stay, and the new plan's other ones follow them.
    void adopt(scenarios::Plan next) {
        std::vector<std::string> notices = plan().notices;
        for (const std::string& notice : next.notices) {
            if (std::ranges::count(notices, notice) == 0) notices.push_back(notice);
        }
        next.notices = std::move(notices);
        run_.follow(std::move(next));
        Results& so_far = run_.results();
        const scenarios::Resources resources = so_far.resources;
        so_far = scenarios::prepared(std::move(so_far), options_);
        so_far.resources = resources;
    }

    void write_checkpoint(std::ostream& out) const {
        field().save(out, scenarios::history_notes(results()));
    }

    RunOptions options_;
    scenarios::ChangeableRun run_;
    std::size_t notices_taken_ = 0;
};

}  // namespace padi::host
