#pragma once

#include <padi/experiment/detail/bootstrap.hpp>
#include <padi/experiment/detail/design.hpp>
#include <padi/experiment/detail/statistics.hpp>

#include <boost/random/sobol.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace padi::experiment::detail {

/// Sobol's shares of the variance, by the estimators of Saltelli et al. (2010) for the first order
/// and Jansen (1999) for the total. Each sample is the sets A and B, then A with each factor in
/// turn taken from B.
///
/// Chance counts as one more factor: B has replicates of its own, and the rest share A's. So a
/// factor that the model ignores gets exactly 0. One that shifts the draws interacts with chance.
class Sobol {
public:
    Sobol(const SensitivityPlan& plan, Sensitivity& result)
        : plan_{plan}, ranges_{ranges_of(plan, result)}, samples_{plan.samples.value_or(512)} {
        const std::size_t count = ranges_.size();
        reserve_sets(plan, samples_ * (count + 2), result);

        // Flipping the same random bits in every point (a digital shift) keeps the sequence evenly
        // spread, and makes the estimates unbiased.
        Stream stream = stream_for(DesignStream::design, plan.seed);
        std::vector<std::uint32_t> flips(2 * count);
        for (std::uint32_t& flip : flips) flip = stream();
        boost::random::sobol_engine<std::uint32_t, 32> sequence{flips.size()};

        for (std::size_t sample = 0; sample < samples_; ++sample) {
            Set a{.first_replicate = 2 * sample * plan.replicates};
            Set b{.first_replicate = a.first_replicate + plan.replicates};
            for (std::size_t axis = 0; axis < flips.size(); ++axis) {
                const std::uint32_t bits = sample == 0 ? 0 : sequence();  // Boost skips the origin
                (axis < count ? a : b).values.push_back(value_at(axis % count, bits ^ flips[axis]));
            }
            result.sets.push_back(a);
            result.sets.push_back(b);
            for (std::size_t i = 0; i < count; ++i)
                result.sets.emplace_back(a).values[i] = b.values[i];
        }
    }

    const std::vector<Interval>& ranges() const { return ranges_; }

    void analyse(Sensitivity& result) const {
        std::vector<double> outputs;
        for (const Set& set : result.sets) outputs.push_back(set.mean);
        bootstrap(
            plan_, {{"first_order", true}, {"total", false}}, samples_,
            [&](Picks samples) { return estimate(outputs, samples); }, result);
        note_noise_floor("total", std::min(noise_in(result.sets) / variance_of(outputs), 1.0),
                         result);
        if (!result.indices[0].defined) {
            result.notes.emplace_back(
                "The samples show no variance to share out, so the indices are undefined. They "
                "are given as 0.");
        }
        for (std::size_t i = 0; i < result.indices.size(); i += 2) {
            explain(result.indices[i], result.indices[i + 1], result);
        }
        note_if_few(samples_, 64, "sample", result);
    }

private:
    /// Each whole number in the range is equally likely, the two ends as much as any.
    double value_at(std::size_t factor, std::uint32_t bits) const {
        const auto [low, high] = ranges_[factor];
        const double share = (bits + 0.5) * 0x1p-32;
        if (plan_.factors[factor].whole) return low + std::floor(share * (high - low + 1));
        return std::min(std::fma(share, high - low, low), high);
    }

    std::vector<double> estimate(std::span<const double> outputs, Picks samples) const {
        const std::size_t count = ranges_.size();
        const auto outputs_of = [&](std::size_t sample) {
            return outputs.subspan(sample * (count + 2), count + 2);
        };
        std::vector<double> independent;
        for (const std::size_t sample : samples) {
            independent.push_back(outputs_of(sample)[0]);
            independent.push_back(outputs_of(sample)[1]);
        }
        const double variance = variance_of(independent);
        if (variance == 0) return {};

        // Without the centring, a large mean would swamp the first-order sums in noise.
        const double mean = mean_of(independent);
        std::vector<double> sums(2 * count);
        for (const std::size_t sample : samples) {
            const auto y = outputs_of(sample);
            for (std::size_t i = 0; i < count; ++i) {
                const double change = y[2 + i] - y[0];
                sums[2 * i] = std::fma(y[1] - mean, change, sums[2 * i]);
                sums[2 * i + 1] = std::fma(change / 2, change, sums[2 * i + 1]);
            }
        }
        for (double& sum : sums) sum /= static_cast<double>(samples.size()) * variance;
        return sums;
    }

    static void explain(const Index& first, const Index& total, Sensitivity& result) {
        const auto note = [&](const char* fault) {
            result.notes.push_back(join("For ", first.factor, ", ", fault,
                                        " That is sampling error, which more samples reduce."));
        };
        if (first.value < 0) {
            note("the first-order index is below 0: read it as 0.");
        } else if (std::max(first.value, total.value) > 1) {
            note("an index is above 1: read it as 1.");
        } else if (first.value > total.value) {
            note("the first-order index is above the total: read them as equal.");
        }
    }

    const SensitivityPlan& plan_;
    std::vector<Interval> ranges_;
    std::size_t samples_;
};

}  // namespace padi::experiment::detail
