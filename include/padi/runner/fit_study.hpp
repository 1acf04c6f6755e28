#pragma once

#include <padi/experiment/fit.hpp>
#include <padi/runner/observations.hpp>
#include <padi/runner/study.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace padi::scenarios {

/// A scenario, the keys to fit and the observations, as a fit's model. Its tables have all the
/// columns that a run keeps, on the days of the scenario as it was given.
class FitStudy {
public:
    /// Each of `vary` is KEY=LOW:HIGH, or that with ":log". Throws InvalidInput.
    FitStudy(const Scenario& scenario, const RunOptions& options, int cores,
             std::vector<std::string> vary, const FitDesign& design)
        : plan_{.priors = priors_of(scenario.settings(), vary)},
          study_{scenario, options, cores, vary, experiment::Method::sobol, true} {
        const Results& reference = study_.reference();
        const Wording& words = scenario.settings().wording;
        plan_.seed = study_.plan().parameters().seed;
        plan_.particles = design.particles.value_or(plan_.particles);
        plan_.runs = design.runs;
        detail::require(words.option("particles"), plan_.particles, {10, 1e5});
        if (design.runs)
            detail::require(words.option("runs"), *design.runs,
                            {4 * static_cast<double>(plan_.particles), 1e8});
        plan_.observations =
            read_observations(design.observed, design.reading, reference, notices_);
        if (!design.fit_until.empty()) hide_after(design.fit_until);
        if (!design.check.file.empty()) {
            for (auto seen : read_observations(design.check, design.reading, reference, notices_,
                                               plan_.observations)) {
                seen.unseen = true;
                plan_.observations.push_back(seen);
            }
        }
        study_.set_aside_for_results(
            200.0 * sizeof(double) * static_cast<double>(reference.last * reference.kept().size()),
            "Use a shorter season, or more memory");
    }

    const Study& study() const { return study_; }
    const experiment::FitPlan& plan() const { return plan_; }

    /// From reading the observations.
    const std::vector<std::string>& notices() const { return notices_; }

    void check(std::span<const double> values) const {
        const Plan plan = study_.plan_at(values);
        const auto [first, last] =
            std::ranges::minmax(plan_.observations, {}, &experiment::Observation::row);
        const int delay = delay_of(plan);
        if (std::cmp_less(first.row, delay) ||
            std::cmp_greater_equal(last.row, delay + plan.season.steps()))
            refuse(
                "its season would not hold all of the observations: narrow the range, or fix the "
                "last day with season.end");
    }

    std::uint64_t memory(std::span<const double> values) const { return study_.memory(values); }

    /// A season that is shorter than the reference has its first and last rows repeated.
    experiment::Table operator()(experiment::Run run) const {
        const PlannedSet set = study_.runs().planned(study_.plan_at(run.values));
        const int delay = delay_of(*set.plan);
        const int rows = static_cast<int>(run.rows > 0 ? run.rows : study_.reference().last);
        run.rows = static_cast<std::size_t>(rows - delay);
        const std::size_t columns = study_.reference().kept().size();
        const std::vector<double> own = study_.runs().table(set, run, columns).values;
        const auto last = static_cast<int>(own.size() / columns) - 1;
        experiment::Table table{columns};
        for (int row = 0; row < rows; ++row) {
            const auto from = static_cast<std::size_t>(std::clamp(row - delay, 0, last));
            const auto cells = std::span{own}.subspan(from * columns, columns);
            table.values.insert(table.values.end(), cells.begin(), cells.end());
        }
        return table;
    }

private:
    static std::vector<experiment::Prior> priors_of(const Settings& scenario,
                                                    std::vector<std::string>& vary) {
        if (vary.empty()) refuse("a fit needs keys to fit: give ", scenario.wording.option("vary"));
        std::vector<experiment::Prior> priors;
        priors.reserve(vary.size());
        for (std::string& text : vary) priors.push_back(prior_of(scenario, text));
        return priors;
    }

    /// The steps by which a plan starts later than the reference.
    int delay_of(const Plan& plan) const {
        const Season& usual = study_.plan().season;
        const int days = usual.first_date && plan.season.first_date
                             ? detail::days_between(*usual.first_date, *plan.season.first_date)
                             : plan.season.first_day - usual.first_day;
        return days / usual.days_per_step;
    }

