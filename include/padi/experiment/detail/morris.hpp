#pragma once

#include <padi/experiment/detail/bootstrap.hpp>
#include <padi/experiment/detail/design.hpp>
#include <padi/experiment/detail/statistics.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

namespace padi::experiment::detail {

/// Morris's (1991) elementary effects, on a grid of four levels. A trajectory starts at random and
/// moves each factor once, by two levels. Its sets share replicates that no other trajectory has.
class Morris {
public:
    Morris(const SensitivityPlan& plan, Sensitivity& result)
        : plan_{plan}, ranges_{ranges_of(plan, result)}, samples_{plan.samples.value_or(20)} {
        const std::size_t count = ranges_.size();
        reserve_sets(plan, samples_ * (count + 1), result);
        Stream stream = stream_for(DesignStream::design, plan.seed);
        std::vector<std::uint32_t> levels(count);
        for (std::size_t trajectory = 0; trajectory < samples_; ++trajectory) {
            Set set{.first_replicate = trajectory * plan.replicates};
            for (std::size_t i = 0; i < count; ++i) {
                levels[i] = stream.below(4);
                set.values.push_back(value_at(i, levels[i]));
            }
            result.sets.push_back(set);
            for (const std::size_t i : shuffled(count, stream)) {
                set.values[i] = value_at(i, (levels[i] + 2) % 4);
                result.sets.push_back(set);
                moves_.push_back(i);
            }
        }
    }

    const std::vector<Interval>& ranges() const { return ranges_; }

    void analyse(Sensitivity& result) const {
        // An effect is the slope of one step, scaled to the factor's whole range.
        const std::size_t count = ranges_.size();
        std::vector<std::vector<double>> effects(count);
        for (std::size_t move = 0; move < moves_.size(); ++move) {
            const std::size_t i = moves_[move];
            const Set& from = result.sets[move + move / count];
            const Set& to = result.sets[move + move / count + 1];
            const double step =
                (to.values[i] - from.values[i]) / (ranges_[i].high - ranges_[i].low);
            effects[i].push_back(to.mean == from.mean ? 0 : (to.mean - from.mean) / step);
        }

        const auto estimate = [&](Picks trajectories) {
            std::vector<double> indices;
            for (const std::vector<double>& all : effects) {
                std::vector<double> picked;
                std::vector<double> sizes;
                for (const std::size_t trajectory : trajectories) {
                    picked.push_back(all[trajectory]);
                    sizes.push_back(std::abs(all[trajectory]));
                }
                indices.insert(indices.end(),
                               {mean_of(sizes), mean_of(picked), std::sqrt(variance_of(picked))});
            }
            return indices;
        };
        bootstrap(plan_, {{"mu_star", false}, {"mu", true}, {"sigma", false}}, samples_, estimate,
                  result);
        // Two noisy means differ by 2σ/√π on average, and a step is two thirds of the range.
        note_noise_floor("mu_star", 3 * std::sqrt(noise_in(result.sets) / std::numbers::pi),
                         result);
        note_if_few(samples_, 10, "sample", result);
    }

private:
    /// A random order by Fisher and Yates's method. std::shuffle is avoided because its results
    /// differ between standard libraries.
    static std::vector<std::size_t> shuffled(std::size_t count, Stream& stream) {
        std::vector<std::size_t> order(count);
        std::iota(order.begin(), order.end(), std::size_t{0});
        for (std::size_t left = count; left > 1; --left) {
            std::swap(order[left - 1], order[stream.below(static_cast<std::uint32_t>(left))]);
        }
        return order;
    }

    double value_at(std::size_t factor, std::uint32_t level) const {
        const auto [low, high] = ranges_[factor];
        if (level == 3) return high;
        const double offset = (high - low) * level / 3;
        return low + (plan_.factors[factor].whole ? std::round(offset) : offset);
    }

    const SensitivityPlan& plan_;
    std::vector<Interval> ranges_;
    std::size_t samples_;
    std::vector<std::size_t> moves_;  // the factor that each step moves, trajectory by trajectory
};

}  // namespace padi::experiment::detail
