#pragma once

#include <padi/detail/format.hpp>
#include <padi/runner/model.hpp>
#include <padi/seabass/deterministic.hpp>
#include <padi/seabass/stochastic.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace padi::scenarios {

template <class Farm>
class FarmSimulator final : public Simulator {
public:
    explicit FarmSimulator(Farm farm) : farm_{std::move(farm)} {}

    void step(double temperature, std::vector<double>& values) override {
        const seabass::Census census = farm_.step(temperature);
        values.insert(values.end(), {census.hosts, census.parasites, census.adults, census.eggs,
                                     census.recruited, census.host_deaths, census.dispersion});
    }

    void record(Results& results) const override {
        auto* burdens = std::get_if<Burdens>(&results.pictures);
        if (!burdens) return;
        const std::vector<double> hosts = farm_.burdens();
        const auto bin = static_cast<std::size_t>(burdens->bin);
        std::vector<double>& sums = burdens->hosts.emplace_back((hosts.size() + bin - 1) / bin);
        for (std::size_t burden = 0; burden < hosts.size(); ++burden)
            sums[burden / bin] += hosts[burden];
    }

private:
    Farm farm_;
};

class FarmModel final : public Model {
public:
    FarmModel()
        : Model{{.columns = {"hosts", "parasites", "adults", "eggs", "recruited", "host_deaths",
                             "dispersion"},
                 .featured = {"hosts", "parasites"},
                 .dated = false,
                 .title = "Sea bass and their gill parasite",
                 .day_label = "Day since stocking"}} {}

    Estimate estimate(const Results& so_far, const Resources& resources) const override {
        // A host has two bytes a class and a few more; a burden, two tables of a double a class.
        const Plan& plan = *so_far.plan;
        const seabass::Parameters& farm = plan.settings.farm;
        const double bytes = 1e6 + (is_stochastic(plan) ? 2.0 * farm.hosts * (farm.classes + 4)
                                                        : 16.0 * farm.lethal * (farm.classes + 2));
        if (bytes > resources.memory) {
            refuse("this run cannot fit in memory: it needs ", detail::bytes_text(bytes),
                   " of the ", detail::bytes_text(resources.memory), " available. Use ",
                   how_to_shrink(plan));
        }
        return {.bytes = bytes};
    }

    std::unique_ptr<Simulator> start(Results& results, const Estimate&,
                                     Checkpoint*) const override {
        constexpr int most_bins = 80;
        constexpr int most_threads = 1024;
        const seabass::Parameters& farm = results.plan->settings.farm;
        if (results.keeps_pictures)
            results.pictures = Burdens{(farm.lethal + most_bins - 1) / most_bins};
        if (!is_stochastic(*results.plan)) {
            return std::make_unique<FarmSimulator<seabass::Deterministic>>(
                seabass::Deterministic{farm});
        }
        return std::make_unique<FarmSimulator<seabass::Stochastic>>(
            seabass::Stochastic{farm, std::min(results.resources.threads, most_threads)});
    }

    std::string how_to_shrink(const Plan& plan) const override {
        return is_stochastic(plan) ? "fewer seabass.hosts or seabass.classes"
                                   : "a lower seabass.lethal or fewer seabass.classes";
    }

    std::optional<Plan> limit(const Plan& plan) const override {
        Plan limit = plan;
        limit.settings.method = FarmMethod::deterministic;
        return limit;
    }

    bool is_stochastic(const Plan& plan) const override {
        return plan.settings.method == FarmMethod::stochastic;
    }
};

}  // namespace padi::scenarios
