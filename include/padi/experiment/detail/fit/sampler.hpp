#pragma once

#include <padi/experiment/detail/design.hpp>
#include <padi/experiment/detail/fit/misfit.hpp>
#include <padi/experiment/detail/fit/proposals.hpp>
#include <padi/experiment/plans.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

namespace padi::experiment::detail {

/// The sequential Monte Carlo sampler of Del Moral, Doucet and Jasra (2006). Its particles start
/// from the prior, and in each stage are weighted, resampled, and moved by Metropolis–Hastings.
///
/// The stages alternate between raising the likelihood's power from 0 to 1 (Jasra et al. 2011) and
/// lowering the tolerance on the distance (Del Moral et al. 2012). Each stage keeps about a half or
/// a quarter of the particles. A particle is a point together with one run at that point, so the
/// model's own randomness is part of the posterior.
class Sampler {
public:
    /// Does a new run at each point.
    using Measure = std::function<std::vector<Misfit>(const std::vector<Point>&)>;

    /// Samples the posterior, with no more than `budget` runs.
    Sampler(const FitPlan& plan, const Evidence& evidence, std::size_t budget, Measure measure)
        : evidence_{evidence},
          measure_{std::move(measure)},
          left_{budget},
          stream_{stream_for(DesignStream::design, plan.seed)},
          points_(plan.particles, Point(plan.priors.size())) {
        for (Point& point : points_)
            std::ranges::generate(point, [&] { return stream_.uniform(); });
        misfits_ = run_at(points_);
        if (evidence.with_error().empty()) power_ = 1;
        for (bool by_power = true; can_afford_stage(); by_power = !by_power) {
            if (!((by_power && raise_power()) || lower_tolerance() || raise_power())) {
                finished_ = true;
                break;
            }
            move(points_.size());
        }
        move(2 * points_.size());
    }

    const std::vector<Point>& points() const { return points_; }
    double power() const { return power_; }

    /// Whether the sampler stopped because no stage was left, and not for lack of runs.
    bool finished() const { return finished_; }

    /// The greatest distance of any particle.
    double tolerance() const { return std::ranges::max(misfits_, {}, &Misfit::distance).distance; }

    /// The least deviance and the least distance seen so far, which may be from different runs.
    const Misfit& best() const { return best_; }

private:
    std::vector<Misfit> run_at(const std::vector<Point>& points) {
        left_ -= points.size();
        std::vector<Misfit> misfits = measure_(points);
        for (const auto& [deviance, distance] : misfits)
            best_ = {std::min(best_.deviance, deviance), std::min(best_.distance, distance)};
        return misfits;
    }

    /// Allows for the next stage taking twice as many runs as the last.
    bool can_afford_stage() const { return left_ >= std::max(2 * last_cost_, points_.size()); }

    bool raise_power() {
        if (power_ == 1) return false;
        const double least = std::ranges::min(misfits_, {}, &Misfit::deviance).deviance;
        std::vector<double> weights(misfits_.size());
        const auto keeps_half = [&](double step) {
            double sum = 0;
            double squares = 0;
            for (std::size_t i = 0; i < weights.size(); ++i) {
                sum += weights[i] = std::exp(step * (least - misfits_[i].deviance) / 2);
                squares = std::fma(weights[i], weights[i], squares);
            }
            return 2 * sum * sum >= squares * static_cast<double>(weights.size());
        };
        if (keeps_half(1 - power_)) {
            power_ = 1;
        } else {
            Interval step{1e-110, 1 - power_};
            for (int halving = 0; halving < 30; ++halving) {
                const double middle = std::sqrt(step.low * step.high);
                (keeps_half(middle) ? step.low : step.high) = middle;
            }
            keeps_half(step.low);
            power_ += step.low;
        }
        resample(weights);
        return true;
    }

    /// A floor for the tolerance. Without it, observations that no run can match would drive all
    /// particles to the single best point. At this tolerance the particles keep the variance of
    /// Student's posterior, which is that for a normal error of unknown size.
    double least_tolerance() const {
        constexpr double as_good_as_exact = 1e-3;
        const auto keys = static_cast<double>(points_.front().size());
        const double spare = static_cast<double>(evidence_.without_error().size()) - keys;
        if (spare < 1) return as_good_as_exact;
        return std::max(best_.distance * std::sqrt(1 + (keys + 2) / std::max(spare - 2, 1.0)),
                        as_good_as_exact);
    }

