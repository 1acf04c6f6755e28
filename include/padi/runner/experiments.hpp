#pragma once

#include <padi/detail/text_writer.hpp>
#include <padi/experiment/ensemble.hpp>
#include <padi/experiment/sensitivity.hpp>
#include <padi/runner/study.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// A study's ensemble and its sensitivity analysis: their plans, and their results as tables.
namespace padi::scenarios {

/// Sets the results' memory aside, unless a `precision` for the `output` leaves their number open.
inline experiment::EnsemblePlan plan_ensemble(Study& study, std::size_t replicates,
                                              std::optional<double> precision,
                                              std::string_view output) {
    const std::size_t column = precision ? study.output_column(output) : 0;
    const std::size_t cells = study.reference().last * study.reference().columns().size();
    if (!precision)
        study.set_aside_for_results(
            static_cast<double>(sizeof(double) * cells) * static_cast<double>(replicates),
            fewer_runs(study.plan().settings.wording.option("replicates")));
    return {.seed = study.plan().parameters().seed,
            .replicates = replicates,
            .precision = precision,
            .column = column};
}

inline experiment::Method method_named(std::string_view name, const Wording& wording) {
    if (name == "oat") return experiment::Method::oat;
    if (name == "morris") return experiment::Method::morris;
    if (name == "sobol") return experiment::Method::sobol;
    refuse(wording.option("method"), " = ", name, " is unknown: allowed oat, morris, sobol");
}

inline experiment::SensitivityPlan plan_sensitivity(Study& study, experiment::Method method,
                                                    std::string_view output,
                                                    std::optional<std::size_t> replicates,
                                                    std::optional<std::size_t> samples) {
    const Plan& reference = study.plan();
    const bool oat = method == experiment::Method::oat;
    // One at a time draws its intervals from the replicates, and needs ten to trust them.
    const std::size_t usual = oat && model_of(reference).is_stochastic(reference) ? 10 : 1;
    experiment::SensitivityPlan plan{method,
                                     study.factors(),
                                     reference.parameters().seed,
                                     samples,
                                     replicates.value_or(usual),
                                     study.output_column(output)};
    if (oat && samples) {
        refuse(reference.settings.wording.option("samples"),
               " does not apply to the method oat, whose steps are fixed");
    }
    // A little more than the results of any of the methods take.
    const auto factors = static_cast<double>(plan.factors.size());
    const double sets =
        oat ? 1 + 10 * factors : static_cast<double>(samples.value_or(512)) * (factors + 2);
    const Wording& words = reference.settings.wording;
    study.set_aside_for_results(
        sets * (128 + 8 * factors + 16 * static_cast<double>(plan.replicates)),
        fewer_runs(words.option("replicates") + (oat ? "" : ", " + words.option("samples"))));
    return plan;
}

/// Runs the analysis, and adds the notes that need more knowledge of the keys than it has.
inline experiment::Sensitivity run_sensitivity(const Study& study,
                                               const experiment::SensitivityPlan& plan,
                                               const experiment::Options& options) {
    experiment::Sensitivity analysis = experiment::sensitivity(study, plan, options);
    const Settings& scenario = study.plan().settings;
    const bool oat = plan.method == experiment::Method::oat;
    for (const experiment::Factor& factor : plan.factors) {
        if (!oat || known_key(scenario, factor.name).range.origin != detail::Origin::arbitrary)
            continue;
        analysis.notes.push_back(
            join(factor.name,
                 " has no natural zero, so its elasticity is no more than the output's change in "
                 "per cent when it moves by ",
                 detail::readable(factor.reference / 100), ", which is 1 % of ", factor.reference,
                 ". To rank it among other keys, use morris or sobol with ranges."));
    }
    if (!oat && plan.replicates == 1 && model_of(study.plan()).is_stochastic(study.plan())) {
        analysis.notes.push_back(join("Chance alone can give a key a small index. ",
                                      scenario.wording.option("replicates"),
                                      " 2 or more tells how large."));
    }
    return analysis;
}

inline void put_summary(detail::TextWriter& out, const Study& study,
                        const experiment::Ensemble& ensemble) {
    // The date comes last, and only if it is known, so that the first release's columns stay put.
    const Season& season = study.plan().season;
    const bool dated = season.first_date && study.reference().facts->dated;
    const auto put = [&](const auto& date, const auto&... cells) {
        dated ? out.row(cells..., date) : out.row(cells...);
    };
    put("date", "day", "variable", "mean", "sd", "ci_low", "ci_high", "q05", "q50", "q95");
    int row = 0;
    for (const auto& summaries : ensemble.summary) {
        auto variable = study.reference().columns().begin();
        for (const auto& [mean, sd, ci_low, ci_high, q05, q50, q95] : summaries) {
            put(season.date_text(row), season.day_of(row), *variable++, mean, sd, ci_low, ci_high,
                q05, q50, q95);
        }
        ++row;
    }
}

inline void put_replicates(detail::TextWriter& out, const Study& study,
                           const experiment::Outputs& runs) {
    Results one = study.reference();
    one.temperatures = study.plan().season.temperatures;
    put_header(out, one, "replicate");
    for (std::size_t run = 0; run < runs.size(); ++run) {
        one.values.clear();
        for (std::size_t row = 0; row < runs.rows(); ++row) {
            for (std::size_t i = 0; i < runs.columns(); ++i)
                one.values.push_back(runs.at(run, row, i));
            one.values.resize((row + 1) * one.kept().size());
            put_row(out, one, row, run);
        }
    }
}

inline void put_indices(detail::TextWriter& out, const experiment::Sensitivity& analysis) {
    out.row("parameter", "index", "value", "ci_low", "ci_high");
    for (const experiment::Index& index : analysis.indices) {
        out.row(index.factor, index.name, index.value, index.ci_low, index.ci_high);
    }
}

/// A key's value is written exactly, so that any run can be repeated alone.
inline void put_runs(detail::TextWriter& out, const Study& study,
                     const experiment::SensitivityPlan& plan,
                     const experiment::Sensitivity& analysis) {
    std::vector<std::string> cells(plan.factors.size());
    std::ranges::transform(plan.factors, cells.begin(), &experiment::Factor::name);
    out.row("set", "replicate", cells, study.reference().columns()[plan.column]);
    std::size_t number = 0;
    for (const experiment::Set& set : analysis.sets) {
        std::ranges::transform(set.values, cells.begin(), [](double value) { return join(value); });
        std::size_t replicate = set.first_replicate;
        for (const double output : set.outputs) out.row(number, replicate++, cells, output);
        ++number;
    }
}

}  // namespace padi::scenarios
