// `padi ensemble` and `padi sensitivity`.

#include "campaign.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "factors.hpp"
#include "reports.hpp"
#include "seabass/farm.hpp"

#include <padi/experiment/ensemble.hpp>
#include <padi/experiment/sensitivity.hpp>

#include <cstddef>
#include <initializer_list>
#include <ostream>

namespace padi::cli {
namespace {

using detail::join;

std::string further_cells(std::initializer_list<double> values) {
    std::string text;
    for (const double value : values) text += "," + real_text(value);
    return text;
}

std::string summary_table(const Campaign& campaign, const experiment::Ensemble& ensemble) {
    const std::vector<std::string_view> variables = campaign.subject().variables();
    std::string table = "day,variable,mean,sd,ci_low,ci_high,q05,q50,q95\n";
    int row = 0;
    for (const auto& summaries : ensemble.summary) {
        const int day = campaign.subject().day(campaign.study().reference(), row++);
        for (std::size_t column = 0; column < variables.size(); ++column) {
            const auto [mean, sd, ci_low, ci_high, q05, q50, q95] = summaries[column];
            table += join(day, ",", variables[column],
                          further_cells({mean, sd, ci_low, ci_high, q05, q50, q95}), "\n");
        }
    }
    return table;
}

/// Line by line, since the text is larger than the results.
void write_replicates(std::ostream& out, const Campaign& campaign,
                      const experiment::Outputs& runs) {
    const Subject& subject = campaign.subject();
    out << "replicate," << subject.header();
    std::vector<double> values(runs.columns());
    for (std::size_t run = 0; run < runs.size(); ++run) {
        for (std::size_t row = 0; row < runs.rows(); ++row) {
            for (std::size_t i = 0; i < values.size(); ++i) values[i] = runs.at(run, row, i);
            out << run << ','
                << subject.line(campaign.study().reference(), static_cast<int>(row), values);
        }
    }
}

std::string indices_table(const experiment::Sensitivity& analysis) {
    std::string table = "parameter,index,value,ci_low,ci_high\n";
    for (const experiment::Index& index : analysis.indices) {
        table += join(index.factor, ",", index.name,
                      further_cells({index.value, index.ci_low, index.ci_high}), "\n");
    }
    return table;
}

/// A key's value is written exactly, so that --set and --replicate repeat any run.
void write_runs(std::ostream& out, const experiment::SensitivityPlan& plan,
                const experiment::Sensitivity& analysis, std::string_view output) {
    out << "set,replicate,";
    for (const experiment::Factor& factor : plan.factors) out << factor.name << ',';
    out << output << '\n';
    std::size_t number = 0;
    for (const experiment::Set& set : analysis.sets) {
        std::string values;
        for (const double value : set.values) values += join(value, ",");
        std::size_t replicate = set.first_replicate;
        for (const double result : set.outputs) {
            out << join(number, ",", replicate++, ",", values, real_text(result), "\n");
        }
        ++number;
    }
}

/// One at a time draws its intervals from the replicates, and needs ten to trust them.
std::size_t usual_replicates(experiment::Method method, const Plan& plan) {
    return method == experiment::Method::oat && !is_deterministic(plan) ? 10 : 1;
}

/// A little more than the results of any of the methods take.
double bytes_of_results(const experiment::SensitivityPlan& plan) {
    const auto factors = static_cast<double>(plan.factors.size());
    const double sets = plan.method == experiment::Method::oat
                            ? 1 + 10 * factors
                            : static_cast<double>(plan.samples.value_or(512)) * (factors + 2);
    return sets * (128 + 8 * factors + 16 * static_cast<double>(plan.replicates));
}

}  // namespace

void ensemble_command(const Invocation& invocation) {
    Campaign campaign{invocation};
    const Plan& reference = campaign.study().reference();
    const experiment::EnsemblePlan plan{
        .seed = reference.parameters.seed,
        .replicates = static_cast<std::size_t>(invocation.replicates.value_or(1)),
        .precision = invocation.precision,
        .column = invocation.precision ? campaign.output_column() : 0};
    if (!plan.precision) {
        const std::size_t cells =
            reference.season.temperatures.size() * campaign.subject().variables().size();
        campaign.set_aside_for_results(
            static_cast<double>(sizeof(double) * cells * plan.replicates));
    }

    experiment::Ensemble ensemble;
    const bool leads = campaign.conduct([&](const experiment::Options& options) {
        ensemble = experiment::ensemble(campaign, plan, options);
    });
    if (!leads) return;

    if (ensemble.precise)
        say(join("the precision took ", ensemble.replicates.size(), " replicates"));
    for (const std::string& note : ensemble.notes) say(note);
    const auto& folder = campaign.folder();
    if (!folder) return print(summary_table(campaign, ensemble));
    folder->write("summary.csv", summary_table(campaign, ensemble));
    folder->write("replicates.csv",
                  [&](std::ostream& out) { write_replicates(out, campaign, ensemble.replicates); });
    folder->publish(ensemble_report(campaign, plan, ensemble).html());
}

void sensitivity_command(const Invocation& invocation) {
    Campaign campaign{invocation};
    const Plan& reference = campaign.study().reference();
    experiment::SensitivityPlan plan{.method = method_of(invocation),
                                     .factors = campaign.study().factors(),
                                     .seed = reference.parameters.seed,
                                     .column = campaign.output_column()};
    plan.replicates = invocation.replicates ? static_cast<std::size_t>(*invocation.replicates)
                                            : usual_replicates(plan.method, reference);
    if (invocation.samples) {
        if (plan.method == experiment::Method::oat) {
            throw InvalidInput{"--samples does not apply to --method oat, whose steps are fixed"};
        }
        plan.samples = static_cast<std::size_t>(*invocation.samples);
    }
    campaign.set_aside_for_results(bytes_of_results(plan));

    experiment::Sensitivity analysis;
    const bool leads = campaign.conduct([&](const experiment::Options& options) {
        analysis = experiment::sensitivity(campaign, plan, options);
    });
    if (!leads) return;

    if (plan.method != experiment::Method::oat && plan.replicates == 1 &&
        !is_deterministic(reference)) {
        analysis.notes.emplace_back(
            "Chance alone can give a key a small index. --replicates 2 or more tells how large.");
    }
    for (const std::string& note : analysis.notes) say(note);
    const auto& folder = campaign.folder();
    if (!folder) return print(indices_table(analysis));
    folder->write("indices.csv", indices_table(analysis));
    folder->write("runs.csv",
                  [&](std::ostream& out) { write_runs(out, plan, analysis, invocation.output); });
    folder->publish(sensitivity_report(campaign, plan, analysis).html());
}

}  // namespace padi::cli
