#pragma once

#include <padi/detail/format.hpp>
#include <padi/experiment/detail/fit/priors.hpp>
#include <padi/experiment/detail/fit/sampler.hpp>
#include <padi/experiment/results.hpp>

#include <boost/math/distributions/chi_squared.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <set>
#include <string>
#include <utility>
#include <vector>

// Turns a fit's particles and predictions into summaries, and into notes for the user.
namespace padi::experiment::detail {

using padi::detail::readable;
using padi::detail::rounded_text;

inline void summarise_posterior(const FitPlan& plan, const std::vector<Point>& points, Fit& fit) {
    for (const Point& point : points) fit.samples.push_back(values_at(plan.priors, point));
    std::vector<double> remoteness(points.size());
    for (std::size_t i = 0; i < plan.priors.size(); ++i) {
        fit.posteriors.push_back(quantiles_of(along(fit.samples, i)));
        const std::vector<double> shares = along(points, i);
        const Quantiles spread = quantiles_of(shares);
        for (std::size_t j = 0; j < shares.size(); ++j) {
            const double gap = (shares[j] - spread.q50) / (spread.q95 - spread.q05 + 1e-100);
            remoteness[j] = std::fma(gap, gap, remoteness[j]);
        }
    }
    fit.central =
        *(fit.samples.begin() + (std::ranges::min_element(remoteness) - remoteness.begin()));
}

/// The Kolmogorov–Smirnov distance, with a continuity correction: the widest gap between the
/// distribution of the `shares` and the uniform distribution on 0 to 1.
inline double gap_from_uniform(std::vector<double> shares) {
    std::ranges::sort(shares);
    const auto count = static_cast<double>(shares.size());
    double gap = 0;
    for (std::size_t i = 0; i < shares.size(); ++i)
        gap = std::max(gap, std::abs((static_cast<double>(i) + 0.5) / count - shares[i]));
    return gap;
}

/// Adds to a fit its notes and the predicted quantiles of each observation. The fit must already
/// have its predictions.
class Findings {
public:
    Findings(const FitPlan& plan, const Evidence& evidence, const Sampler& sampler, Fit& fit)
        : plan_{plan}, evidence_{evidence}, sampler_{sampler}, fit_{fit} {
        const auto run = [&](std::size_t index) {
            return [&fit, index](const Observation& seen) {
                return fit.predictions.at(index, seen.row, seen.column);
            };
        };
        std::vector<double> gaps;  // predictions come in pairs that were run at the same sample
        for (std::size_t i = 1; i < fit.predictions.size(); i += 2)
            gaps.push_back(evidence.distance(run(i - 1), run(i)));
        chance_ = quantiles_of(gaps);
    }

    void write() {
        for (std::size_t i = 0; i < plan_.priors.size(); ++i) note_prior(i);
        std::vector<std::string> of_priors = std::exchange(fit_.notes, {});
        judge_deviance();
        judge_distance();
        if (fit_.fits) note_shortage_of_runs();  // more runs would not cure a misfit
        fit_.notes.insert(fit_.notes.end(), of_priors.begin(), of_priors.end());
        predict_observations();
    }

private:
    void note(const auto&... parts) { fit_.notes.push_back(join(parts...)); }

    /// Whether the sampler stopped while its tolerance was still well above the distance that
    /// chance alone puts between two runs.
    bool is_too_tolerant() const {
        return !sampler_.finished() &&
               sampler_.tolerance() >
                   std::max({1.5 * chance_.mean, 2 * sampler_.best().distance, 0.02});
    }

    void note_prior(std::size_t index) {
        const Prior& prior = plan_.priors[index];
        const std::vector<double> shares = along(sampler_.points(), index);
        bool tied = false;
        for (std::size_t other = 0; other < plan_.priors.size(); ++other) {
            const double correlation = correlation_of(shares, along(sampler_.points(), other));
            if (other == index || std::abs(correlation) < 0.95) continue;
            tied = true;
            if (other > index)
                note(prior.name, " and ", plan_.priors[other].name,
                     " can stand in for each other (their correlation is ",
                     rounded_text(correlation, 2), "), so use their values together.");
        }
        const Quantiles spread = quantiles_of(shares);
        if (spread.q95 - spread.q05 > 0.7 &&
            gap_from_uniform(shares) < 0.08 + 1 / std::sqrt(static_cast<double>(shares.size()))) {
            const bool cut_short = sampler_.power() < 0.5 || is_too_tolerant();
            if (!tied)
                note("The observations do not inform ", prior.name,
                     cut_short ? ", as far as the runs went" : "",
                     ": its posterior is much like its prior.");
            return;
        }
        // A posterior presses on an end if its outer quantile is close to that end. The test is met
        // by a normal distribution that is cut off within 1.4 sd of its peak.
        const bool low = spread.q50 < 0.5;
        const double outer = low ? spread.q05 : spread.q95;
        if ((low ? outer : 1 - outer) > std::abs(spread.q50 - outer) / 5) return;
        any_presses_ = true;
        note("The posterior of ", prior.name, " presses on the ", low ? "low" : "high",
             " end of its range, ", low ? ends_of(prior).low : ends_of(prior).high,
             ". Widen the range, if values beyond it are possible.");
    }

