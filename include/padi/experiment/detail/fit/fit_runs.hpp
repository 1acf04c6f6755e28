#pragma once

#include <padi/experiment/detail/fit/priors.hpp>
#include <padi/experiment/detail/fit/proposals.hpp>
#include <padi/experiment/detail/run_batch.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace padi::experiment::detail {

/// Does a fit's runs, batch after batch, with one journal and one count of progress. Each run's
/// replicate is its number in the whole fit, so no two runs share their draws.
template <Model M>
class FitRuns {
public:
    /// `most` is the number of runs that progress is shown against.
    FitRuns(const M& model, const FitPlan& plan, const Options& options, std::size_t most)
        : model_{model}, plan_{plan}, options_{options}, identity_{identity_of(plan, most)} {
        if (!options.progress) return;
        options_.progress = [this, most, show = options.progress](const Progress& batch) {
            if (sequence_.runs == 0) recovered_ = batch.recovered;
            show({std::max(sequence_.runs + batch.done, recovered_), most, recovered_});
        };
    }
    FitRuns(const FitRuns&) = delete;
    FitRuns& operator=(const FitRuns&) = delete;

    std::size_t count() const { return sequence_.runs; }

    std::vector<Misfit> misfits(const std::vector<Point>& points, const Evidence& evidence) {
        const Outputs outputs =
            run(points, evidence.rows(), [&](const Table& table, const Run& run) {
                require_finite(table);
                const auto [deviance, distance] =
                    evidence.misfit([&](const Observation& seen) { return cell_for(seen, table); });
                return Table{3, {deviance, distance, run.values.front()}};
            });
        std::vector<Misfit> misfits;
        for (std::size_t i = 0; i < points.size(); ++i) {
            // A journal written with another maths library may hold runs at other points, so each
            // run records its first value for this check.
            if (std::abs(outputs.at(i, 0, 2) - value_at(plan_.priors[0], points[i][0])) >
                1e-9 * std::abs(outputs.at(i, 0, 2))) {
                throw InvalidInput{join(options_.journal.string(),
                                        " holds runs at other values than this fit reaches")};
            }
            misfits.push_back({outputs.at(i, 0, 0), outputs.at(i, 0, 1)});
        }
        return misfits;
    }

    Outputs tables(const std::vector<Point>& points) {
        return run(points, 0, [&](const Table& table, const Run&) {
            for (const Observation& seen : plan_.observations) cell_for(seen, table);
            return table;
        });
    }

private:
    static std::string identity_of(const FitPlan& plan, std::size_t most) {
        std::string bytes;
        for (const auto& [name, range, logarithmic, whole] : plan.priors)
            bytes += to_bytes(name, range.low, range.high, logarithmic, whole);
        for (const auto& [row, column, value, error, size, unseen] : plan.observations) {
            if (!unseen)
                bytes += to_bytes(std::uint64_t{row}, std::uint64_t{column}, value, error, size);
        }
        return join("fit of seed ", plan.seed, ", ", plan.particles, " particles, ", most,
                    " runs, checksum ", padi::detail::checksum(bytes));
    }

    /// Every run is given the memory of the most demanding corner of the ranges.
    void check_corners() {
        if (memory_) return;
        std::vector<Interval> ranges(plan_.priors.size());
        std::ranges::transform(plan_.priors, ranges.begin(), ends_of);
        memory_ = 0;
        for (const std::vector<double>& corner : corners_of(ranges)) {
            check_at(model_, plan_.priors, corner);
            memory_ = std::max(*memory_, memory(model_, corner));
        }
    }

    /// Runs the model at each point. `keep(table, run)` returns the part of a run's table to store.
    Outputs run(const std::vector<Point>& points, std::size_t rows, const auto& keep) {
        const std::size_t first = sequence_.runs;
        Batch batch;
        batch.identity = identity_;
        batch.extent = join(points.size(), " from ", first);
        batch.sets = points.size();
        batch.sequential = true;
        batch.check = [this] { check_corners(); };
        batch.memory = [this](std::size_t) { return *memory_; };
        batch.name = [&](std::size_t index) {
            return join("replicate ", first + index, " at ",
                        describe(plan_.priors, values_at(plan_.priors, points[index])));
        };
        batch.run = [&](std::size_t index, Run run) {
            const std::vector<double> values = values_at(plan_.priors, points[index]);
            run.values = values;
            run.key = key_of(plan_.seed, first + index);
            run.rows = rows;
            return keep(table_of(model_, run), run);
        };
        return run_batch(batch, options_, sequence_);
    }

    const M& model_;
    const FitPlan& plan_;
    Options options_;
    std::string identity_;
    Sequence sequence_;
    std::size_t recovered_ = 0;
    std::optional<std::uint64_t> memory_;
};

}  // namespace padi::experiment::detail