    bool lower_tolerance() {
        std::vector<double> distances(misfits_.size());
        std::ranges::transform(misfits_, distances.begin(), &Misfit::distance);
        std::ranges::sort(distances);
        // Distances from counts can tie, so even the median may equal the greatest distance.
        const auto closer =
            std::ranges::lower_bound(distances, distances.back()) - distances.begin();
        if (closer < std::max<std::ptrdiff_t>(std::ssize(distances) / 50, 2)) return false;
        // While moves are cheap, fewer and larger steps save runs.
        const std::ptrdiff_t one_in = last_cost_ < 5 * points_.size() ? 4 : 2;
        const auto last_kept = std::min(closer, std::ssize(distances) / one_in) - 1;
        const double next = std::max(*(distances.begin() + last_kept), least_tolerance());
        if (next > 0.999 * distances.back()) return false;
        tolerance_ = next;
        std::ranges::transform(misfits_, distances.begin(),
                               [&](Misfit misfit) { return misfit.distance <= next ? 1.0 : 0.0; });
        resample(distances);
        return true;
    }

    /// Systematic resampling: particles are picked at even steps through the summed weights.
    void resample(std::vector<double> weights) {
        std::partial_sum(weights.begin(), weights.end(), weights.begin());
        const std::vector<Point> points = points_;
        const std::vector<Misfit> misfits = misfits_;
        const double offset = stream_.uniform();
        for (std::size_t i = 0; i < points.size(); ++i) {
            const double share =
                (static_cast<double>(i) + offset) / static_cast<double>(points.size());
            const auto from = static_cast<std::size_t>(
                std::ranges::lower_bound(weights, share * weights.back()) - weights.begin());
            points_[i] = points[from];
            misfits_[i] = misfits[from];
        }
    }

    /// Offers moves to the particles until `moves` have been accepted, or the runs are used up.
    void move(std::size_t moves) {
        const std::size_t before = left_;
        for (std::size_t made = 0; made < moves && left_ >= points_.size();) made += move_each();
        last_cost_ = before - left_;
    }

    /// Offers each particle a move, and returns how many took it.
    std::size_t move_each() {
        const Proposals proposals{points_};
        std::vector<std::size_t> movers;
        std::vector<Point> targets;
        std::vector<double> allowances;  // how far each mover's weighted deviance may rise
        for (std::size_t i = 0; i < points_.size(); ++i) {
            auto [point, log_ratio] = proposals.from(points_[i], stream_);
            const double allowance = 2 * (log_ratio - std::log(stream_.uniform()));
            const bool inside = std::ranges::all_of(point, [](double x) { return x > 0 && x < 1; });
            // Skip the run if even a perfect fit at the new point would be rejected.
            if (!inside || !(allowance >= -power_ * misfits_[i].deviance)) continue;
            movers.push_back(i);
            targets.push_back(std::move(point));
            allowances.push_back(allowance);
        }
        if (targets.empty()) return 0;
        const std::vector<Misfit> misfits = run_at(targets);
        std::size_t moved = 0;
        for (std::size_t i = 0; i < movers.size(); ++i) {
            const double rise = misfits[i].deviance - misfits_[movers[i]].deviance;
            if (misfits[i].distance > tolerance_ || power_ * rise > allowances[i]) continue;
            points_[movers[i]] = std::move(targets[i]);
            misfits_[movers[i]] = misfits[i];
            ++moved;
        }
        return moved;
    }

    static constexpr double infinity = std::numeric_limits<double>::infinity();

    const Evidence& evidence_;
    Measure measure_;
    std::size_t left_;           // the runs left in the budget
    std::size_t last_cost_ = 0;  // the runs that the last stage took
    Stream stream_;
    std::vector<Point> points_;
    std::vector<Misfit> misfits_;  // one for each point
    bool finished_ = false;
    double power_ = 0;
    double tolerance_ = infinity;
    Misfit best_{infinity, infinity};
};

}  // namespace padi::experiment::detail