    /// Reports a misfit if even the best run's deviance is improbable. That deviance is at most the
    /// deviance at the true values, which is about χ². Until the likelihood has its full power the
    /// particles may be too far apart to have found such a run, so the test allows for that.
    void judge_deviance() {
        const auto count = static_cast<double>(evidence_.with_error().size());
        const double best = sampler_.best().deviance;
        const double unexplored =
            static_cast<double>(plan_.priors.size()) * (1 / sampler_.power() - 1);
        if (count == 0 || best - unexplored <= quantile(boost::math::chi_squared{count}, 0.999))
            return;
        fit_.fits = false;
        note("No value fits: the best run has a deviance of ", readable(best), ", where about ",
             count,
             " is expected. The model or a range is wrong, or the errors are larger than stated. "
             "The posterior shows the least bad values, and is too sure of them.");
    }

    /// Judges the observations that have no stated error. Real counts always have some error, so a
    /// small miss is put down to it.
    void judge_distance() {
        constexpr double plausible_error = 0.4;  // a factor of 1.5
        const double best = sampler_.best().distance;
        if (best <= std::max(chance_.q95, 0.01) || is_too_tolerant()) return;
        const std::string miss = join(" best run misses the observations by about ",
                                      readable(std::round(100 * std::expm1(std::min(best, 30.0)))),
                                      " %, which is more than chance in the model explains. ");
        if (best < plausible_error && !any_presses_)
            return note("The", miss,
                        "That is taken for their own error, so look for a pattern in the misses.");
        fit_.fits = false;
        note("No value fits: the", miss,
             "The model or a range is wrong, or the observations have large errors, which are "
             "better stated.");
    }

    void note_shortage_of_runs() {
        if (sampler_.power() < 1) {
            note(
                "The runs ran out with the likelihood at the power ",
                rounded_text(sampler_.power(), 2),
                ", so the posterior is too wide: it is that of errors ",
                rounded_text(1 / std::sqrt(sampler_.power()), 3),
                " times as large. More runs would help, and so would a larger population, in whose "
                "runs chance matters less.");
        }
        if (is_too_tolerant()) {
            note(
                "The runs ran out while those kept could still miss the observations without "
                "errors by about ",
                readable(std::round(100 * std::expm1(std::min(sampler_.tolerance(), 30.0)))),
                " %, so the posterior is too wide. More runs would help.");
        }
        const std::vector<Point>& points = sampler_.points();
        if (const std::size_t distinct = std::set(points.begin(), points.end()).size();
            2 * distinct < points.size()) {
            note("Only ", distinct, " of the ", points.size(),
                 " samples differ, so the quantiles are rough. More runs would help, and so would "
                 "a larger population.");
        }
    }

    /// Finds the quantiles that the fit predicts for each observation. Where the error is unknown,
    /// it is estimated as the part of the best run's miss that chance in the model does not
    /// explain.
    void predict_observations() {
        constexpr int errors_per_run = 10;
        const double best = std::min(sampler_.best().distance, 10.0);
        const double scatter =
            std::sqrt(std::max(0.0, std::fma(best, best, -chance_.mean * chance_.mean / 2)));
        Stream stream = stream_for(DesignStream::predictions, plan_.seed);
        std::size_t unseen = 0;
        std::size_t within = 0;
        for (const Observation& seen : plan_.observations) {
            std::vector<double> values;
            for (const double model : fit_.predictions.across_runs(seen.row, seen.column)) {
                std::generate_n(std::back_inserter(values), errors_per_run, [&] {
                    if (seen.error != Observation::Error::unknown)
                        return with_error(seen, model, stream);
                    return evidence_.shifted(seen.column, model,
                                             unfused_product(scatter, standard_normal(stream)));
                });
            }
            const Quantiles& expected = fit_.expected.emplace_back(quantiles_of(std::move(values)));
            unseen += seen.unseen;
            within += seen.unseen && seen.value >= expected.q05 && seen.value <= expected.q95;
        }
        if (unseen > 0)
            note("The check: ", within, " of the ", unseen,
                 " observations that the fit did not see lie within their 90 % prediction "
                 "intervals.");
    }

    const FitPlan& plan_;
    const Evidence& evidence_;
    const Sampler& sampler_;
    Fit& fit_;
    Quantiles chance_;  // the distance between two runs at the same values
    bool any_presses_ = false;
};

}  // namespace padi::experiment::detail
