#include "experiments/subject.hpp"
#include "farm.hpp"
#include "farm_report.hpp"

namespace padi::cli {
namespace {

experiment::Table farm_table(const FarmHistory& history) {
    experiment::Table table{farm_columns.size()};
    for (const seabass::Census& step : history.steps) {
        for (const FarmColumn& column : farm_columns) table.values.push_back(step.*column.value);
    }
    return table;
}

class SeabassSubject final : public Subject {
public:
    explicit SeabassSubject(Room room) : room_{room} {}

    std::vector<std::string_view> variables() const override {
        std::vector<std::string_view> names;
        names.reserve(farm_columns.size());
        for (const auto& column : farm_columns) names.push_back(column.name);
        return names;
    }

    std::uint64_t memory(const Plan& plan) const override {
        return static_cast<std::uint64_t>(farm_bytes(plan, room_.bytes));
    }

    experiment::Table run(const Plan& plan, const experiment::Run& run) const override {
        Plan replicate = plan;
        replicate.farm.replicate = run.key.replicate;
        const auto go_on = [&](const seabass::Census&) {
            run.leave_if_unwanted();
            return true;
        };
        return farm_table(run_farm(replicate, {.threads = run.threads, .go_on = go_on}));
    }

    int day(const Plan&, int row) const override { return (row + 1) * seabass::days_per_step; }
    std::string header() const override { return farm_header(); }

    std::string line(const Plan& plan, int row, std::span<const double> values) const override {
        seabass::Census census;
        census.day = day(plan, row);
        census.temperature = plan.season.temperatures[static_cast<std::size_t>(row)];
        for (std::size_t i = 0; i < values.size(); ++i) census.*farm_columns[i].value = values[i];
        return farm_row(census);
    }

    std::string_view title() const override { return farm_title; }
    std::string_view day_label() const override { return farm_day_label; }
    std::vector<std::string_view> featured() const override { return {"hosts", "parasites"}; }

    std::optional<experiment::Table> limit(const Plan& plan) const override {
        return farm_table(run_for_report(limit_of(plan), false));
    }

    void add_own_figures(Report& report, const Plan& plan) const override {
        add_farm_warning(report);
        report.add(burden_map(plan, run_for_report(plan, true), "in replicate 0"));
    }

private:
    Room room_;
};

}  // namespace

std::unique_ptr<Subject> seabass_subject(const Invocation& invocation, Room room) {
    refuse_aphid_flags(invocation);
    return std::make_unique<SeabassSubject>(room);
}

}  // namespace padi::cli
