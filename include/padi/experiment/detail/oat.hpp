#pragma once

#include <padi/experiment/detail/bootstrap.hpp>
#include <padi/experiment/detail/design.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

namespace padi::experiment::detail {

/// One factor at a time, as in Langlais et al. (2002). Set 0 is the reference, and ten sets follow
/// for each factor. All have the same replicates, so that chance cancels in their differences.
class OneAtATime {
public:
    OneAtATime(const SensitivityPlan& plan, Sensitivity& result) : plan_{plan} {
        if (plan.samples) throw InvalidInput{"oat takes no samples: its steps are fixed"};
        reserve_sets(plan, 1 + steps.size() * plan.factors.size(), result);
        Set reference;
        for (const Factor& factor : plan.factors) reference.values.push_back(factor.reference);
        result.sets.push_back(reference);
        for (std::size_t i = 0; i < plan.factors.size(); ++i) {
            for (const double value : values_of(plan.factors[i], result)) {
                result.sets.emplace_back(reference).values[i] = value;
            }
        }
    }

    /// Factors never move together, so there are no corners to check.
    static std::vector<Interval> ranges() { return {}; }

    void analyse(Sensitivity& result) const {
        const auto elasticities = [&](Picks replicates) {
            std::vector<double> slopes;
            for (const auto& curve : curves(result.sets, replicates))
                slopes.push_back(slope(curve));
            return slopes;
        };
        bootstrap(plan_, {{"elasticity", true}}, plan_.replicates, elasticities, result);
        for (std::size_t i = 0; i < plan_.factors.size(); ++i) {
            if (plan_.factors[i].day) result.indices[i].name = "semi_elasticity";
        }

        std::vector<std::size_t> all(plan_.replicates);
        std::iota(all.begin(), all.end(), std::size_t{0});
        result.curves = curves(result.sets, all);
        if (result.curves.empty()) {
            result.notes.emplace_back(
                "The output is 0 at the reference, so it has no percentage change and the "
                "elasticities are undefined. They are given as 0; morris needs no reference.");
        }
        note_if_few(plan_.replicates, 10, "replicate", result);
    }

private:
    static constexpr std::array steps{-10, -8, -6, -4, -2, 2, 4, 6, 8, 10};  // per cent

    static std::vector<double> values_of(const Factor& factor, Sensitivity& result) {
        if (factor.reference == 0 && !factor.day) {
            throw InvalidInput{join(factor.name, " is 0, which no percentage changes: give it ",
                                    "another value, or use morris or sobol with a range")};
        }
        std::vector<double> values(steps.size());
        std::transform(steps.begin(), steps.end(), values.begin(),
                       [&](int percent) { return moved(factor, percent); });
        if (factor.day) {
            result.notes.push_back(join(factor.name, " is a day, so it was moved by days. Its ",
                                        "semi_elasticity is the output's change in per cent for ",
                                        "each day later."));
        } else if (factor.whole && std::abs(factor.reference) < 50) {
            result.notes.push_back(join(factor.name, " is a small whole number, so its steps are ",
                                        "rounded, from ", values.front(), " to ", values.back(),
                                        ". Its elasticity uses the changes that were made."));
        }
        if (!factor.range) return values;

        const Interval range = given_range(factor);
        require(factor.name, factor.reference, {range.low, range.high});
        const std::vector<double> unbounded = values;
        for (double& value : values) value = std::clamp(value, range.low, range.high);
        if (values != unbounded) {
            result.notes.push_back(join("The steps of ", factor.name, " were held within ",
                                        range.low, " to ", range.high, "."));
        }
        return values;
    }

    /// The change in per cent. Adding 0 turns -0 into 0.
    static double change(double from, double to) { return 100 * (to - from) / from + 0.0; }

    std::vector<std::vector<Response>> curves(const std::vector<Set>& sets,
                                              Picks replicates) const {
        const auto total = [&](const Set& set) {
            double sum = 0;
            for (const std::size_t replicate : replicates) sum += set.outputs[replicate];
            return sum;
        };
        const double reference = total(sets[0]);
        if (reference == 0) return {};

        std::vector<std::vector<Response>> all(plan_.factors.size());
        for (std::size_t i = 0; i < all.size(); ++i) {
            for (std::size_t step = 0; step < steps.size(); ++step) {
                if (step == steps.size() / 2) all[i].emplace_back();
                const Set& set = sets[1 + i * steps.size() + step];
                const double from = sets[0].values[i];
                const double to = set.values[i];
                all[i].push_back({plan_.factors[i].day ? to - from : change(from, to),
                                  change(reference, total(set))});
                // A reference very near 0 is treated as 0, since sums of such changes would
                // overflow.
                if (!(std::abs(all[i].back().output_change) < 1e200)) return {};
            }
        }
        return all;
    }

    /// The least-squares slope of the output's change against the factor's change.
    static double slope(const std::vector<Response>& curve) {
        double centre = 0;
        for (const Response& point : curve) centre += point.factor_change;
        centre /= static_cast<double>(curve.size());
        double products = 0;
        double squares = 0;
        for (const Response& point : curve) {
            const double x = point.factor_change - centre;
            products = std::fma(x, point.output_change, products);
            squares = std::fma(x, x, squares);
        }
        return products / squares;
    }

    const SensitivityPlan& plan_;
};

}  // namespace padi::experiment::detail
