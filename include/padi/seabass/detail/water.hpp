#pragma once

#include <padi/detail/unfused.hpp>
#include <padi/random/binomial.hpp>
#include <padi/random/poisson.hpp>
#include <padi/random/stream.hpp>
#include <padi/seabass/census.hpp>
#include <padi/seabass/climate.hpp>
#include <padi/seabass/detail/rules.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace padi::detail::seabass {

/// The stochastic simulator draws the numbers of eggs and larvae at random.
struct RandomDraws {
    Stream stream;

    double poisson(double mean) { return static_cast<double>(detail::poisson(stream, mean)); }
    double binomial(double trials, double chance) {
        return static_cast<double>(
            detail::binomial(stream, static_cast<std::int64_t>(trials), chance));
    }
};

/// The deterministic simulator uses their means instead.
struct MeanDraws {
    static double poisson(double mean) { return mean; }
    static double binomial(double trials, double chance) { return unfused_product(trials, chance); }
};

/// The eggs and larvae, which are pooled over the farm.
class Water {
public:
    /// Lays, ages and hatches eggs for the step after `farm_now`. Returns the larvae that settle.
    template <class Draws>
    double step(const Parameters& farm, const padi::seabass::Census& farm_now, double temperature,
                Draws draws) {
        const double heat = std::max(0.0, temperature - farm.base);
        const double laid = unfused_product(farm_now.adults * farm.eggs_per_degree, heat);
        cohorts_.push_back({draws.poisson(laid), 0});

        double larvae = 0;
        for (Cohort& cohort : cohorts_) {
            cohort.eggs = draws.binomial(cohort.eggs, farm.egg_survival);
            cohort.degree_days += unfused_product(padi::seabass::days_per_step, heat);
            if (cohort.degree_days >= farm.hatch_degree_days) {
                larvae += cohort.eggs;
                cohort.eggs = 0;
            }
        }
        std::erase_if(cohorts_, [](const Cohort& cohort) { return cohort.eggs == 0; });

        larvae += draws.poisson(farm.supply);
        return draws.binomial(larvae, settlement_chance(farm, farm_now.hosts));
    }

    double eggs() const {
        double sum = 0;
        for (const Cohort& cohort : cohorts_) sum += cohort.eggs;
        return sum;
    }

private:
    struct Cohort {
        double eggs = 0;
        double degree_days = 0;
    };

    std::vector<Cohort> cohorts_;
};

}  // namespace padi::detail::seabass