    void hide_after(std::string_view day) {
        const Wording& words = study_.plan().settings.wording;
        const int last = study_.plan().season.step_holding(day, "fit_until", words);
        for (experiment::Observation& seen : plan_.observations)
            seen.unseen = std::cmp_greater(seen.row, last);
        if (std::ranges::all_of(plan_.observations, &experiment::Observation::unseen))
            refuse(words.option("fit_until"), " = ", day, " leaves no observation to fit");
        if (std::ranges::none_of(plan_.observations, &experiment::Observation::unseen))
            notices_.push_back(
                join("no observation comes after ", words.option("fit_until"), " ", day));
    }

    experiment::FitPlan plan_;
    Study study_;
    std::vector<std::string> notices_;
};

inline void put_posteriors(detail::TextWriter& out, const FitStudy& model,
                           const experiment::Fit& fit) {
    out.row("parameter", "mean", "q05", "q50", "q95");
    auto prior = model.plan().priors.begin();
    for (const auto& [mean, q05, q50, q95] : fit.posteriors)
        out.row(prior++->name, mean, q05, q50, q95);
}

inline void put_samples(detail::TextWriter& out, const FitStudy& model,
                        const experiment::Fit& fit) {
    std::vector<std::string> names(model.plan().priors.size());
    std::ranges::transform(model.plan().priors, names.begin(), &experiment::Prior::name);
    out.row(names);
    for (const std::vector<double>& sample : fit.samples) out.row(sample);
}

inline void put_expected(detail::TextWriter& out, const FitStudy& model,
                         const experiment::Fit& fit) {
    out.row("day", "date", "variable", "fitted", "observed", "se", "n", "mean", "q05", "q50",
            "q95");
    const Season& season = model.study().plan().season;
    auto expected = fit.expected.begin();
    for (const experiment::Observation& seen : model.plan().observations) {
        using Error = experiment::Observation::Error;
        const auto size_if = [&](bool applies) {
            return applies ? detail::real_text(seen.size) : "";
        };
        const int day = season.day_of(static_cast<int>(seen.row));
        const auto [mean, q05, q50, q95] = *expected++;
        out.row(day, season.date_text(day - season.first_day),
                model.study().reference().kept()[seen.column], int{!seen.unseen}, seen.value,
                size_if(seen.error == Error::normal), size_if(seen.error > Error::normal), mean,
                q05, q50, q95);
    }
}

/// The spread of the new runs, without the errors of observing them.
inline void put_predictions(detail::TextWriter& out, const FitStudy& model,
                            const experiment::Fit& fit) {
    out.row("day", "date", "variable", "mean", "q05", "q50", "q95");
    const Season& season = model.study().plan().season;
    for (std::size_t row = 0; row < fit.predictions.rows(); ++row) {
        const int day = season.day_of(static_cast<int>(row));
        for (std::size_t column = 0; column < fit.predictions.columns(); ++column) {
            const auto [mean, q05, q50, q95] =
                experiment::detail::quantiles_of(fit.predictions.across_runs(row, column));
            out.row(day, season.date_text(day - season.first_day),
                    model.study().reference().kept()[column], mean, q05, q50, q95);
        }
    }
}

/// The user's scenario with the central sample's values.
inline std::string fitted_toml(const FitStudy& model, const experiment::Fit& fit) {
    std::map<std::string_view, std::string> comments;
    auto posterior = fit.posteriors.begin();
    for (const experiment::Prior& prior : model.plan().priors) {
        const std::string_view name = prior.name;
        std::string& comment = comments[key_in_file(name)];
        comment += join(comment.empty() ? "" : "\n", "Fitted: 90 % of the posterior of ", name,
                        " lies from ", detail::readable(posterior->q05), " to ",
                        detail::readable(posterior->q95), ".");
        ++posterior;
    }
    return given_toml(
        with_absolute_paths(model.study().given_at(fit.central)),
        join("The scenario, with the fit's sample that is nearest to the medians.",
             fit.fits ? "" : "\nNo value fitted the observations: these are the least bad."),
        comments);
}

}  // namespace padi::scenarios
