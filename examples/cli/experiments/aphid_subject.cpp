#include "budget.hpp"
#include "console.hpp"
#include "history.hpp"
#include "layouts/layouts.hpp"
#include "subject.hpp"

#include <algorithm>
#include <stdexcept>

namespace padi::cli {
namespace {

class AphidSubject final : public Subject {
public:
    AphidSubject(const Invocation& invocation, Room room)
        : layout_{layout_named(invocation.layout)}, simd_{invocation.simd}, room_{room} {}

    std::vector<std::string_view> variables() const override {
        std::vector<std::string_view> names;
        names.reserve(detail::census_columns.size());
        for (const auto& column : detail::census_columns) names.push_back(column.name);
        return names;
    }

    std::uint64_t memory(const Plan& plan) const override {
        return static_cast<std::uint64_t>(set_aside(budget_of(plan)));
    }

    experiment::Table run(const Plan& plan, const experiment::Run& run) const override {
        const Budget budget = budget_of(plan);
        // However small its forecast, a run may grow into one core's share of the memory.
        const double allowed = std::max(set_aside(budget), room_.bytes / room_.cores);
        const std::int64_t max_aphids = cap_within(allowed, budget.ground, layout_);

        Parameters parameters = plan.parameters;
        parameters.replicate = run.key.replicate;
        const auto engine =
            layout_.start(parameters, plan.kernel, {run.threads, simd_, max_aphids});
        engine->reserve(budget.aphids);

        experiment::Table table{detail::census_columns.size()};
        for (int row = 0; row < plan.season.length(); ++row) {
            run.leave_if_unwanted();
            try {
                const Census census =
                    engine->step(plan.season.temperatures[static_cast<std::size_t>(row)]);
                for (const auto& column : detail::census_columns) {
                    table.values.push_back(static_cast<double>(census.*column.count));
                }
            } catch (const PopulationLimit& limit) {
                throw std::runtime_error{
                    detail::join("on day ", day(plan, row), " it outgrew its ", bytes_text(allowed),
                                 " of memory: ", limit.what(), ". Use ",
                                 room_.cores > 1 ? "fewer runs at once (--threads), " : "",
                                 "a smaller field (--side) or fewer days (--days)")};
            }
        }
        return table;
    }

    int day(const Plan& plan, int row) const override { return plan.season.first_day + row; }
    std::string header() const override { return daily_header(); }

    std::string line(const Plan& plan, int row, std::span<const double> values) const override {
        DayRecord record{plan.season.temperatures[static_cast<std::size_t>(row)], {}, {}};
        for (std::size_t i = 0; i < values.size(); ++i) {
            record.census.*detail::census_columns[i].count = static_cast<std::int64_t>(values[i]);
        }
        return daily_row(plan.season, row, record);
    }

    std::string_view title() const override { return "Aphids and barley yellow dwarf virus"; }
    std::string_view day_label() const override { return "Day of the year"; }
    std::vector<std::string_view> featured() const override {
        return {"aphids", "plants_infected", "aphids_infective"};
    }

private:
    Budget budget_of(const Plan& plan) const {
        return budget_for(plan, plan.season.length(), layout_, 1, room_.bytes);
    }

    /// With room for a lucky run. Erring high only makes fewer runs go side by side.
    double set_aside(const Budget& budget) const {
        return std::min(1.25 * budget.bytes + 4e6, room_.bytes);
    }

    const Layout& layout_;
    bool simd_;
    Room room_;
};

}  // namespace

std::unique_ptr<Subject> aphid_subject(const Invocation& invocation, Room room) {
    return std::make_unique<AphidSubject>(invocation, room);
}

}  // namespace padi::cli
